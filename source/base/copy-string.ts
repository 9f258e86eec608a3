/** In V8, a slice of a string keeps the whole string in memory. A copy of the slice does not. */
export const copyString = (text: string) => Buffer.from(text).toString();
