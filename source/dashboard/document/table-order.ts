// Sorts a table's rows, and leaves out those that do not match. Short tables are done as they are drawn. Long ones are
// done in slices while their version loads, so that keys are still answered.
import {finish, repeat, sortInSlices, type Work} from '../../base/slices.js';
import {absent} from '../../document/document.js';
import type {FieldProfile} from '../../fields/field-profile.js';
import {findingAt} from '../../fields/finding.js';
import {isBlank, unquote} from '../../fields/meaning.js';
import {quantityOf, timeOf} from '../../fields/quantities.js';
import {valueWords} from '../../fields/vocabulary.js';
import {keyOfLine, type TextRow} from '../../summary/text/reading.js';
import {Item, type DisplayedVersion} from './item.js';
import type {ItemId} from './marks.js';
import {matcherFor} from './row-match.js';
import type {Sort, TableSettings} from './table-settings.js';
import {cellNamed, missingColumns, nameInSort, placesOfLines, sortValueOf} from './text-columns.js';
import {findingOf} from './trouble.js';

const maxShortTableRows = 2000;
const rowsPerSlice = 256;

/** A sort order chosen by keys overrides `--sort`. */
export const askedSort = (table: Item, settings: TableSettings): Sort =>
	settings.byPath[table.genericPath]?.sort ?? settings.sort ?? [];

/** The fields that the table is sorted by, as far as it has them. */
export function sortOf(table: Item, settings: TableSettings): Array<{field: FieldProfile; isDescending: boolean}> {
	return (table.displayed.isText ? [] : askedSort(table, settings)).flatMap(written => {
		const field = table.profile.find(written.replace(/^[-+]/, ''));
		return field ? {field, isDescending: written.startsWith('-')} : [];
	});
}

export function isArranged(table: Item, settings: TableSettings): boolean {
	return (
		settings.match !== '' ||
		settings.isTroubleOnly === true ||
		askedSort(table, settings).length > missingColumns(table.displayed, askedSort(table, settings)).length
	);
}

/** Text that sorts as people expect: `web-9` before `web-10`, and capitals with their letters. */
const naturalKey = (text: string) => text.toLowerCase().replaceAll(/\d+/g, digits => digits.padStart(20, '0'));

type SortKey = number | string | undefined;

function sortKeyOf({document, node}: Item, field: FieldProfile): SortKey {
	const json = (document.isContainer(node) ? field.jsonIn(document, node) : undefined) ?? 'null';
	if (isBlank(json) || valueWords.placeholder.test(unquote(json))) return undefined;
	const text = unquote(json);
	const {role, unit} = field.meaning;
	// An age grows as its time falls.
	if (unit === 'time') return (timeOf(text)?.time ?? Number.NaN) * (field.title === 'age' ? -1 : 1) || naturalKey(text);
	const number = json === text || ['amount', 'clock', 'time'].includes(role) ? quantityOf(text, unit) : Number.NaN;
	return Number.isNaN(number) ? naturalKey(text) : number;
}

function sortKeyOfCell(row: TextRow | undefined, written: string): SortKey {
	const value = sortValueOf(cellNamed(row, nameInSort(written)));
	return typeof value === 'string' ? naturalKey(value) : value;
}

/** Rows with no value go last, whichever way it is sorted. Numbers come before text. */
function compareKeys(a: SortKey, b: SortKey, sign: number): number {
	if (a === undefined || b === undefined) return Number(a === undefined) - Number(b === undefined);
	if (typeof a !== typeof b) return typeof a === 'number' ? -sign : sign;
	return sign * (Number(a > b) - Number(a < b));
}

/**
 * Failing rows come before those with a warning, and those that have just come before those that were there. In a text,
 * each table's rows stay together under their heading.
 */
function troubleRankOf(row: Item, now: number): number | undefined {
	const level = findingAt(findingOf(row), now)?.level;
	const heading = row.displayed.textRows?.[row.index]?.heading ?? (row.displayed.isText ? row.index : 0);
	return level && heading * 3 + (level === 'failing' ? 1 : 2) + (hasJustCome(row) ? 0 : 0.5);
}

function hasJustCome(row: Item): boolean {
	const {recent, isText, textRows} = row.displayed;
	const textRow = textRows?.[row.index];
	const own = isText ? textRow && recent?.changes.at(keyOfLine('', textRow), '') : recent?.changes.at(row.label);
	return own?.change.op === 'add';
}

function* arrange(table: Item, settings: TableSettings, now: number): Work<readonly ItemId[]> {
	const all = table.allChildren();
	const sorts = sortOf(table, settings);
	const asked = askedSort(table, settings);
	const places = asked.length > 0 ? placesOfLines(table.displayed) : [];
	const areDescending =
		places.length > 0 ? asked.map(name => name.startsWith('-')) : sorts.map(sort => sort.isDescending);
	const matches = settings.match ? matcherFor(table, settings.match) : undefined;
	const rows: Array<{id: ItemId; keys: SortKey[]; rank: number}> = [];
	const headings = new Set<number>();
	for (let from = 0; from < all.length; from += rowsPerSlice) {
		const slice = all.slice(from, from + rowsPerSlice);
		const isMatch = matches?.(slice.map(id => table.child(id)));
		for (const [at, id] of slice.entries()) {
			const row = table.child(id);
			const place = places.at(row.index);
			const rank = settings.isTroubleOnly ? troubleRankOf(row, now) : (place?.rank ?? 0);
			if (rank === undefined || isMatch?.[at] === false) continue;
			const keys = place
				? asked.map(name => sortKeyOfCell(place.row, name))
				: sorts.map(({field}) => sortKeyOf(row, field));
			rows.push({id, keys, rank});
			const heading = settings.isTroubleOnly ? table.displayed.textRows?.[row.index]?.heading : undefined;
			if (heading !== undefined) headings.add(heading);
		}

		yield;
	}

	for (const line of headings) rows.push({id: table.document.children(0)[line], keys: [], rank: line * 3});
	const compare = (a: (typeof rows)[number], b: (typeof rows)[number]) =>
		a.rank - b.rank ||
		areDescending.reduce(
			(order, isDescending, at) => order || compareKeys(a.keys[at], b.keys[at], isDescending ? -1 : 1),
			0,
		);
	const sorted = areDescending.length > 0 || settings.isTroubleOnly ? yield* sortInSlices(rows, compare) : rows;
	const ids: ItemId[] = [];
	yield* repeat(sorted.length, index => ids.push(sorted[index].id));
	return ids;
}

/** Sorts and matches a short table at once. A long one stays in source order until `orderLongTables` has done it. */
export function arrangeRows(table: Item, settings: TableSettings, now: number): readonly ItemId[] {
	return table.document.children(table.node).length > maxShortTableRows
		? table.allChildren()
		: finish(arrange(table, settings, now));
}

export function* orderLongTables(
	displayed: DisplayedVersion,
	settings: TableSettings,
	now: number,
): Work<Map<ItemId, readonly ItemId[]>> {
	const orders = new Map<ItemId, readonly ItemId[]>();
	const {document} = displayed;
	const isAsked =
		settings.match ||
		settings.isTroubleOnly ||
		settings.sort ||
		Object.values(settings.byPath).some(table => table?.sort);
	const large = isAsked && document.root !== absent ? [Item.root(displayed)] : [];
	for (const item of large) {
		const children = document.children(item.node);
		if (children.length > maxShortTableRows && isArranged(item, settings))
			orders.set(item.id, yield* arrange(item, settings, now));
		yield* repeat(
			children.length,
			index => document.size(children[index]) > maxShortTableRows && large.push(item.child(children[index])),
		);
	}

	return orders;
}
