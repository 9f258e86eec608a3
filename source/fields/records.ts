// Which containers hold records: a list of objects or rows that are alike, or an object of such objects.
import {spread} from '../base/spread.js';
import type {Document, Node} from '../document/document.js';

const sampleSize = 12;
const maxKeysCompared = 40;
// The share of the children that must be records.
const minRecordShare = 0.8;
// A key is common if more than this share of the records have it.
const commonKeyShare = 0.6;
const minSizeOfLoneRecord = 40;
const minSizeOfPair = 18;
// `minCommonKeys` is the average share of a record's keys that must be common. An object is less often meant as a
// table than a list is, so it must meet higher limits.
const listLimits = {minRecords: 2, minCommonKeys: 0.3};
const objectLimits = {minRecords: 3, minCommonKeys: 0.6};

/** A key that names one of many things, as `web@file` and `10.0.0.1` do, and is no field's name. */
export const looksLikeName = (key: string) => /[@:/]|\d\.\d/.test(key);

/** Whether its children are records that are alike enough for a table. With `isAsked`, one record is enough. */
export function holdsRecords({document, node}: {document: Document; node: Node}, isAsked = false): boolean {
	const children = document.children(node);
	const isList = document.kind(node) === 'list';
	const sample = spread(children, sampleSize);
	const records = sample.filter(
		child =>
			document.kind(child) === 'object' ||
			(isList && document.kind(child) === 'list' && document.size(child) > 2 && !document.isContainer(child + 1)),
	);
	if (isAsked || records.length === 0) return records.length > 0;
	const {minRecords, minCommonKeys} = isList ? listLimits : objectLimits;
	// A list that has only one record today is still a list of records, if that is too large to take in as a tree.
	const isLargeRecord = isList && children.length === 1 && document.size(node) > minSizeOfLoneRecord;
	const isLargePair = children.length === 2 && document.size(node) > minSizeOfPair;
	if (
		(children.length < minRecords && !isLargeRecord && !isLargePair) ||
		records.length < sample.length * minRecordShare
	)
		return false;
	const keys = records.map(
		record =>
			new Set(
				document
					.children(record)
					.slice(0, maxKeysCompared)
					.map((member, index) => (document.isMember(member) ? document.key(member) : index)),
			),
	);
	// In `{routers: {"web@file": {…}}, services: {"web@file": {…}}}`, the records are one level further in.
	if (!isList && keys.every(own => [...own].every(key => looksLikeName(String(key))))) return false;
	const isCommon = (key: string | number) => keys.filter(other => other.has(key)).length > keys.length * commonKeyShare;
	const shares = keys.map(own => [...own].filter(isCommon).length / Math.max(1, own.size));
	return shares.reduce((sum, share) => sum + share, 0) / shares.length >= minCommonKeys;
}
