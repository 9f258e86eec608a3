// The columns of a text table on screen: the order of its rows, and the column that a key acts on.
import {quantityOf, secondsOfAge} from '../../fields/quantities.js';
import {valueWords} from '../../fields/vocabulary.js';
import {keyOfLine, type Cell, type TextRow} from '../../summary/text/reading.js';
import type {DisplayedVersion} from './item.js';
import type {Sort} from './table-settings.js';

type Text = Pick<DisplayedVersion, 'textRows'>;

/** The line as a row, if it is in a table. */
export function tableRowAt({textRows}: Text, line: number): TextRow | undefined {
	return textRows?.[line]?.heading === undefined ? undefined : textRows[line];
}

/** The row at this line, or else the first one below it, or else the last of all. */
export function tableRowNear({textRows = []}: Text, line: number): TextRow | undefined {
	const isInTable = (row: TextRow | undefined) => row?.heading !== undefined;
	return textRows.slice(line).find(isInTable) ?? textRows.findLast(isInTable);
}

export const nameInSort = (written: string) => written.replace(/^[-+]/, '');

export const cellNamed = (row: TextRow | undefined, name: string) =>
	row?.cells.find(({title}) => title === name) ??
	row?.cells.find(({title}) => title.toLowerCase() === name.toLowerCase());

export const hasColumn = ({textRows = []}: Text, name: string) =>
	name !== '' && textRows.some(row => cellNamed(row, name) !== undefined);

/** The names in the sort order that none of a text's tables has. */
export const missingColumns = (text: Text, sort: Sort) =>
	text.textRows ? sort.map(nameInSort).filter(name => !hasColumn(text, name)) : [];

/** `3 (5m ago)` is 3. NaN for what is no quantity. */
function quantityIn({text, meaning: {role, unit}}: Cell): number {
	const value = text.replace(/ \(.*\)$/, '');
	if (/^-?\d+(\.\d+)?$/.test(value)) return Number(value);
	const age = secondsOfAge(value);
	return Number.isNaN(age) && ['amount', 'clock', 'time'].includes(role) ? quantityOf(value, unit) : age;
}

/** A number if the cell is a quantity, and undefined if it has no value. */
export function sortValueOf(cell: Cell | undefined): number | string | undefined {
	if (!cell?.text || valueWords.placeholder.test(cell.text)) return undefined;
	const quantity = quantityIn(cell);
	return Number.isNaN(quantity) ? cell.text : quantity;
}

/**
 * For each line, the row that it moves with, and its rank. All rows of a table have one rank, so they are sorted among
 * themselves, and every other line keeps its place.
 */
export function placesOfLines(text: Text & Pick<DisplayedVersion, 'document'>): Array<{row?: TextRow; rank: number}> {
	const {document, textRows} = text;
	const ranks = new Map<number | undefined, number>();
	let above: TextRow | undefined;
	return (textRows ? document.children(0) : []).map((node, line) => {
		// `df` puts a long name above its row, and `lsblk` puts further mount points below it.
		const words = document.text(node).trim();
		const below = tableRowAt(text, line + 1);
		const isName = words !== '' && below?.cells[0].text === words;
		const isRest = above?.cells.at(-1)!.text.includes(`\n${words.replace(/^[│ ]+/, '')}`) && words !== '';
		const row = (above = tableRowAt(text, line) ?? (isName ? below : isRest ? above : undefined));
		if (row && !ranks.has(row.heading)) ranks.set(row.heading, line);
		return {row, rank: row ? ranks.get(row.heading)! : line};
	});
}

/** The column that has changed in this row in the version on screen. Of several, a routine one comes first. */
export function columnJustChanged({lineChanges}: DisplayedVersion, line: number): string | undefined {
	const edits = lineChanges?.get(line)?.filter(({op, terms}) => op === 'replace' && terms.field) ?? [];
	return (edits.find(({isRoutine}) => isRoutine) ?? edits.at(-1))?.terms.field;
}

/** The column that changed last in this row, as far as that is still known. */
export function columnLastChanged(displayed: DisplayedVersion, line: number): string | undefined {
	const row = tableRowAt(displayed, line);
	if (!row) return undefined;
	const earlier = displayed.recent?.changes.inside(keyOfLine('', row))?.change;
	return (
		columnJustChanged(displayed, line) ?? (earlier?.op === 'replace' ? earlier.terms.field || undefined : undefined)
	);
}
