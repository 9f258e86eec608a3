/** V8 copies a shorter slice by itself. */
const minSliceLength = 13;

/** In V8, a slice of a string keeps the whole string in memory. A copy of the slice does not. */
export const copyString = (text: string) => (text.length < minSliceLength ? text : Buffer.from(text).toString());
