import {differingPart} from '../../diff/abridge.js';
import type {Span} from '../../terminal/style.js';
import {fit, isInsidePair, sliceSpans, textOf, widthOf} from '../../terminal/width.js';

export function restyle(spans: readonly Span[], from: number, to: number, style: Span['style']): Span[] {
	const middle = sliceSpans(spans, from, to).map(({text}) => ({text, style}));
	return [...sliceSpans(spans, 0, from), ...middle, ...sliceSpans(spans, to)];
}

/** Cuts spans to the columns, and drops their start if that is the only way to show the offset `focus`. */
export function around(spans: readonly Span[], focus: number, columns: number): readonly Span[] {
	const lead = Math.floor(columns / 4);
	if (widthOf(spans, columns) <= columns || widthOf(sliceSpans(spans, 0, focus), columns) < columns - lead * 2) {
		return fit(spans, columns);
	}

	const text = textOf(spans);
	const start = Math.max(
		0,
		text.length - focus < columns - lead && /^[ -~]*$/.test(text.slice(-columns))
			? text.length - columns + 1
			: focus - lead,
	);
	return fit([{text: '…', style: 'dim'}, ...sliceSpans(spans, isInsidePair(text, start) ? start + 1 : start)], columns);
}

// In a shorter string the eye finds the difference unaided.
const longString = 16;

/** An old and a new value within so many columns together. Of long strings it shows and marks the part that differs. */
export function contrast(old: Span, fresh: Span, columns: number): [old: readonly Span[], fresh: readonly Span[]] {
	const areStrings = old.text.startsWith('"') && fresh.text.startsWith('"');
	const {start, ends} = areStrings ? differingPart(old.text, fresh.text) : {start: 0, ends: [0, 0]};
	const isMarked = fresh.text.length > longString && start + fresh.text.length - ends[1] > 2;
	const [before, after] = [old, fresh].map((span, side) =>
		isMarked
			? restyle([side === 0 ? span : {text: span.text}], start, ends[side], side === 0 ? 'strong' : 'differs')
			: [span],
	);
	if (columns === Infinity) return [before, after];

	const forNew = Math.max(Math.ceil(columns / 2), columns - widthOf(before, columns));
	const shown = around(after, start, forNew);
	return [around(before, start, columns - widthOf(shown)), shown];
}

/** Marks each match in a line that is short already. */
export function highlight(spans: readonly Span[], pattern: RegExp | undefined): readonly Span[] {
	if (!pattern) return spans;
	const matches = textOf(spans).matchAll(new RegExp(pattern, `${pattern.flags}g`));
	return [...matches].reduce((line, {index, 0: text}) => restyle(line, index, index + text.length, 'found'), spans);
}
