// A change as it is told to a person: with its terms, and with a change of status in place of the field that shows it.
import {mask} from '../base/mask.js';
import {shorten} from '../base/terminal/escape.js';
import type {Change} from '../diff/change.js';
import {splitLabel} from '../diff/labels.js';
import type {Level} from '../fields/finding.js';
import {isBlank, meaningOf, unquote, type Role} from '../fields/meaning.js';
import {isMetric} from '../fields/metrics.js';
import {isCounterReset} from '../fields/movement.js';
import type {Terms} from '../fields/profiles.js';
import {isOnlyOlder, quantityOf} from '../fields/quantities.js';
import {hideSecretValues} from '../fields/secrets.js';
import {levelOfState} from '../fields/states.js';
import {nameWords} from '../fields/vocabulary.js';
import {keyTest} from '../fields/words.js';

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

const namesLifetime = keyTest(nameWords.lifetime);

/** `Up 3 minutes` moves on like a clock, whatever its field is. An age that starts again tells of a restart. */
function roleOf({path, old, new: fresh, terms: {role, unit}}: Told): Role {
	if (old === undefined || fresh === undefined) return role;
	if (role !== 'clock') return isOnlyOlder(old, fresh) ? 'clock' : role;
	if (!namesLifetime(String(path.at(-1)))) return role;
	return isCounterReset(quantityOf(unquote(old), unit), quantityOf(unquote(fresh), unit)) ? 'amount' : role;
}

/** The same change with `***` for each secret in its values. */
export function withoutSecrets<One extends Change>(change: One): One {
	// The key of a series ends in a label, such as `method="password"`, and its value is only a count.
	if (isMetric(change.terms)) return change;
	const [old, fresh] = [hideIn(change, change.old), hideIn(change, change.new)];
	return old === change.old && fresh === change.new ? change : {...change, old, new: fresh};
}

const hideIn = ({path, terms}: Change, json: string | undefined) =>
	json && (terms?.role === 'secret' && !isBlank(json) ? `"${mask}"` : hideSecretValues(path, json));

/** Whether all that can be told of the change is that it happened. */
export const isHidden = ({old, new: fresh}: Change) => old === `"${mask}"` && fresh === old;

export function asTold(found: Change): Told {
	const change = withoutSecrets(found);
	if (!change.terms) return {...change, terms: termsFromLabel(change)};
	const {status, depth = 0, record, list, point, trouble} = change.terms;
	if (point !== undefined) return {...(change as Told), [change.op === 'add' ? 'new' : 'old']: point};
	if (!status) {
		const role = roleOf(change as Told);
		return role === change.terms.role ? (change as Told) : {...change, terms: {...change.terms, role}};
	}

	return {
		op: 'replace',
		path: [...change.path.slice(0, depth), 'status'],
		label: `${splitLabel(change).slice(0, depth).join('')}.status`,
		old: status[0],
		new: status[1],
		terms: {role: 'state', record, depth, list, field: '', trouble},
	};
}

/** Whether a whole record was added, removed or moved. */
export const isOfWholeRecord = ({op, path, terms}: Told) => op !== 'replace' && path.length === terms.depth;

/** A string in a list that is no record's own field, such as a line of text. */
export const isLine = ({path, old, new: value, terms}: Told) =>
	typeof path.at(-1) === 'number' && terms.role !== 'amount' && (value ?? old ?? '').startsWith('"');

/** How bad the state is that the change leads to. Text and old recordings have only the new value to go by. */
export function levelOf({terms, new: value}: Told): Level | undefined {
	return (
		terms.trouble?.level ?? (terms.role === 'state' && value !== undefined ? levelOfState(unquote(value)) : undefined)
	);
}

export const isTrouble = (change: Told) => levelOf(change) === 'failing';

/** From 0 to 1. Where not all can be named, a limit that goes from 0 to 500 comes before counters that have crept up. */
export function shareMoved({old = '', new: fresh = '', terms}: Told): number {
	if (terms.role !== 'amount') return 0;
	const [from, to] = [quantityOf(unquote(old), terms.unit), quantityOf(unquote(fresh), terms.unit)];
	return Math.abs(to - from) / (Math.abs(to) + Math.abs(from)) || 0;
}
