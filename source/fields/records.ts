// Which lists are tables, and how their records and values read in a row.
import {escapeLine} from '../base/terminal/escape.js';
import {spread} from '../diff/lists/matching.js';
import {absent, type Document, type Node} from '../document/document.js';
import {print} from '../document/print.js';
import type {Item} from '../dashboard/document/item.js';

const sampleSize = 12;
const maxKeysCompared = 40;
const maxCellLength = 200;
// The share of the children that must be records.
const minRecordShare = 0.8;
// A key is common if more than this share of the records have it.
const commonKeyShare = 0.6;
// `minCommonKeys` is the average share of a record's keys that must be common. An object is less often meant as a
// table than a list is, so it must meet higher limits.
const listLimits = {minRecords: 2, minCommonKeys: 0.3};
const objectLimits = {minRecords: 3, minCommonKeys: 0.6};

/** Whether its children are records that are alike enough for a table. With `isAsked`, one record is enough. */
export function holdsRecords({document, node}: Item, isAsked: boolean): boolean {
	const children = document.children(node);
	const isList = document.kind(node) === 'list';
	const sample = spread(children as Node[], sampleSize);
	const records = sample.filter(
		child =>
			document.kind(child) === 'object' ||
			(isList && document.kind(child) === 'list' && document.size(child) > 2 && !document.isContainer(child + 1)),
	);
	if (isAsked || records.length === 0) return records.length > 0;
	const {minRecords, minCommonKeys} = isList ? listLimits : objectLimits;
	if (children.length < minRecords || records.length < sample.length * minRecordShare) return false;
	const keys = records.map(
		record =>
			new Set(
				document
					.children(record)
					.slice(0, maxKeysCompared)
					.map((member, index) => (document.isMember(member) ? document.key(member) : index)),
			),
	);
	const isCommon = (key: string | number) => keys.filter(other => other.has(key)).length > keys.length * commonKeyShare;
	const shares = keys.map(own => [...own].filter(isCommon).length / Math.max(1, own.size));
	return shares.reduce((sum, share) => sum + share, 0) / shares.length >= minCommonKeys;
}

/** A value as a cell shows it: a string without its quotes. */
export function cellText(document: Document, node: Node): string {
	if (node === absent) return '';
	const json = print(document, node, {limit: maxCellLength});
	return json.length > 2 && json.startsWith('"') ? json.slice(1).replace(/"$/, '').replaceAll('\\"', '"') : json;
}

export const rowName = (row: Item) =>
	row.inList ? String(row.index) : escapeLine(row.document.key(row.node).slice(0, maxCellLength));
