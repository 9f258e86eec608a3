// Objects are often lists in disguise: `.nodes.a.load`, `.nodes.b.load` and so on are one field of many records.
import {addBucket, anyIndex, anyKey, newBucket, type Bucket} from './tally.js';

/** From how many buckets on they are merged: of similar objects, and of the keys of one object. */
export type MergeLimits = {objects: number; keys: number};

const columnsOfTable = 3;
// So many fields of one record, each changed in many records, are told as one even where there is room for all.
const fieldsOfWideRecord = 8;

function leastToMerge({pattern, category, count, examples}: Bucket, position: number, limits: MergeLimits): number {
	if (position === pattern.length - 1) {
		const most =
			count > 3
				? fieldsOfWideRecord
				: category === 'number' && pattern.includes(anyIndex)
					? fieldsOfWideRecord * 2
					: Infinity;
		return Math.min(limits.keys, most);
	}

	const isListOfScalars =
		position === pattern.length - 2 &&
		pattern.at(-1) === anyIndex &&
		!/^[[{]/.test(examples[0].new ?? examples[0].old ?? '[');
	if (!isListOfScalars) return limits.objects;
	return category === 'add' || category === 'remove'
		? columnsOfTable
		: Math.min(limits.objects * 2, fieldsOfWideRecord);
}

/** Merges the buckets whose patterns differ in one key alone, where there are enough of them. */
export function mergeSiblings(buckets: Bucket[], limits: MergeLimits): Bucket[] {
	const families = new Map<string, {position: number; members: Bucket[]}>();
	for (const bucket of buckets) {
		const {pattern, category, value, count} = bucket;
		for (const [position, key] of pattern.entries()) {
			if (typeof key !== 'string' || pattern.length - position > 8) continue;
			// A field that changed in a few records is news, and is not merged with those that changed in many.
			const isRare = position === pattern.length - 1 && count <= 3;
			const name = JSON.stringify([pattern.with(position, anyKey), category, value, isRare]);
			if (!families.get(name)?.members.push(bucket)) families.set(name, {position, members: [bucket]});
		}
	}

	const replacements = new Map<Bucket, Bucket | undefined>();
	const isOfKeys = ({position, members}: {position: number; members: Bucket[]}) =>
		Number(position === members[0].pattern.length - 1);
	const inTurn = [...families.values()]
		.filter(({members}) => members.length > 1)
		.sort((a, b) => isOfKeys(a) - isOfKeys(b) || b.members.length - a.members.length);
	for (const {position, members} of inTurn) {
		const left = members.filter(member => !replacements.has(member));
		if (left.length === 0 || left.length < leastToMerge(left[0], position, limits)) continue;
		const merged = newBucket(left[0].pattern.with(position, anyKey), left[0].category, left[0].value);
		merged.mergedKeys = left.map(({pattern}) => pattern[position] as string);
		for (const member of left) {
			addBucket(merged, member);
			replacements.set(member, member === left[0] ? merged : undefined);
		}
	}

	return buckets.flatMap(bucket => (replacements.has(bucket) ? (replacements.get(bucket) ?? []) : bucket));
}
