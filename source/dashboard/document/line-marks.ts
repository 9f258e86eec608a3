// What stands out in a line of text: the words that changed, and a state of trouble.
import {differingPart} from '../../base/terminal/contrast.js';
import type {Style} from '../../base/terminal/style.js';
import {rangesOfAges} from '../../fields/quantities.js';
import type {Cell, TextRow} from '../../summary/text/reading.js';
import {styleOfStrength, type Emphasis} from './emphasis.js';
import {styleOfLevel} from './trouble.js';

export type LineMark = {from: number; to: number; style: Style};

export const maxLengthForWordDiff = 4000;

/**
 * If both lines have the same number of words, as rows of `ps` do, they are compared word by word. Otherwise, the words
 * between their common first and last words have changed.
 */
function changedRanges(old: string, fresh: string): Array<[number, number]> {
	const [olds, news] = [old, fresh].map(line => (line.length > maxLengthForWordDiff ? [] : [...line.matchAll(/\S+/g)]));
	if (Math.min(olds.length, news.length) < 2) {
		const {start, ends} = differingPart(old, fresh);
		return [[start, ends[1]]];
	}

	const differs = ({0: word}: RegExpExecArray, at: number) => word !== olds[at]?.[0];
	const first = news.findIndex(differs);
	const last = news.findLastIndex((word, at) => differs(word, at + olds.length - news.length));
	// Words that have only gone leave an empty range.
	if (olds.length !== news.length && (first < 0 || last < first)) return [[0, 0]];
	const changed = olds.length === news.length ? news.filter(differs) : news.slice(first, last + 1);
	return changed.map(({index, 0: word}) => [index, index + word.length]);
}

/** Where each of the row's cells stands in its line. */
function cellsIn(text: string, row: TextRow | undefined): Array<{cell: Cell; from: number; to: number}> {
	let position = 0;
	return (row?.cells ?? []).flatMap(cell => {
		// The value of `db0=0` is not the digit in its key.
		for (const word of cell.lead?.split(' ') ?? []) {
			const at = text.indexOf(word, position);
			if (at >= 0) position = at + word.length;
		}

		const from = text.indexOf(cell.text, position);
		return from < 0 ? [] : {cell, from, to: (position = from + cell.text.length)};
	});
}

/** What a cell or a line said before it changed, and how much that stands out. */
type Edit = {strength: Emphasis['strength']; old: string};

/** `editOf` gives the change of a cell by its title, and `whole` is that of a line with none. Later marks go on top. */
export function marksOfLine(
	text: string,
	row: TextRow | undefined,
	editOf: (title: string) => Edit | undefined,
	whole?: Edit,
): LineMark[] {
	const marks: LineMark[] = [];
	function markChanges({strength, old}: Edit, fresh: string, offset: number, isFailing = false): void {
		const ages = rangesOfAges(fresh);
		const style = strength === 'newest' && isFailing ? 'newError' : styleOfStrength[strength];
		const isWord = row !== undefined && !whole && !fresh.includes(' ');
		for (const [from, to] of isWord ? [[0, fresh.length]] : changedRanges(old, fresh)) {
			const isAge = ages.some(([start, end]) => from < end && to > start);
			marks.push({from: offset + from, to: offset + to, style: isAge && /^\d+ \(/.test(fresh) ? 'routine' : style});
		}
	}

	for (const {cell, from, to} of cellsIn(text, row)) {
		const edit = editOf(cell.title);
		if (cell.level) marks.push({from, to, style: styleOfLevel[cell.level]});
		// Trouble keeps its colour once its change is no longer the newest.
		if (edit && (!cell.level || edit.strength === 'newest'))
			markChanges(edit, cell.text, from, cell.level === 'failing');
	}

	if (whole) markChanges(whole, text, 0);
	return marks;
}

/** Ignored and muted cells are dim, unless they tell of trouble. */
export function marksOfLeftOut(text: string, row: TextRow | undefined, titles?: ReadonlySet<string>): LineMark[] {
	return cellsIn(text, titles && row).flatMap(({cell, from, to}): LineMark[] =>
		titles!.has(cell.title) && !cell.level ? [{from, to, style: 'dim'}] : [],
	);
}
