// What stands out in a line of text: the words that changed, and a state of trouble. An age that moves on is faint.
import {differingPart} from '../../base/terminal/contrast.js';
import type {Style} from '../../base/terminal/style.js';
import {agesIn, type TextRow} from '../../summary/text/reading.js';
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

/** `old` is the line that this one has replaced. A later mark goes over an earlier one. */
export function marksOfLine(text: string, old: string | undefined, row: TextRow | undefined): LineMark[] {
	const ages: Array<[number, number]> = [];
	const troubles: LineMark[] = [];
	let position = 0;
	for (const cell of row?.cells ?? []) {
		const from = text.indexOf(cell.text, position);
		if (from < 0) continue;
		position = from + cell.text.length;
		for (const [start, end] of agesIn(cell)) ages.push([from + start, from + end]);
		if (cell.level) troubles.push({from, to: position, style: styleOfLevel[cell.level]});
	}

	const changes = (old === undefined ? [] : changedRanges(old, text)).map(([from, to]): LineMark => {
		const overlaps = (start: number, end: number) => from < end && to > start;
		if (ages.some(([start, end]) => overlaps(start, end))) return {from, to, style: 'note'};
		const isFailing = troubles.some(trouble => trouble.style === 'error' && overlaps(trouble.from, trouble.to));
		return {from, to, style: isFailing ? 'newError' : 'differs'};
	});
	return [...troubles, ...changes];
}
