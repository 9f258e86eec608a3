/** Plain text. Case counts only if the query has a capital. */
export function patternFor(query: string): RegExp {
	const escaped = query.replaceAll(/[$()*+.?[\\\]^{|}]/g, String.raw`\$&`);
	return new RegExp(escaped, query === query.toLowerCase() ? 'i' : '');
}
