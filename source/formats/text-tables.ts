// Reads the tables of a text once, so that the differ, the log and the screen all see the same rows and cells.
import {withoutColors} from '../base/terminal/ansi.js';
import type {Document} from '../document/document.js';
import {documentOf} from '../document/scan.js';
import {findTables, type Table} from './table.js';

/** The lines have no colours. A text that is too long to read has neither lines nor tables. */
export type TextTables = {lines: string[]; tables: Table[]};

const maxLines = 5000;
const maxBytes = 1 << 20;

const known = new WeakMap<Document, TextTables>();

export const isTooLongForTables = (text: Document) =>
	text.root === 0 && (text.size(0) > maxLines || text.bytes.length > maxBytes);

/** `text` is a list of lines. A heading that one of the `earlier` tables has is split into the same columns. */
export function tablesOf(text: Document, earlier: readonly Table[] = []): TextTables {
	let found = known.get(text);
	if (found) return found;
	const isReadable = text.root === 0 && !isTooLongForTables(text);
	const lines = isReadable ? text.children(0).map(line => withoutColors(text.text(line))) : [];
	known.set(text, (found = {lines, tables: findTables(lines, earlier)}));
	return found;
}

/** A table's rows as a list of records, which is what a profile reads. */
export function recordsOf({names, rows}: Table): Document {
	const keys = names.map(name => `${JSON.stringify(name)}:`);
	const records = rows.map(({cells}) => `{${cells.map((cell, at) => keys[at] + JSON.stringify(cell)).join()}}`);
	return documentOf(`[${records.join()}]`);
}
