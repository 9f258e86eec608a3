// Styles and cuts text so that the part that matters is visible: where two values differ, or where a search matched.
import type {Span} from './style.js';
import {fit, splitsSurrogatePair, sliceSpans, textOf, widthOf} from './width.js';

/** Where two texts differ: from `start` up to `ends[0]` in the one and `ends[1]` in the other. */
export function differingPart(a: string, b: string): {start: number; ends: [number, number]} {
	const shorter = Math.min(a.length, b.length);
	let start = 0;
	while (start < shorter && a[start] === b[start]) start++;
	if (start > 0 && splitsSurrogatePair(a, start)) start--;
	let tail = 0;
	while (tail < shorter - start && a[a.length - 1 - tail] === b[b.length - 1 - tail]) tail++;
	if (tail > 0 && splitsSurrogatePair(a, a.length - tail)) tail--;
	return {start, ends: [a.length - tail, b.length - tail]};
}

export function restyle(spans: readonly Span[], from: number, to: number, style: Span['style']): Span[] {
	const middle = sliceSpans(spans, from, to).map(({text}) => ({text, style}));
	return [...sliceSpans(spans, 0, from), ...middle, ...sliceSpans(spans, to)];
}

/** Cuts spans to the columns, and drops their start if that is the only way to show the offset `focus`. */
export function fitAround(spans: readonly Span[], focus: number, columns: number): readonly Span[] {
	const lead = Math.floor(columns / 4);
	if (widthOf(spans, columns) <= columns || widthOf(sliceSpans(spans, 0, focus), columns) < columns - lead * 2) {
		return fit(spans, columns);
	}

	const text = textOf(spans);
	// If the focus is near the end, fill the width with the end. Only in ASCII is a character known to be one column.
	const showsEnd = text.length - focus < columns - lead && /^[ -~]*$/.test(text.slice(-columns));
	const start = Math.max(0, showsEnd ? text.length - columns + 1 : focus - lead);
	return fit(
		[{text: '…', style: 'dim'}, ...sliceSpans(spans, splitsSurrogatePair(text, start) ? start + 1 : start)],
		columns,
	);
}

// In a shorter string, the difference is easy to see without a mark.
const longString = 16;

/** An old and a new value within so many columns together. Of long ones it shows and marks the part that differs. */
export function contrastValues(
	old: Span,
	fresh: Span,
	columns: number,
): [old: readonly Span[], fresh: readonly Span[]] {
	const {start, ends} = differingPart(old.text, fresh.text);
	const sharedLength = start + fresh.text.length - ends[1];
	const isMarked = fresh.text.length > longString && sharedLength > fresh.text.length / 4 && fresh.style !== 'error';
	const before = isMarked ? restyle([old], start, ends[0], 'strong') : [old];
	const after = isMarked ? restyle([{text: fresh.text}], start, ends[1], 'differs') : [fresh];
	if (columns === Infinity) return [before, after];

	const forNew = Math.max(Math.ceil(columns / 2), columns - widthOf(before, columns));
	const shown = fitAround(after, start, forNew);
	return [fitAround(before, start, columns - widthOf(shown)), shown];
}

/** Marks each match. Cut the line to the screen width first, since this is slow on long text. */
export function highlightMatches(
	spans: readonly Span[],
	pattern: {rangesIn(text: string): Array<[from: number, to: number]>} | undefined,
): readonly Span[] {
	return (
		pattern?.rangesIn(textOf(spans)).reduce((line, [from, to]) => restyle(line, from, to, 'found'), spans) ?? spans
	);
}
