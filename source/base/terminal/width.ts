// Measures, cuts and wraps text by terminal columns. A Chinese character or an emoji takes two, and an accent adds
// none.
import stringWidth from 'string-width';
import {withCache} from '../lru.js';
import type {Span} from './style.js';

const plainAscii = /^[ -~]*$/;
// An approximation of a grapheme cluster. Intl.Segmenter takes quadratic time in long strings on Node 20.
const marks = String.raw`[\p{M}\p{Emoji_Modifier}]{0,8}`;
const cluster = new RegExp(String.raw`\p{RI}{2}|[^]${marks}(?:\u200D\p{Extended_Pictographic}${marks}){0,4}`, 'uy');

const maxCachedWidths = 30_000;

/** The columns that one character takes in a terminal, with the marks that combine with it. */
export const widthOfCharacter = withCache(maxCachedWidths, text => stringWidth(text));

/** A zero-width cluster counts as one column, so that a row cannot hold an unlimited number of them. */
const clusterWidth = (text: string) => Math.max(1, widthOfCharacter(text));

const everyCluster = new RegExp(cluster.source, 'gu');

/** Replaces each character that is not plain ASCII, together with the marks that combine with it. */
export function replaceCharacters(text: string, replace: (character: string, width: number) => string): string {
	if (plainAscii.test(text)) return text;
	return text.replaceAll(everyCluster, next => (plainAscii.test(next) ? next : replace(next, clusterWidth(next))));
}

/** Takes as much text from `from` on as fits in `columns`. Returns where that ends, and how wide it is. */
function measure(text: string, from: number, columns: number): {end: number; width: number} {
	const room = Math.max(0, Math.min(columns, text.length - from));
	if (plainAscii.test(text.slice(from, from + room + 1))) return {end: from + room, width: room};
	let end = from;
	let width = 0;
	while (end < text.length) {
		cluster.lastIndex = end;
		const [next] = cluster.exec(text)!;
		const nextWidth = clusterWidth(next);
		if (width + nextWidth > columns) break;
		width += nextWidth;
		end += next.length;
	}

	return {end, width};
}

/** The width in columns. Counting stops just past `limit`, so that a huge string costs no more than a short one. */
export function widthOf(spans: readonly Span[], limit = 10_000): number {
	let sum = 0;
	for (const {text} of spans)
		sum += text.length <= limit - sum && plainAscii.test(text) ? text.length : measure(text, 0, limit + 2 - sum).width;
	return sum;
}

/** The spans cut to the given width, with an ellipsis if something was left out. */
export function fit(spans: readonly Span[], columns: number): readonly Span[] {
	if (widthOf(spans, columns) <= columns) return spans;
	const kept: Span[] = [];
	let room = columns - 1;
	for (const span of spans) {
		const {end, width} = measure(span.text, 0, room);
		kept.push({...span, text: span.text.slice(0, end)});
		room -= width;
		if (end < span.text.length) break;
	}

	return columns > 0 ? [...kept, {text: '…', style: 'dim'}] : [];
}

/** The spans without their first columns. An ellipsis covers the next one, and all else keeps its column. */
export function skipColumns(spans: readonly Span[], columns: number): readonly Span[] {
	const text = textOf(spans);
	if (columns <= 0 || text.trim() === '') return spans;
	const fitting = measure(text, 0, columns + 1);
	const isInsideCharacter = fitting.width === columns && fitting.end < text.length;
	const end = isInsideCharacter ? measure(text, 0, columns + 2).end : fitting.end;
	return [{text: isInsideCharacter ? '… ' : '…', style: 'dim'}, ...sliceSpans(spans, end)];
}

/** Cuts text to the given width by dropping its start. */
export function fitEnd(text: string, columns: number): string {
	if (widthOf([{text}], columns) <= columns) return text;
	let start = Math.max(0, text.length - columns + 1);
	while (start < text.length && (splitsSurrogatePair(text, start) || widthOf([{text: text.slice(start)}]) >= columns))
		start++;
	return columns > 0 ? `…${text.slice(start)}` : '';
}

/** Cuts the middle of a text. Names that are alike mostly differ at their end. */
export function fitMiddle(text: string, columns: number): string {
	if (widthOf([{text}], columns) <= columns) return text;
	const head = text.slice(0, measure(text, 0, (columns - 1) >> 1).end);
	return head + fitEnd(text.slice(head.length), columns - widthOf([{text: head}]));
}

/** Whether cutting the text at this index would split a surrogate pair. */
export function splitsSurrogatePair(text: string, index: number): boolean {
	return (text.charCodeAt(index) & 0xfc_00) === 0xdc_00;
}

/** The spans as lines of the given width. There is always at least one. */
export function wrap(spans: readonly Span[], columns: number): Span[][] {
	const limit = Math.max(2, columns);
	const lines: Span[][] = [[]];
	let room = limit;
	for (const span of spans) {
		for (let from = 0; from < span.text.length;) {
			const {end, width} = measure(span.text, from, room);
			// A cluster that is wider than a whole line goes on one anyway.
			const stop = end === from && room === limit ? from + 2 : end;
			if (stop > from) lines[lines.length - 1].push({...span, text: span.text.slice(from, stop)});
			room -= width;
			from = stop;
			if (from >= span.text.length) break;
			lines.push([]);
			room = limit;
		}
	}

	return lines;
}

/** Pads the spans with spaces to exactly the given width, or cuts them. */
export function pad(spans: readonly Span[], columns: number): Span[] {
	const width = widthOf(spans, columns);
	const fitted = width > columns ? fit(spans, columns) : spans;
	return [...fitted, {text: ' '.repeat(Math.max(0, columns - (fitted === spans ? width : widthOf(fitted))))}];
}

/** The parts of the spans between two offsets of their joined text. */
export function sliceSpans(spans: readonly Span[], from: number, to = Infinity): Span[] {
	let offset = 0;
	return spans.flatMap(span => {
		const text = span.text.slice(Math.max(0, from - offset), Math.max(0, to - offset));
		offset += span.text.length;
		return text ? [{...span, text}] : [];
	});
}

export function textOf(spans: readonly Span[]): string {
	return spans.map(({text}) => text).join('');
}

/** As `wrap`, but a line ends after its last space, if it has one in its second half. */
export function wrapWords(spans: readonly Span[], columns: number): Span[][] {
	const lines: Span[][] = [];
	for (let rest = spans; ;) {
		const [line, more] = wrap(rest, columns) as [Span[], Span[]?];
		if (!more) return [...lines, line];
		const text = textOf(line);
		const end = text.lastIndexOf(' ') > text.length / 2 ? text.lastIndexOf(' ') + 1 : text.length;
		lines.push(sliceSpans(rest, 0, end));
		rest = sliceSpans(rest, end);
	}
}
