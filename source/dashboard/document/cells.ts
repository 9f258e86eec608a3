// The text of a table's cells.
import {differingPart} from '../../base/terminal/contrast.js';
import {escapeLine, shorten} from '../../base/terminal/escape.js';
import {fit, textOf, widthOf} from '../../base/terminal/width.js';
import type {FieldProfile} from '../../fields/field-profile.js';
import {unquote} from '../../fields/meaning.js';
import {shortName} from '../../fields/names.js';
import {sayAge, sayAmount, sayMoment} from '../../fields/quantities.js';
import type {Item} from './item.js';
import {describePoints} from './point-cells.js';

/** `isExact`: values keep the document's spelling. Ages are counted back from `now`. */
export type Spelling = {isExact: boolean; now: number};

/**
 * A column with no `field` has each record's key or index. `shows` says what it has beyond the field's own value.
 * `digits` is how many a short form of its numbers needs.
 */
export type Source = {field?: FieldProfile; shows?: 'name' | 'points' | 'moment'; digits?: number};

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

export function cellOf(row: Item, {field, shows, digits}: Source, {isExact, now}: Spelling): Cell {
	const {document, node} = row;
	if (!field) return {text: row.inList ? String(row.index) : escapeLine(shorten(document.key(node), maxKeyLength))};
	if (!document.isContainer(node)) return {text: ''};
	if (shows === 'name' && !isExact)
		return {text: escapeLine(shorten(row.parent!.profile.naming.plainNameOf(document, node) ?? '', maxKeyLength))};
	if (shows === 'points') return {text: describePoints(document, field.nodeIn(document, node), isExact) ?? ''};
	const text = plainText(field.jsonIn(document, node) ?? '');
	const {role, unit} = field.meaning;
	if (isExact) return {text};
	if (shows === 'moment') return {text: sayMoment(text) ?? text};
	if (unit === 'time') {
		const age = sayAge(text, now);
		return age && field.title === 'age' ? {...age, text: age.text.replace(' ago', '')} : (age ?? {text});
	}

	return {text: (role === 'amount' || unit ? sayAmount(text, unit, digits) : undefined) ?? shortName(text)};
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

const digitChoices = [3, 4, 6, 9, 15];

/**
 * The fewest digits with which a column's different amounts look different. With a unit, small differences do not
 * matter, as long as the values do not all look the same.
 */
export function digitsFor(rows: readonly Item[], field: FieldProfile): number {
	const {unit} = field.meaning;
	const texts = [
		...new Set(
			rows.flatMap(({document, node}) => (document.isContainer(node) ? (field.textIn(document, node) ?? []) : [])),
		),
	];
	const needed = unit ? Math.min(2, texts.length) : texts.length;
	const abbreviated = texts.filter(text => unit ?? Math.abs(Number(text)) >= 1e6);
	const isEnough = (digits: number) =>
		new Set(texts.map(text => (abbreviated.includes(text) ? sayAmount(text, unit, digits) : undefined) ?? text)).size >=
		needed;
	return digitChoices.find(isEnough) ?? digitChoices[0];
}
