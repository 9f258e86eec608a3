// Cuts YAML into chunks for the fast parser: its documents, and the items of the lists at their top.
//
//     items:            the outline, with a placeholder:   items:
//     - name: a         a chunk                            - 0
//     - name: b         a chunk                            kind: List
//     kind: List
//
// The parser then holds the events of only one chunk at a time, and a chunk that the last poll had too is not parsed
// again. A wrong cut, such as one inside a quoted string, leaves a chunk that does not parse or a placeholder that is
// not a list, and the whole input goes to the full parser (yaml-full.ts).
import {convertFast, Declined} from './yaml-fast.js';

/** Maps a chunk of YAML to its JSON. Only the chunks of the latest input are kept. */
class ChunkCache {
	#previous = new Map<string, string>();
	#current = new Map<string, string>();

	get(chunk: string, convert: (chunk: string) => string): string {
		const json = this.#previous.get(chunk) ?? convert(chunk);
		// V8 hashes longer strings by their length alone, which makes a Map of them slow.
		if (chunk.length < 16_000) this.#current.set(chunk, json);
		return json;
	}

	finishInput(): void {
		this.#previous = this.#current;
		this.#current = new Map();
	}
}

/** A line of `---`. With the look-behind last, the search is several times faster. */
const documentStart = /---\n(?<=(?:^|\n)---\n)/;

const items = new ChunkCache();
const documents = new ChunkCache();

/** Returns a line of JSON for each document, or undefined if the input needs the full parser. */
export function convertInChunks(text: string): string | undefined {
	try {
		return text
			.split(documentStart)
			.map(document => documents.get(document, convertDocument))
			.join('');
	} catch (error) {
		if (error instanceof Declined) return undefined;
		throw error;
	} finally {
		items.finishInput();
		documents.finishInput();
	}
}

function convertDocument(text: string): string {
	// A list that starts the document, or that is the value of an unindented key.
	const listStart = /(?:^(?:#[^\n]*\n)*|(?:^|\n)\w[\w.-]*:\n)( *)- /g;
	const lists = new Map<number, string>();
	let outline = '';
	let position = 0;
	for (let match; (match = listStart.exec(text));) {
		const indent = match[1];
		const start = listStart.lastIndex - indent.length - 2;
		const {json, end} = convertList(text, start, indent);
		outline += text.slice(position, start) + indent;
		lists.set(outline.length, json);
		outline += '- 0\n';
		position = end;
		listStart.lastIndex = end - 1;
	}

	const json = convertFast(outline + text.slice(position), lists);
	// `join` copies. A string made with `+` could refer to slices of the input, and keep all of it alive in the cache.
	return json && [json, '\n'].join('');
}

function convertList(text: string, start: number, indent: string): {json: string; end: number} {
	// The next line that is not blank, not a comment, and not indented more than the dash.
	const itemEnd = new RegExp(`\\n {0,${indent.length}}[^ \\n#]`, 'g');
	const dash = `${indent}- `;
	const values: string[] = [];
	let position = start;
	while (text.startsWith(dash, position)) {
		itemEnd.lastIndex = position;
		const end = (itemEnd.exec(text)?.index ?? text.length - 1) + 1;
		values.push(items.get(text.slice(position, end), convertItem));
		position = end;
	}

	return {json: `[${values.join(',')}]`, end: position};
}

/** An item with its dash is a list of one. */
const convertItem = (item: string) => convertFast(item).slice(1, -1);
