// Options become the first view, and the last view becomes options again, to be printed on exit.
import type {Settings} from '../../options/settings.js';
import {initialView, type View} from './view.js';

/** What the user chose by keys, in the form of options. */
export type Choices = {ignore: readonly string[]; jq?: string; columns?: string; sort?: string};

export function viewFor({differences, noWrap, expand, columns, sort}: Settings): View {
	return {
		...initialView,
		highlight: differences ? 'start' : 'last',
		isWrapped: noWrap ? false : undefined,
		isFollowing: !expand,
		folds: {depth: expand ? Infinity : undefined, overrides: []},
		tables: {...initialView.tables, columns, sort},
	};
}

export function choicesOf({mutedPatterns, filter, tables}: View, {jq}: Settings): Choices {
	const chosen = Object.values(tables.byPath);
	const sort = chosen.findLast(table => table?.sort?.length)?.sort;
	const live = filter.trim();
	const combinedFilter = jq ? `${jq} | ${live}` : live;
	return {
		ignore: mutedPatterns,
		jq: live === '' ? undefined : combinedFilter,
		columns: chosen.findLast(table => table?.columns)?.columns?.join(','),
		sort: sort?.join(','),
	};
}
