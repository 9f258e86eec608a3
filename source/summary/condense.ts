// Cuts the values of a change down to what a reader needs: the changed words of a long string, or the most informative
// fields of a record.
import {copyString} from '../base/copy-string.js';
import {escapeLine, shorten} from '../base/terminal/escape.js';
import {abridge} from '../diff/abridge.js';
import {findCommonRuns} from '../diff/common-runs.js';
import {documentOf} from '../document/scan.js';
import {notReady} from '../fields/finding.js';
import {describeObject, isKubernetesObject} from '../fields/kubernetes.js';
import {ListProfile} from '../fields/list-profile.js';
import {logKeysOf} from '../fields/log-lines.js';
import {isBlank, unquote} from '../fields/meaning.js';
import {textAt} from '../fields/paths.js';
import type {Terms} from '../fields/profiles.js';
import {sayAmount, sayMoment} from '../fields/quantities.js';
import type {Told} from './told.js';

/** Two strings are shown whole up to this length together. */
const maxLengthShownWhole = 100;
const maxExcerptLength = 76;
const maxValueLength = 120;
const contextWords = 2;
const maxFields = 4;
const maxDescriptionLength = 400;
const maxRanges = 20;
const maxWordsPerRange = 200;
// Excerpts that share a longer prefix than this lose it, except for some context before the first difference.
const maxSharedPrefix = maxExcerptLength * 0.6;
const contextCharacters = 16;

/** Splits a JSON string into words, each with the separators that follow it. The escape `\n` counts as a separator. */
const wordsOfString = (json: string) =>
	json
		.slice(1, -1)
		.match(/(?:[^\\\s,/;(){}=]|\\[^n])*(?:[\s,/;(){}=]|\\n)*/g)!
		.filter(Boolean);

type WordRange = [start: number, end: number];

/** The ranges of words that differ, with their context, as pairs of an old and a new range. */
function changedRanges(old: string[], fresh: string[]): Array<[WordRange, WordRange]> {
	const runs = findCommonRuns(old.length, fresh.length, (from, to) => old[from] === fresh[to]) ?? [];
	const ranges: Array<[WordRange, WordRange]> = [];
	let [from, to] = [0, 0];
	for (const [length, oldStart, newStart] of [...runs, [0, old.length, fresh.length]]) {
		if (oldStart > from || newStart > to) {
			const last = ranges.at(-1);
			const touchesLast = last !== undefined && from - contextWords <= last[0][1];
			const starts = touchesLast
				? [last[0][0], last[1][0]]
				: [from, to].map(start => Math.max(0, start - contextWords));
			if (touchesLast) ranges.pop();
			ranges.push([
				[starts[0], oldStart + contextWords],
				[starts[1], newStart + contextWords],
			]);
		}

		[from, to] = [oldStart + length, newStart + length];
	}

	return ranges;
}

function excerpt(words: string[], ranges: WordRange[]): string {
	const parts = ranges.slice(0, maxRanges).map(([start, end]) =>
		words
			.slice(start, Math.min(end, start + maxWordsPerRange))
			.join('')
			.trim(),
	);
	return `${ranges[0][0] > 0 ? '…' : ''}${parts.join(' … ')}${ranges.at(-1)![1] < words.length ? '…' : ''}`;
}

/** Of two long strings, the words that differ. */
function changedWords(old: string, fresh: string): [string, string] {
	const words = [wordsOfString(old), wordsOfString(fresh)];
	const ranges = changedRanges(words[0], words[1]);
	if (ranges.length === 0) return [shorten(old, maxExcerptLength), shorten(fresh, maxExcerptLength)];
	const [before, after] = words.map((side, at) =>
		excerpt(
			side,
			ranges.map(pair => pair[at]),
		),
	);
	// One very long word, such as a hash or an address, may still differ only far from its start.
	let sharedLength = 0;
	while (sharedLength < before.length && before[sharedLength] === after[sharedLength]) sharedLength++;
	const dropSharedPrefix = (text: string) =>
		`…${text.slice(sharedLength - contextCharacters).replace(/^[\uDC00-\uDFFF]/, '')}`;
	const cut = (text: string) =>
		`"${shorten(sharedLength > maxSharedPrefix ? dropSharedPrefix(text) : text, maxExcerptLength)}"`;
	return [cut(before), cut(after)];
}

