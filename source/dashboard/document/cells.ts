// The text of a table's cells.
import {differingPart} from '../../base/terminal/contrast.js';
import {escapeLine, shorten} from '../../base/terminal/escape.js';
import {fit, textOf, widthOf} from '../../base/terminal/width.js';
import type {FieldProfile} from '../../fields/field-profile.js';
import {unquote} from '../../fields/meaning.js';
import {shortName} from '../../fields/names.js';
import {sayAge, sayAmount} from '../../fields/quantities.js';
import {troubleIn} from '../../fields/trouble.js';
import type {Item} from './item.js';
import {describePoints} from './point-cells.js';

/** `isExact`: values keep the document's spelling. Ages are counted back from `now`. */
export type Spelling = {isExact: boolean; now: number};

/** A column with no `field` has each record's key or index. `shows` says what it has beyond the field's own value. */
export type Source = {field?: FieldProfile; shows?: 'name' | 'trouble' | 'points'};

/** `lasts` is how many milliseconds an age stays true. */
export type Cell = {text: string; lasts?: number};

const maxKeyLength = 200;

/** A string without its quotes and escapes, and a list of scalars without its brackets. */
function plainText(json: string): string {
	const text = /^\[[^[{]/.test(json) ? json.replaceAll(/^\[|\]$|(?<!\\)"/g, '').replaceAll(',', ', ') : unquote(json);
	return text.includes('\\')
		? text.replaceAll(/\\(["\\/nrt])/g, (_, sign: string) => (/\w/.test(sign) ? ' ' : sign))
		: text;
}

export function cellOf(row: Item, {field, shows}: Source, {isExact, now}: Spelling): Cell {
	const {document, node} = row;
	if (!field) return {text: row.inList ? String(row.index) : escapeLine(shorten(document.key(node), maxKeyLength))};
	if (!document.isContainer(node)) return {text: ''};
	if (shows === 'name' && !isExact)
		return {text: escapeLine(shorten(row.parent!.profile.naming.plainNameOf(document, node) ?? '', maxKeyLength))};
	if (shows === 'points') return {text: describePoints(document, field.nodeIn(document, node), isExact) ?? ''};
	const text = plainText(field.jsonIn(document, node) ?? '');
	const {role, unit} = field.meaning;
	if (isExact) return {text};
	if (unit === 'time') {
		const age = sayAge(text, now);
		return age && field.title === 'age' ? {...age, text: age.text.replace(' ago', '')} : (age ?? {text});
	}

	// A record whose own state looks fine may have trouble further in.
	const trouble = shows === 'trouble' ? troubleIn(document, node) : undefined;
	if (trouble && !text.includes(trouble)) return {text: `${text} (${escapeLine(trouble)})`};
	return {text: (role === 'amount' || unit ? sayAmount(text, unit) : undefined) ?? shortName(text)};
}

/** Cuts a cell so that it still differs from the others of its column. */
export function fitAmong(text: string, others: readonly string[], columns: number): string {
	if (widthOf([{text}], columns) <= columns) return text;
	const shared = Math.max(0, ...others.map(other => (other === text ? 0 : differingPart(text, other).start)));
	const cut = (part: string, room: number) => textOf(fit([{text: part}], room));
	if (shared < columns - 4 || columns < 8) return cut(text, columns);
	const head = cut(text, Math.ceil(columns / 3));
	const room = columns - widthOf([{text: head}]);
	const rest = text.slice(Math.min(shared - 2, text.length - room)).replace(/^[\uDC00-\uDFFF]/, '');
	return head + cut(rest, room);
}
