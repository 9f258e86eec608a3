// Which lists are tables, and how their records and values read in a row.
import {spread} from '../../diff/lists/matching.js';
import {absent, type Document, type Node} from '../../document/document.js';
import {print} from '../../document/print.js';
import {escapeLine} from '../../terminal/escape.js';
import type {Item} from './item.js';

/** Whether its children are records that are alike enough to be rows. `isAsked`: the user wants rows, if any can be had. */
export function holdsRecords({document, node}: Item, isAsked: boolean): boolean {
	const children = document.children(node);
	const isList = document.kind(node) === 'list';
	const sample = spread(children as Node[], 12);
	const records = sample.filter(
		child =>
			document.kind(child) === 'object' ||
			(isList && document.kind(child) === 'list' && document.size(child) > 2 && !document.isContainer(child + 1)),
	);
	if (isAsked || records.length === 0) return records.length > 0;
	if (children.length < (isList ? 2 : 3) || records.length < sample.length * 0.8) return false;
	const keys = records.map(
		record =>
			new Set(
				document
					.children(record)
					.slice(0, 40)
					.map((member, index) => (document.isMember(member) ? document.key(member) : index)),
			),
	);
	const isCommon = (key: string | number) => keys.filter(other => other.has(key)).length > keys.length * 0.6;
	const shares = keys.map(own => [...own].filter(isCommon).length / Math.max(1, own.size));
	return shares.reduce((sum, share) => sum + share, 0) / shares.length >= (isList ? 0.3 : 0.6);
}

/** A value as a cell shows it: a string without its quotes. */
export function cellText(document: Document, node: Node): string {
	if (node === absent) return '';
	const json = print(document, node, {limit: 200});
	return json.length > 2 && json.startsWith('"') ? json.slice(1).replace(/"$/, '').replaceAll('\\"', '"') : json;
}

export const rowName = (row: Item) =>
	row.inList ? String(row.index) : escapeLine(row.document.key(row.node).slice(0, 200));
