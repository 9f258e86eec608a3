// Shortens the values of a change, so that a log can keep many changes in little memory.
import {copyString} from '../base/copy-string.js';
import {shorten} from '../base/terminal/escape.js';
import {splitsSurrogatePair} from '../base/terminal/width.js';
import type {Change} from './change.js';

const maxValueLength = 300;
// Strings that share a longer prefix than this lose it, except for some context before the first difference.
const maxSharedPrefix = 100;
const contextLength = 40;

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

/** Cuts long values. Of two strings, it keeps the part where they start to differ. */
export function abridge(change: Change): Change {
	const {old, new: fresh} = change;
	if ((old?.length ?? 0) <= maxValueLength && (fresh?.length ?? 0) <= maxValueLength) return change;
	const start = old?.startsWith('"') && fresh?.startsWith('"') ? differingPart(old, fresh).start : 0;
	const cut = (value?: string) =>
		value &&
		copyString(shorten(start > maxSharedPrefix ? `"…${value.slice(start - contextLength)}` : value, maxValueLength));
	return {...change, old: cut(old), new: cut(fresh)};
}
