// A change as it is told to a person: with its terms, and with a change of status in place of the field that shows it.
import {shorten} from '../base/terminal/escape.js';
import type {Change} from '../diff/change.js';
import {splitLabel} from '../diff/labels.js';
import {isBlank, isTroubleState, meaningOf, unquote} from '../fields/meaning.js';
import type {Terms} from '../fields/profiles.js';

export type Told = Change & {terms: Terms};

/** For a change that was recorded without its terms. `[name=web]` gives the name `web`. */
function termsFromLabel(change: Change): Terms {
	const {path} = change;
	const values = [change.old, change.new].flatMap(json => (json && !isBlank(json) ? json.slice(0, 200) : []));
	const meaning = meaningOf(path, values);
	const segments = splitLabel(change);
	const depth = segments.findIndex((segment, at) => typeof path[at] === 'number' && segment.endsWith(']')) + 1;
	if (depth === 0) return meaning;
	const record = segments[depth - 1].replace(/^\.?\[[^=]*=|\]$/g, '').replaceAll(/,\w+=/g, ' ');
	return {...meaning, record: shorten(record, 120), depth, field: segments.slice(depth).join('').replace(/^\./, '')};
}

export function asTold(change: Change): Told {
	if (!change.terms) return {...change, terms: termsFromLabel(change)};
	const {status, depth = 0, record, list} = change.terms;
	if (!status) return change as Told;
	return {
		op: 'replace',
		path: [...change.path.slice(0, depth), 'status'],
		label: `${splitLabel(change).slice(0, depth).join('')}.status`,
		old: status[0],
		new: status[1],
		terms: {role: 'state', record, depth, list, field: ''},
	};
}

/** Whether a whole record was added, removed or moved. */
export const isOfWholeRecord = ({op, path, terms}: Told) => op !== 'replace' && path.length === terms.depth;

/** A string in a list that is no record's own field, such as a line of text. */
export const isLine = ({path, old, new: value, terms}: Told) =>
	typeof path.at(-1) === 'number' && terms.role !== 'amount' && (value ?? old ?? '').startsWith('"');

export const isTrouble = ({terms, new: value}: Told) =>
	terms.role === 'state' && value !== undefined && isTroubleState(unquote(value));
