// Draws a line of text input, with the words that changed marked.
import {splitColors} from '../../base/terminal/ansi.js';
import {differingPart, restyle} from '../../base/terminal/contrast.js';
import {escapeLine, shorten} from '../../base/terminal/escape.js';
import type {Span} from '../../base/terminal/style.js';
import {sliceSpans, textOf, widthOf, wrap, wrapWords} from '../../base/terminal/width.js';
import type {Document} from '../../document/document.js';
import {extras} from '../../document/extras.js';
import {maxShownLength, type DrawOptions} from './draw-value.js';
import type {Item} from './item.js';

const tabWidth = 8;
const maxLengthForWordDiff = 4000;

/** A line of text as it is shown: with its own colours, its tabs expanded and its control characters spelled out. */
function spansOf(line: string | Span[]): Span[] {
	let column = 0;
	return (typeof line === 'string' ? splitColors(shorten(line, maxShownLength)) : line).map(span => {
		const parts = span.text.split('\t').map((part, index) => {
			const text = ' '.repeat(index > 0 ? tabWidth - (column % tabWidth) : 0) + escapeLine(part);
			column += widthOf([{text}]);
			return text;
		});
		return {...span, text: parts.join('')};
	});
}

const coloredLines = new WeakMap<Document, Span[][]>();

/** A line with the colours that it was printed in. A colour may last for several lines. */
function inColor({document, node}: Item): Span[] | undefined {
	const colored = extras.get(document)?.colored;
	if (colored === undefined || colored.length > maxShownLength) return undefined;
	if (!coloredLines.has(document)) {
		const lines: Span[][] = [[]];
		for (const span of splitColors(colored)) {
			for (const [index, text] of span.text.split(/\r?\n/).entries()) {
				if (index > 0) lines.push([]);
				lines.at(-1)!.push({...span, text});
			}
		}

		coloredLines.set(document, lines);
	}

	const line = coloredLines.get(document)![node - 1] as Span[] | undefined;
	return line && textOf(line).trimEnd() === document.text(node).trimEnd() ? line : undefined;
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
	let spans = spansOf(inColor(item) ?? item.document.text(item.node));
	if (edit?.op === 'replace') {
		const old = textOf(spansOf(marks.comparison!.before.text(edit.before)));
		for (const [from, to] of changedRanges(old, textOf(spans))) spans = restyle(spans, from, to, 'differs');
	} else if (edit && (item.isRemoved || !spans.some(({sgr}) => sgr))) {
		spans = [{text: textOf(spans), style: item.isRemoved ? 'removed' : 'added'}];
	} else if (item.scope.isExcluded) {
		spans = [{text: textOf(spans), style: 'dim'}];
	}

	return isWrapped ? wrapLine(spans, columns) : [spans];
}

function wrapLine(padded: readonly Span[], columns: number): ReadonlyArray<readonly Span[]> {
	// Padding at the end of a line, as top prints it, takes no row of its own.
	const spans = sliceSpans(padded, 0, textOf(padded).trimEnd().length);
	// Prose breaks between words. Anything else keeps its columns, as in a terminal.
	const text = textOf(spans);
	return text.length < maxLengthForWordDiff && /^\s*\S+( \S+){7,}\s*$/.test(text)
		? wrapWords(spans, columns)
		: wrap(spans, columns);
}

const heights = new WeakMap<Document, Map<number, number>>();
/** No screen is taller. */
const maxHeight = 500;

/** How many rows a text takes when it is wrapped, up to a limit. */
export function heightOfText(document: Document, columns: number): number {
	if (document.root !== 0) return 0;
	const known = heights.get(document) ?? new Map<number, number>();
	heights.set(document, known);
	if (!known.has(columns)) {
		const rowsOf = (line: string) =>
			line.length < columns && /^[ -~]*$/.test(line)
				? 1
				: wrapLine(spansOf(shorten(line, columns * maxHeight)), columns).length;
		let height = 0;
		for (let node = 1; node < document.size(0) && height < maxHeight; node++) height += rowsOf(document.text(node));
		known.set(columns, height);
	}

	return known.get(columns)!;
}
