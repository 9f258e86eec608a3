// Draws a line of text input, with the words that changed marked.
import {splitColors, withoutColors} from '../../base/terminal/ansi.js';
import {restyle} from '../../base/terminal/contrast.js';
import {escapeLine, shorten} from '../../base/terminal/escape.js';
import type {Span} from '../../base/terminal/style.js';
import {skipColumns, sliceSpans, textOf, widthOf, wrap, wrapWords} from '../../base/terminal/width.js';
import type {Document} from '../../document/document.js';
import {extras} from '../../document/extras.js';
import {unquote} from '../../fields/meaning.js';
import type {LineChange} from '../../summary/text/changes.js';
import {maxShownLength, type DrawOptions} from './draw-value.js';
import {emphasisOfLine} from './emphasis.js';
import type {Item} from './item.js';
import {marksOfLeftOut, marksOfLine, maxLengthForWordDiff, type LineMark} from './line-marks.js';
import type {RowList} from './row-list.js';
import {signOfTrouble} from './trouble.js';

const tabWidth = 8;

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

const spansOfLine = (item: Item) => spansOf(inColor(item) ?? item.document.text(item.node));

/** What the gutter and the age of a line tell of. */
export const emphasisOfTextRow = (item: Item, rowList: RowList) => emphasisOfLine(item, wordsOfLine(item), rowList);

const wordsOfLine = ({document, node}: Item) => withoutColors(document.text(node));

function marksOf(item: Item, spans: readonly Span[], rowList: RowList): LineMark[] {
	const {marks, textRows, lineChanges} = item.displayed;
	const row = item.isRemoved ? undefined : textRows?.[item.index];
	const emphasis = emphasisOfTextRow(item, rowList);
	if (emphasis?.op !== 'replace') return marksOfLine(textOf(spans), row, () => undefined);
	const edit = marks.editOf(item.id);
	const oldOfCell = (title: string) => {
		const {strength, change} = emphasisOfLine(item, '', rowList, title) ?? {};
		const told = change ?? lineChanges?.get(item.index)?.find(({terms}) => terms.field === title);
		return strength && told?.old !== undefined ? {strength, old: textOfJson(told.old)} : undefined;
	};

	const told: LineChange | undefined = emphasis.change ?? lineChanges?.get(item.index)?.[0];
	if (row && told?.path.length === 2) return marksOfLine(textOf(spans), row, oldOfCell);
	const old = told?.line?.old ?? (edit?.op === 'replace' ? marks.comparison!.before.text(edit.before) : undefined);
	const whole = old === undefined ? undefined : {strength: emphasis.strength, old: textOf(spansOf(old))};
	return marksOfLine(textOf(spans), row, () => undefined, whole);
}

/** A value that was cut short is no longer JSON. */
const textOfJson = (json: string) => unquote(json).replaceAll(/\\(["\\])/g, '$1');

/** The gutter's sign for a row of a table that is in trouble. */
export function troubleSignOf({isRemoved, displayed, index}: Item): Span | undefined {
	const trouble = isRemoved ? undefined : displayed.textRows?.[index]?.trouble;
	return trouble && signOfTrouble(trouble.level);
}

/** A line of text input, without the gutter. */
export function drawLine(
	item: Item,
	rowList: RowList,
	{columns, isWrapped, scrolledColumns = 0}: DrawOptions,
): ReadonlyArray<readonly Span[]> {
	const emphasis = emphasisOfTextRow(item, rowList);
	const op = emphasis?.strength === 'earlier' ? undefined : emphasis?.op;
	let spans = spansOfLine(item);
	const hasColors = spans.some(({sgr}) => sgr);
	if (op === 'remove' || (op === 'add' && !hasColors)) {
		spans = [{text: textOf(spans), style: op === 'remove' ? 'removed' : 'added'}];
	} else if (!op && item.scope.isExcluded) {
		spans = [{text: textOf(spans), style: 'dim'}];
	}

	const {textRows, leftOut} = item.displayed;
	const isWhole = op === 'add' || op === 'remove' || hasColors;
	const dimmed = isWhole ? [] : marksOfLeftOut(textOf(spans), textRows?.[item.index], leftOut?.get(item.index));
	for (const {from, to, style} of [...marksOf(item, spans, rowList), ...dimmed])
		if (!hasColors || (style !== 'error' && style !== 'warning')) spans = restyle(spans, from, to, style);
	return isWrapped ? wrapLine(spans, columns) : [skipColumns(spans, scrolledColumns)];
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
