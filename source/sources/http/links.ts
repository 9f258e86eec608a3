// Parses a Link header (RFC 8288): `</font>; rel=preload; crossorigin, </2>; rel="next"`.

/** The parameters are by lower-case name. One with no value is empty. */
export type Link = {target: string; parameters: Map<string, string>};

const part = /[\s,]*<([^>]*)>|[\s;]*([^\s=;,<"]+)(?:\s*=\s*(?:"((?:[^"\\]|\\.)*)"|([^;,]*)))?|[\s;,]+/gy;

/** Undefined if the header is not valid. */
export function parseLinks(header: string): Link[] | undefined {
	const links: Link[] = [];
	let length = 0;
	for (const match of header.matchAll(part)) {
		const [, target, name, quoted, plain] = match as Array<string | undefined>;
		length += match[0].length;
		if (target !== undefined) links.push({target, parameters: new Map()});
		if (name === undefined) continue;
		const parameters = links.at(-1)?.parameters;
		if (!parameters) return undefined;
		// Only the first of a repeated parameter counts.
		if (!parameters.has(name.toLowerCase())) parameters.set(name.toLowerCase(), quoted ?? plain?.trim() ?? '');
	}

	return length === header.length ? links : undefined;
}
