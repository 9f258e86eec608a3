// What sort of change it is, by its values and its field's role.
import type {Change} from '../diff/change.js';
import {unquote} from '../fields/meaning.js';
import {isOnlyOlder, quantityOf} from '../fields/quantities.js';
import {valueWords} from '../fields/vocabulary.js';

export type Category =
	| 'add'
	| 'remove'
	| 'move'
	/** A string in a list, such as a line of text. */
	| 'line'
	/** A number, or text in which only the digits changed. */
	| 'number'
	/** A time that moves on by itself. */
	| 'clock'
	/** Any other time. */
	| 'time'
	/** Any other edit. */
	| 'value';

// Longer values are not examined for differing only in digits.
const maxNumericTextLength = 200;

const isDigit = (code: number) => code >= 0x30 && code <= 0x39;
const isNumber = (json: string) => isDigit(json.charCodeAt(0)) || json.startsWith('-');
const isTimeOrAge = (json: string) =>
	[valueWords.time, valueWords.duration].some(form => form.test(unquote(json).slice(0, 80)));

export function categoryOf({op, path, old = '', new: fresh = '', terms}: Change, role = terms?.role): Category {
	if (op !== 'replace') return op;
	const isDigitsOnly = (isNumber(old) && isNumber(fresh)) || differOnlyInDigits(old, fresh);
	const isLine = typeof path.at(-1) === 'number' && old.startsWith('"') && fresh.startsWith('"');
	if (isLine && !(role === 'amount' && path.length > 1)) return 'line';
	// The values must agree with the role, so that a time that turns into an error message is not passed over.
	const areTimes = () => isDigitsOnly || isOnlyOlder(old, fresh) || (isTimeOrAge(old) && isTimeOrAge(fresh));
	if ((role === 'clock' || role === 'time') && areTimes()) return role;
	if ((role === 'state' && isNumber(fresh)) || /^"\d+\/\d+"$/.test(fresh)) return 'value';
	return isDigitsOnly || (role === 'amount' && !Number.isNaN(quantityOf(unquote(old)) + quantityOf(unquote(fresh))))
		? 'number'
		: 'value';
}

export function differOnlyInDigits(a: string, b: string): boolean {
	if (a.length > maxNumericTextLength || b.length > maxNumericTextLength) return false;
	const isPartOfNumber = (code: number) => isDigit(code) || code === 0x2e;
	for (let left = 0, right = 0; ; left++, right++) {
		if (isDigit(a.charCodeAt(left)) && isDigit(b.charCodeAt(right))) {
			while (isPartOfNumber(a.charCodeAt(left))) left++;
			while (isPartOfNumber(b.charCodeAt(right))) right++;
		}

		if (left >= a.length || right >= b.length) return left >= a.length && right >= b.length;
		if (a.charCodeAt(left) !== b.charCodeAt(right)) return false;
	}
}
