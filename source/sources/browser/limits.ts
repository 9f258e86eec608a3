/** How many pages are open at once. */
export const maxPages = 4;
