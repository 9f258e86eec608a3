// Options become the first view, and the last view becomes options again, to be printed on exit.
import type {Settings} from '../../options/settings.js';
import {initialView, type View} from './view.js';

/** What keys have chosen, beyond the options that were given. */
export type Choices = {ignore: readonly string[]; jq?: string; columns?: string; sort?: string};

export function viewFor({differences, noWrap, expand, columns, sort}: Settings): View {
	return {
		...initialView,
		highlight: differences ? 'start' : 'last',
		isWrapped: noWrap ? false : undefined,
		isFollowing: !expand,
		folds: {depth: expand ? Infinity : undefined, exceptions: []},
		tables: {
			...initialView.tables,
			columns,
			sort: sort === undefined ? undefined : {field: sort.replace(/^[-+]/, ''), descends: sort.startsWith('-')},
		},
	};
}

export function choicesOf({muted, filter, tables}: View, {jq}: Settings): Choices {
	const chosen = Object.values(tables.byPath);
	const sort = chosen.findLast(table => table?.sort)?.sort;
	const live = filter.trim();
	return {
		ignore: muted,
		jq: live === '' ? undefined : jq ? `${jq} | ${live}` : live,
		columns: chosen.findLast(table => table?.columns)?.columns?.join(','),
		sort: sort ? `${sort.descends ? '-' : ''}${sort.field}` : undefined,
	};
}
