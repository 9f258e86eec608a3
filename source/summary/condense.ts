// Cuts the values of a change down to what a reader needs: the changed words of a long string, a record's telling fields.
import {findCommonRuns} from '../diff/common-runs.js';
import type {Change} from '../diff/change.js';
import {kindOf, type FieldKind} from '../diff/field-kinds.js';
import {listFields, previewOf} from '../diff/fields.js';
import {print} from '../document/print.js';
import {documentOf} from '../document/scan.js';
import {escapeLine, shorten} from '../terminal/escape.js';

/** Two strings are shown whole up to this length together. */
const shortEnough = 100;
const longestExcerpt = 76;
const longestValue = 120;
const contextWords = 2;
const maxFields = 4;

/** A slice of a string keeps all of it alive. This copy does not. */
const detach = (text: string) => Buffer.from(text).toString();

/** The words of printed JSON, each with what follows it up to the next. A line break is written `\n` there. */
const wordsOf = (json: string) =>
	json
		.slice(1, -1)
		.match(/(?:[^\\\s,/;(){}=]|\\[^n])*(?:[\s,/;(){}=]|\\n)*/g)!
		.filter(Boolean);

type Range = [start: number, end: number];

/** The stretches of words that differ, with their context. Each has a range on either side. */
function changedRanges(old: string[], fresh: string[]): Array<[Range, Range]> {
	const runs = findCommonRuns(old.length, fresh.length, (from, to) => old[from] === fresh[to]) ?? [];
	const ranges: Array<[Range, Range]> = [];
	let [from, to] = [0, 0];
	for (const [length, oldStart, newStart] of [...runs, [0, old.length, fresh.length]]) {
		if (oldStart > from || newStart > to) {
			const last = ranges.at(-1);
			const joins = last !== undefined && from - contextWords <= last[0][1];
			const starts = joins ? [last[0][0], last[1][0]] : [from, to].map(start => Math.max(0, start - contextWords));
			if (joins) ranges.pop();
			ranges.push([
				[starts[0], oldStart + contextWords],
				[starts[1], newStart + contextWords],
			]);
		}

		[from, to] = [oldStart + length, newStart + length];
	}

	return ranges;
}

function excerpt(words: string[], ranges: Range[]): string {
	const parts = ranges.slice(0, 20).map(([start, end]) =>
		words
			.slice(start, Math.min(end, start + 200))
			.join('')
			.trim(),
	);
	return `${ranges[0][0] > 0 ? '…' : ''}${parts.join(' … ')}${ranges.at(-1)![1] < words.length ? '…' : ''}`;
}

/** Of two long strings, the words that differ. */
function changedWords(old: string, fresh: string): [string, string] {
	const words = [wordsOf(old), wordsOf(fresh)];
	const ranges = changedRanges(words[0], words[1]);
	if (ranges.length === 0) return [shorten(old, longestExcerpt), shorten(fresh, longestExcerpt)];
	const [before, after] = words.map((side, at) =>
		excerpt(
			side,
			ranges.map(pair => pair[at]),
		),
	);
	// One very long word, such as a hash or an address, may still differ only far from its start.
	let same = 0;
	while (same < before.length && before[same] === after[same]) same++;
	const cut = (text: string) =>
		`"${shorten(same > longestExcerpt * 0.6 ? `…${text.slice(same - 16).replace(/^[\uDC00-\uDFFF]/, '')}` : text, longestExcerpt)}"`;
	return [cut(before), cut(after)];
}

const interest: Partial<Record<FieldKind, number>> = {
	state: 0,
	name: 1,
	text: 2,
	reference: 2,
	measure: 3,
	number: 3,
	time: 5,
	id: 5,
	place: 5,
};

/** `phase: "Pending", node: "worker-2"`: a few fields of a record that its label does not give. */
function tellingFields(json: string, label: string): string {
	const document = documentOf(json);
	const fields = listFields(document, 0, ['string', 'number', 'literal']).flatMap(({field, node}, position) => {
		const value = print(document, node, {limit: 60});
		const rank = interest[kindOf(field, previewOf(document, node))];
		const isInLabel = label.includes(`${field.at(-1)}=${document.text(node)}`);
		if (rank === undefined || isInLabel || /^(null|"\s*")$/.test(value)) return [];
		// A flag says less than a word, and a long or deeply nested value less than a short one at the top.
		const cost =
			rank + (document.kind(node) === 'literal' ? 4 : 0) + value.length / 16 + field.length / 2 + position / 50;
		return [
			{
				text: `${escapeLine(shorten(field.at(-1)!, 40))}: ${value}`,
				cost,
				position: rank === interest.state && document.kind(node) === 'string' ? -1 : position,
			},
		];
	});
	// A state comes first, where a narrow screen does not cut it.
	const chosen = fields.sort((a, b) => a.cost - b.cost).slice(0, maxFields);
	return chosen
		.sort((a, b) => a.position - b.position)
		.map(({text}) => text)
		.join(', ');
}

/** With `fields`, the change is of a whole record, and those stand for it. */
export type Condensed = Change & {fields?: string; isCondensed?: true};

export function condense<Input extends Condensed>(change: Input): Input & Condensed {
	if (change.isCondensed) return change;
	const {old, new: fresh} = change;
	const cut = (value: string | undefined, length: number) => value && detach(shorten(value, length));
	if (old !== undefined && fresh !== undefined) {
		const isLongText = old.startsWith('"') && fresh.startsWith('"') && old.length + fresh.length > shortEnough;
		const [before, after] = isLongText ? changedWords(old, fresh) : [old, fresh];
		return {...change, old: cut(before, longestExcerpt + 2), new: cut(after, longestExcerpt + 2), isCondensed: true};
	}

	const value = old ?? fresh ?? '';
	// A value that was cut at the caller's limit ends in an ellipsis, and is no JSON.
	const fields = /^\{.+\}$/s.test(value) ? detach(tellingFields(value, change.label)) : undefined;
	return {...change, old: cut(old, longestValue), new: cut(fresh, longestValue), fields, isCondensed: true};
}
