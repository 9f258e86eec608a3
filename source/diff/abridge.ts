// Shortens the values of a change, so that a log can keep many changes in little memory.
import {copyString} from '../base/copy-string.js';
import {differingPart} from '../base/terminal/contrast.js';
import {shorten} from '../base/terminal/escape.js';
import type {Change} from './change.js';

const maxValueLength = 300;
// Strings that share a longer prefix than this lose it, except for some context before the first difference.
const maxSharedPrefix = 100;
const contextLength = 40;

/** Cuts long values. Of two values, it keeps the part where they start to differ. */
export function abridge<One extends Change>(change: One): One {
	const {old, new: fresh} = change;
	if ((old?.length ?? 0) <= maxValueLength && (fresh?.length ?? 0) <= maxValueLength) return change;
	const start = old && fresh ? differingPart(old, fresh).start : 0;
	const lead = old?.startsWith('"') ? '"…' : '…';
	const cut = (value?: string) =>
		value &&
		copyString(shorten(start > maxSharedPrefix ? lead + value.slice(start - contextLength) : value, maxValueLength));
	return {...change, old: cut(old), new: cut(fresh)};
}