/** A string without its own quotes, and without the escapes of those inside it. */
export const plainTextOf = (json: string) => (json.startsWith('"') ? unquote(json).replaceAll('\\"', '"') : json);

/** `Pending, node: worker-2, …`: the fields of a record that tell most. The ellipsis says that it has more. */
function describeRecord(json: string, {record = '', trouble, isLogLine}: Terms): string {
	const document = documentOf(json);
	const message = isLogLine && textAt(document, 0, [logKeysOf(document, 0)?.message ?? '']);
	if (message) return escapeLine(shorten(message, maxDescriptionLength));
	const reason = trouble?.reason === notReady ? undefined : trouble?.reason;
	const ofObject = isKubernetesObject(document, 0) ? describeObject(document, 0, reason) : undefined;
	if (ofObject) return escapeLine(shorten(ofObject, maxDescriptionLength));
	const profile = new ListProfile().update(document, 0, [0]);
	// The name `web-12` tells `web-12`, but not `1`.
	const isInName = (text: string) => (text.length > 2 ? record.includes(text) : record.split(/[\s()=]/).includes(text));
	const isKnown = (json: string) => isBlank(json) || isInName(unquote(json));
	const ranked = [...profile.naming.fields, ...profile.telling].filter(
		field => !isKnown(field.jsonIn(document, 0) ?? 'null'),
	);
	const chosen = ranked.slice(0, profile.isKubernetes && profile.state ? 1 : maxFields);
	const parts = chosen
		.sort((a, b) => Number(b === profile.state) - Number(a === profile.state))
		.map(field => {
			const text = plainTextOf(field.jsonIn(document, 0)!);
			const {role, unit} = field.meaning;
			const said = unit === 'time' ? sayMoment(text) : role === 'amount' ? sayAmount(text, unit) : undefined;
			return (field === profile.state ? '' : `${field.title}: `) + (said ?? shorten(text, 100));
		});
	const named = document.children(0).filter(node => document.kind(node) === 'string' && isInName(document.text(node)));
	const told = chosen.length + Math.max(named.length, profile.naming.fields.length);
	const hasMore = !profile.isKubernetes && document.size(0) - 1 > told;
	if (reason && !parts.some(part => part.includes(shorten(reason, 100)))) parts.splice(1, 0, reason);
	return [...parts, ...(hasMore ? ['…'] : [])].join(', ');
}

/** A change with shortened values. If a whole object was added or removed, `fields` is the text to show for it. */
export type Condensed = Told & {fields?: string; isCondensed?: true};

export function condense<Input extends Condensed>(change: Input): Input & Condensed {
	if (change.isCondensed) return change;
	const {old, new: fresh} = change;
	const cut = (value: string | undefined, length: number) => value && copyString(shorten(value, length));
	if (old !== undefined && fresh !== undefined) {
		const isLongText = old.startsWith('"') && fresh.startsWith('"') && old.length + fresh.length > maxLengthShownWhole;
		const [before, after] = isLongText ? changedWords(old, fresh) : [old, old];
		// Strings that differ only in their spaces have no changed words.
		const values = before === after ? abridge(change) : {old: copyString(before), new: copyString(after)};
		return {...change, old: values.old, new: values.new, isCondensed: true};
	}

	const value = old ?? fresh ?? '';
	// A value that was cut at the caller's limit ends in an ellipsis, and cannot be parsed.
	const fields = /^\{.+\}$/s.test(value) ? copyString(describeRecord(value, change.terms)) : undefined;
	return {...change, old: cut(old, maxValueLength), new: cut(fresh, maxValueLength), fields, isCondensed: true};
}
