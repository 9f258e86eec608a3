// Values without the punctuation of JSON: as YAML spells them, and in the preview of a folded container.
import type {Span} from '../../base/terminal/style.js';
import type {Document, Node} from '../../document/document.js';
import {print, printKey} from '../../document/print.js';

/** What YAML reads as this very string, without quotes. */
const isPlain = (text: string) =>
	/^[\p{L}_/][^"\\]*$/u.test(text) && !/: | #|[\s:]$|^(true|false|null|yes|no|on|off)$/i.test(text);

/** A string in JSON loses its quotes, where it needs none. */
export const unquoteIfPlain = (json: string) =>
	/^".*"$/s.test(json) && isPlain(json.slice(1, -1)) ? json.slice(1, -1) : json;

export const asYaml = (span: Span): Span => ({...span, text: unquoteIfPlain(span.text)});

/** `{speed: 0.62, deg: 349}`. It ends soon after `limit` characters. */
export function previewOf(document: Document, node: Node, limit: number): string {
	if (!document.isContainer(node)) return print(document, node, {limit: Math.max(limit, 8)});
	const isList = document.kind(node) === 'list';
	const end = node + document.size(node);
	let text = isList ? '[' : '{';
	for (let child = node + 1; child < end; child += document.size(child)) {
		if (text.length > limit) return `${text}…`;
		text += (child > node + 1 ? ', ' : '') + (isList ? '' : `${unquoteIfPlain(printKey(document, child, limit))}: `);
		text += previewOf(document, child, limit - text.length);
	}

	return text + (isList ? ']' : '}');
}
