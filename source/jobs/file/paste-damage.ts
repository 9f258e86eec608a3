// A file that was copied from a web page or a chat may bring along a Markdown code fence or no-break spaces. YAML reads
// both as ordinary text, so the error that follows is about something else. These functions only explain an error: a
// file that works is never refused for them.
import {Scalar, visit, type Document} from 'yaml';

/** `text` is that of the whole file. */
type Parsed = {text: string; document: Document};

const noBreakSpace = String.raw`[\u00A0\u2007\u202F]`;

const damages = [
	{
		pattern: /^ *(```|~~~)/gm,
		message: 'this line is a Markdown code fence, which is not YAML. Remove the fence lines.',
	},
	{
		// In the indentation, after a list's dash, or after a key's colon.
		pattern: new RegExp(String.raw`^[ -]*([\w.-]+:)?${noBreakSpace}`, 'gm'),
		message: 'this line has a no-break space where YAML needs a plain one. Replace each with a plain space.',
	},
];

/** Whether the offset is in a quoted string or a `|` block, where any character is allowed. */
function isInString(document: Document, offset: number): boolean {
	let isInside = false;
	visit(document, {
		Scalar(_, {type, range}) {
			if (type !== Scalar.PLAIN && range && range[0] <= offset && offset < range[1]) isInside = true;
		},
	});
	return isInside;
}

/** The first place in the document that pasting has damaged, if there is one. */
export function findPasteDamage({text, document}: Parsed): {offset: number; message: string} | undefined {
	const [start = 0, , end = 0] = document.range ?? [];
	const lineStart = text.slice(0, start).lastIndexOf('\n') + 1;
	for (const {pattern, message} of damages) {
		for (const {index} of text.slice(lineStart, end).matchAll(pattern)) {
			const offset = lineStart + index;
			if (!isInString(document, offset)) return {offset, message};
		}
	}

	return undefined;
}

/** A sentence to add to an error at this offset, if its line has a space that only looks like a plain one. */
export function noBreakSpaceHint(text: string, offset: number): string {
	const [line] = text.slice(text.slice(0, offset).lastIndexOf('\n') + 1).split('\n', 1);
	return new RegExp(noBreakSpace).test(line) ? ' (This line has a no-break space.)' : '';
}
