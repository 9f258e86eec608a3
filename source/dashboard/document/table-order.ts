// Sorts a table's rows, and leaves out those that do not match. Short tables are done as they are drawn. Long ones are
// done in slices while their version loads, so that keys are still answered.
import {finish, repeat, sortInSlices, type Work} from '../../base/slices.js';
import {withoutColors} from '../../base/terminal/ansi.js';
import type {Path} from '../../diff/change.js';
import {spread} from '../../diff/lists/matching.js';
import {absent, type Node} from '../../document/document.js';
import {Item, type DisplayedVersion} from './item.js';
import type {ItemId} from './marks.js';
import {patternFor} from './search.js';
import {readPath, resolveField} from '../../fields/paths.js';
import {cellText, rowName} from '../../fields/records.js';

export type Sort = {field: string; isDescending: boolean};

/** What keys have chosen for one table. A `sort` of null is source order, whatever the options say. */
export type TableChoice = {isTable?: boolean; columns?: readonly string[]; sort?: Sort | null};

/**
 * `columns` and `sort` come from the options, and hold for any table that has such fields. `match` is the `&` key's.
 */
export type TableSettings = {
	byPath: Readonly<Record<string, TableChoice | undefined>>;
	columns?: readonly string[];
	sort?: Sort;
	match: string;
};

const maxShortTableRows = 2000;
const rowsPerSlice = 256;
const sampleSize = 16;

/** A sort order chosen by keys overrides `--sort`. */
function askedSort(table: Item, settings: TableSettings): Sort | null | undefined {
	const chosen = settings.byPath[table.genericPath]?.sort;
	return chosen === undefined ? settings.sort : chosen;
}

/** The field that the table is sorted by, if it has it. */
export function sortOf(table: Item, settings: TableSettings): {field: Path; isDescending: boolean} | undefined {
	const sort = askedSort(table, settings);
	if (!sort) return undefined;
	const field = resolveField(
		table.document,
		spread(table.document.children(table.node) as Node[], sampleSize),
		sort.field,
	);
	return field && {field, isDescending: sort.isDescending};
}

export function isArranged(table: Item, settings: TableSettings): boolean {
	return settings.match !== '' || (!table.displayed.isText && Boolean(askedSort(table, settings)));
}

/** As in less(1), a leading `!` inverts the match. */
function matcherFor(table: Item, match: string): (row: Item) => boolean {
	const isInverted = match.startsWith('!') && match.length > 1;
	const pattern = patternFor(isInverted ? match.slice(1) : match);
	const columns = table.displayed.columns.lastOf(table);
	const textOf = (row: Item) => {
		const {document, node} = row;
		if (!document.isContainer(node)) return withoutColors(document.text(node));
		return (
			columns
				?.map(({field}) => (field ? cellText(document, readPath(document, node, field)) : rowName(row)))
				.join('  ') ?? document.source(node)
		);
	};

	return row => pattern.test(textOf(row)) !== isInverted;
}

/** Text that sorts as people expect: `web-9` before `web-10`, and capitals with their letters. */
const naturalKey = (text: string) => text.toLowerCase().replaceAll(/\d+/g, digits => digits.padStart(20, '0'));

function sortKeyOf({document, node: record}: Item, field: Path): number | string | undefined {
	const node = document.isContainer(record) ? readPath(document, record, field) : absent;
	const text = node === absent ? 'null' : cellText(document, node);
	if (text === 'null') return undefined;
	return /^-?\d+(\.\d+)?(e[+-]?\d+)?%?$/i.test(text) ? Number.parseFloat(text) : naturalKey(text);
}

function* arrange(table: Item, settings: TableSettings): Work<readonly ItemId[]> {
	const all = table.allChildren();
	const sort = sortOf(table, settings);
	const matches = settings.match ? matcherFor(table, settings.match) : undefined;
	const rows: Array<{id: ItemId; key: number | string | undefined}> = [];
	for (let from = 0; from < all.length; from += rowsPerSlice) {
		for (const id of all.slice(from, from + rowsPerSlice)) {
			const row = table.child(id);
			if (matches?.(row) ?? true) rows.push({id, key: sort && sortKeyOf(row, sort.field)});
		}

		yield;
	}

	const sign = sort?.isDescending ? -1 : 1;
	// Rows with no value go last, whichever way it is sorted. Numbers come before text.
	const compare = ({key: a}: (typeof rows)[number], {key: b}: (typeof rows)[number]) => {
		if (a === undefined || b === undefined) return Number(a === undefined) - Number(b === undefined);
		if (typeof a !== typeof b) return typeof a === 'number' ? -sign : sign;
		return sign * (Number(a > b) - Number(a < b));
	};

	const sorted = sort ? yield* sortInSlices(rows, compare) : rows;
	const ids: ItemId[] = [];
	yield* repeat(sorted.length, index => ids.push(sorted[index].id));
	return ids;
}

/** Sorts and matches a short table at once. A long one stays in source order until `orderLongTables` has done it. */
export function arrangeRows(table: Item, settings: TableSettings): readonly ItemId[] {
	return table.document.children(table.node).length > maxShortTableRows
		? table.allChildren()
		: finish(arrange(table, settings));
}

export function* orderLongTables(
	displayed: DisplayedVersion,
	settings: TableSettings,
): Work<Map<ItemId, readonly ItemId[]>> {
	const orders = new Map<ItemId, readonly ItemId[]>();
	const {document} = displayed;
	const isAsked = settings.match || settings.sort || Object.values(settings.byPath).some(table => table?.sort);
	const large = isAsked && document.root !== absent ? [Item.root(displayed)] : [];
	for (const item of large) {
		const children = document.children(item.node);
		if (children.length > maxShortTableRows && isArranged(item, settings))
			orders.set(item.id, yield* arrange(item, settings));
		yield* repeat(
			children.length,
			index => document.size(children[index]) > maxShortTableRows && large.push(item.child(children[index])),
		);
	}

	return orders;
}
