// Draws a line of text input, with the words that changed marked.
import {splitColors} from '../../base/terminal/ansi.js';
import {differingPart, restyle} from '../../base/terminal/contrast.js';
import {escapeLine, shorten} from '../../base/terminal/escape.js';
import type {Span} from '../../base/terminal/style.js';
import {textOf, widthOf, wrap, wrapWords} from '../../base/terminal/width.js';
import {maxShownLength, type DrawOptions} from './draw-value.js';
import type {Item} from './item.js';

const tabWidth = 8;
const maxLengthForWordDiff = 4000;

/** A line of text as it is shown: with its own colours, its tabs expanded and its control characters spelled out. */
function spansOf(line: string): Span[] {
	let column = 0;
	return splitColors(shorten(line, maxShownLength)).map(span => {
		const parts = span.text.split('\t').map((part, index) => {
			const text = ' '.repeat(index > 0 ? tabWidth - (column % tabWidth) : 0) + escapeLine(part);
			column += widthOf([{text}]);
			return text;
		});
		return {...span, text: parts.join('')};
	});
}

/**
 * The ranges of the new line to mark. If both lines have the same number of words, as rows of `ps` do, they are
 * compared word by word. Otherwise, everything between their common start and their common end is marked.
 */
function changedRanges(old: string, fresh: string): Array<[number, number]> {
	const [oldWords, newWords] = [old, fresh].map(line =>
		line.length > maxLengthForWordDiff ? [] : [...line.matchAll(/\S+/g)],
	);
	if (oldWords.length === newWords.length && newWords.length > 1) {
		return newWords.flatMap(({index, 0: word}, at) => (word === oldWords[at][0] ? [] : [[index, index + word.length]]));
	}

	const {start, ends} = differingPart(old, fresh);
	return [[start, ends[1]]];
}

/** A line of text input, without the gutter. */
export function drawLine(item: Item, {columns, isWrapped}: DrawOptions): ReadonlyArray<readonly Span[]> {
	const {marks} = item.displayed;
	const edit = marks.editOf(item.id);
	let spans = spansOf(item.document.text(item.node));
	if (edit?.op === 'replace') {
		const old = textOf(spansOf(marks.comparison!.before.text(edit.before)));
		for (const [from, to] of changedRanges(old, textOf(spans))) spans = restyle(spans, from, to, 'differs');
	} else if (edit) {
		spans = [{text: textOf(spans), style: item.isRemoved ? 'removed' : 'added'}];
	} else if (item.scope.isExcluded) {
		spans = [{text: textOf(spans), style: 'dim'}];
	}

	if (!isWrapped) return [spans];
	// Prose breaks between words. Anything else keeps its columns, as in a terminal.
	const text = textOf(spans);
	return text.length < maxLengthForWordDiff && /^\s*\S+( \S+){7,}\s*$/.test(text)
		? wrapWords(spans, columns)
		: wrap(spans, columns);
}
