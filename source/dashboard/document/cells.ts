// The text of a table's cells.
import {groupBy} from '../../base/group-by.js';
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
 * `precision` is for numbers whose usual short forms would look the same.
 */
export type Source = {field?: FieldProfile; shows?: 'name' | 'points' | 'moment'; precision?: Precision};

/** The numbers that would read as one of `shortForms` get so many digits. */
export type Precision = {digits: number; shortForms: ReadonlySet<string | undefined>};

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

export function cellOf(row: Item, {field, shows, precision}: Source, {isExact, now}: Spelling): Cell {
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

	const usual = role === 'amount' || unit ? sayAmount(text, unit) : undefined;
	const said = usual && precision?.shortForms.has(usual) ? sayAmount(text, unit, precision.digits) : usual;
	return {text: said ?? shortName(text)};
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
const maxShortForms = 200;

/**
 * The fewest digits with which a column's different amounts look different. With a unit, small differences do not
 * matter, as long as the values do not all look the same.
 */
export function precisionFor(rows: readonly Item[], field: FieldProfile, earlier?: Precision): Precision | undefined {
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
	const digits = digitChoices.find(isEnough) ?? digitChoices[0];
	if (digits === digitChoices[0]) return earlier;
	const alike = [...groupBy(abbreviated, text => sayAmount(text, unit))].filter(([, some]) => some.length > 1);
	const shortForms = [...(earlier?.shortForms ?? []), ...alike.map(([form]) => form)].slice(-maxShortForms);
	return {digits: Math.max(digits, earlier?.digits ?? 0), shortForms: new Set(shortForms)};
}

/** Whether a column's different times would all read as the same number of days or years ago. An `age` stays one. */
export function haveOneAge(rows: readonly Item[], field: FieldProfile, now: number): boolean {
	if (field.meaning.unit !== 'time' || field.title === 'age') return false;
	const times = rows.flatMap(({document, node}) =>
		document.isContainer(node) ? (field.textIn(document, node) ?? []) : [],
	);
	const ages = new Set(times.flatMap(text => sayAge(text, now)?.text ?? []));
	const moments = new Set(times.flatMap(text => sayMoment(text) ?? []));
	return moments.size > 1 && ages.size === 1 && /\d[dy]\b/.test([...ages][0]);
}
