// Many objects are really lists whose keys are names. This merges the buckets of `.nodes.a.load`, `.nodes.b.load` and
// so on into one for `.nodes.*.load`.
import {addBucket, anyIndex, anyKey, newBucket, type Bucket} from './tally.js';
import {shareMoved} from './told.js';

/**
 * How many buckets it takes for a merge. `objects` applies to a key inside the path (`.nodes.*.load`), and `keys` to
 * the last key (`.counters.*`).
 */
export type MergeLimits = {objects: number; keys: number};

// Scalars added to or removed from this many sibling lists are taken for the rows of one table.
const minTableColumns = 3;
// This many fields of one record, each changed in many records, are merged even if there is room to list them all.
const minFieldsOfWideRecord = 8;
// A field that changed in no more records than this is rare. It stands out, so it is not merged with common ones.
const maxRareCount = 3;
// Only so many keys at the end of a path can become `*`, which bounds the work on deep documents.
const maxMergeDepth = 8;

/** Buckets whose patterns differ only in the key at `position`. */
type Siblings = {position: number; members: Bucket[]};

/** How many buckets like this one it takes to replace the key at `position` with `*`. */
function minBucketsToMerge(
	{pattern, category, count, examples}: Bucket,
	position: number,
	limits: MergeLimits,
): number {
	if (position === pattern.length - 1) {
		if (count > maxRareCount) return Math.min(limits.keys, minFieldsOfWideRecord);
		if (category === 'number' && pattern.includes(anyIndex)) return Math.min(limits.keys, minFieldsOfWideRecord * 2);
		return limits.keys;
	}

	const isListOfScalars =
		position === pattern.length - 2 &&
		pattern.at(-1) === anyIndex &&
		!/^[[{]/.test(examples[0].new ?? examples[0].old ?? '[');
	if (!isListOfScalars) return limits.objects;
	if (category === 'add' || category === 'remove') return minTableColumns;
	return Math.min(limits.objects * 2, minFieldsOfWideRecord);
}

/** Merges the buckets whose patterns differ in one key alone, where there are enough of them. */
export function mergeSiblings(buckets: Bucket[], limits: MergeLimits): Bucket[] {
	const siblingsByName = new Map<string, Siblings>();
	for (const bucket of buckets) {
		const {pattern, category, value, count} = bucket;
		for (const [position, key] of pattern.entries()) {
			if (typeof key !== 'string' || pattern.length - position > maxMergeDepth) continue;
			const isRare = position === pattern.length - 1 && count <= maxRareCount;
			const name = JSON.stringify([pattern.with(position, anyKey), category, value, isRare]);
			if (!siblingsByName.has(name)) siblingsByName.set(name, {position, members: []});
			siblingsByName.get(name)!.members.push(bucket);
		}
	}

	// The merged bucket takes the place of its first member, and the other members map to undefined.
	const replacements = new Map<Bucket, Bucket | undefined>();
	const isAtLastKey = ({position, members}: Siblings) => Number(position === members[0].pattern.length - 1);
	const candidates = [...siblingsByName.values()]
		.filter(({members}) => members.length > 1)
		.sort((a, b) => isAtLastKey(a) - isAtLastKey(b) || b.members.length - a.members.length);
	for (const {position, members} of candidates) {
		const unmerged = members.filter(member => !replacements.has(member));
		if (unmerged.length === 0 || unmerged.length < minBucketsToMerge(unmerged[0], position, limits)) continue;
		const merged = newBucket(unmerged[0].pattern.with(position, anyKey), unmerged[0].category, unmerged[0].value);
		merged.mergedKeys = unmerged
			.toSorted((a, b) => shareMoved(b.examples[0]) - shareMoved(a.examples[0]))
			.map(({pattern}) => pattern[position] as string);
		for (const member of unmerged) {
			addBucket(merged, member);
			replacements.set(member, member === unmerged[0] ? merged : undefined);
		}
	}

	return buckets.flatMap(bucket => (replacements.has(bucket) ? (replacements.get(bucket) ?? []) : bucket));
}
