/** How many pages are open at once. */
export const maxOpenPages = 4;
