// Counts a poll's changes by what they have in common, in one pass and in bounded memory.
//
// Paths are stored in a trie in which all indexes are alike, so `.items.0.bytes` and `.items.7.bytes` reach the same
// node, `.items[*].bytes`. Each node has a bucket for each category of change, which holds a count and the first few
// examples.
import type {Change} from '../diff/change.js';
import {familyOfRecord, isMetric} from '../fields/metrics.js';
import {isBlank, meaningOf, unquote, type Role} from '../fields/meaning.js';
import type {Path} from '../fields/paths.js';
import type {Terms} from '../fields/profiles.js';
import {isOnlyOlder, quantityOf} from '../fields/quantities.js';
import {isTroubleState} from '../fields/states.js';
import {matchWords} from '../fields/vocabulary.js';
import {categoryOf, differOnlyInDigits, type Category} from './category.js';
import {condense} from './condense.js';
import {asTold, withoutSecrets, type Told} from './told.js';

/** In a pattern: any element of a list, and any key of an object. */
export const anyIndex = 0;
export const anyKey = 1;
export type Pattern = ReadonlyArray<string | typeof anyIndex | typeof anyKey>;

/** A change, and how many came before it. */
export type Example = Told & {order: number};

/** How many numbers rose (or fell), and the change that went furthest. */
export type Movement = {count: number; distance: number; furthest?: Change};

/** The changes of one category at one pattern. */
export type Bucket = {
	pattern: Pattern;
	category: Category;
	/** The new value, if all of the changes have the same one. */
	value?: string;
	count: number;
	/** The first few. */
	examples: Example[];
	rose: Movement;
	fell: Movement;
	/** The keys that were merged into the pattern's `*`. */
	mergedKeys?: string[];
};

const maxExamples = 24;
// An object with more changed keys than this is a map, and its keys are counted together as a list's indexes are.
const maxKeys = 512;
const maxBranches = 20_000;
// How many new values of one field get a bucket each. States, such as `Failed`, get more room.
const maxValues = 16;
const maxStateValues = maxValues * 4;
const maxValueLength = 40;
const maxExampleLength = 1000;

/** A node of the trie. */
class Branch {
	readonly keys = new Map<string, Branch>();
	readonly buckets = new Map<string, Bucket>();
	anyIndex: Branch | undefined;
	anyKey: Branch | undefined;
	/** For changes that were recorded without their terms. */
	role: Role | undefined;

	constructor(readonly pattern: Pattern) {}
}

export function newBucket(pattern: Pattern, category: Category, value?: string): Bucket {
	return {
		pattern,
		category,
		value,
		count: 0,
		examples: [],
		rose: {count: 0, distance: -1},
		fell: {count: 0, distance: -1},
	};
}

export function addBucket(target: Bucket, source: Bucket): void {
	target.count += source.count;
	target.examples = [...target.examples, ...source.examples].sort((a, b) => a.order - b.order).slice(0, maxExamples);
	for (const direction of ['rose', 'fell'] as const) {
		const further = source[direction].distance > target[direction].distance ? source[direction] : target[direction];
		target[direction] = {...further, count: target[direction].count + source[direction].count};
	}
}

export class Tally {
	readonly #root = new Branch([]);
	#branches = 0;
	#count = 0;
	#hasSeries = false;

	add(found: Change): void {
		const change = found.terms ? asTold(found) : withoutSecrets(found);
		const branch = this.#branchOf(change);
		const role = change.terms?.role ?? (branch.role ??= roleByName(change));
		this.#addTo(branch, change, categoryOf(change, role), this.#count);
	}

	/** For a change whose category is known. `order` is its place among all changes of its version. */
	addTold(change: Told & {category: Category}, order: number): void {
		this.#addTo(this.#branchOf(change), change, change.category, order);
	}

	#branchOf(change: Change): Branch {
		this.#hasSeries ||= isSeries(change);
		return this.#branchFor(isSeries(change) ? [familyOfRecord(change.terms!.record!), 0] : change.path);
	}

	#addTo(branch: Branch, change: Change, category: Category, order: number): void {
		const bucket = bucketFor(branch, category, category === 'value' ? change.new : undefined, change.terms);
		if (bucket.count++ < maxExamples)
			bucket.examples.push({...condenseIfLong(change.terms ? (change as Told) : asTold(change)), order});
		this.#count++;
		if (category !== 'number') return;
		const step = stepOf(change.old!, change.new!, change.terms?.unit);
		if (Number.isNaN(step)) return;
		const movement = step < 0 ? bucket.fell : bucket.rose;
		movement.count++;
		if (Math.abs(step) <= movement.distance) return;
		movement.distance = Math.abs(step);
		movement.furthest = change;
	}

	/**
	 * Counts an edit without its label and terms, if those would add nothing: only digits changed, as in many edits of
	 * this field before it, and by no more than in one of those. Returns false if the edit must go to `add`.
	 */
	addRepeat({op, path, old, new: fresh}: Change): boolean {
		if (op !== 'replace') return false;
		const {buckets} = this.#branchFor(this.#hasSeries ? [(path[0] as string).split('{', 1)[0], 0] : path);
		const bucket = buckets.size === 1 ? (buckets.get('number') ?? buckets.get('clock')) : undefined;
		if (!bucket || bucket.count < maxExamples || !differOnlyInDigits(old!, fresh!)) return false;
		const {terms} = bucket.examples[0];
		if (old!.includes(' ') && isOnlyOlder(old!, fresh!) !== (bucket.category === 'clock')) return false;
		// Such a detail may stand for a change of its record's status.
		if (terms.isDetail && !isMetric(terms)) return false;
		const moved = stepOf(old!, fresh!, terms.unit);
		// A clock that goes back may be an age that starts again.
		if (bucket.category === 'clock' && moved < 0) return false;
		const step = bucket.category === 'number' ? moved : Number.NaN;
		const movement = step < 0 ? bucket.fell : bucket.rose;
		if (Math.abs(step) > movement.distance) return false;
		if (!Number.isNaN(step)) movement.count++;
		bucket.count++;
		this.#count++;
		return true;
	}

	/** In the order of their first changes. */
	get buckets(): Bucket[] {
		const branches = [this.#root];
		const buckets: Bucket[] = [];
		for (const branch of branches) {
			for (const child of [...branch.keys.values(), branch.anyIndex, branch.anyKey]) if (child) branches.push(child);
			buckets.push(...bucketsOf(branch));
		}

		return buckets.sort((a, b) => a.examples[0].order - b.examples[0].order);
	}

	#branchFor(path: Path): Branch {
		let branch = this.#root;
		for (const key of path) branch = this.#child(branch, typeof key === 'number' ? anyIndex : key);
		return branch;
	}

	#child(parent: Branch, key: Pattern[number]): Branch {
		if (key === anyIndex) return (parent.anyIndex ??= this.#newBranch(parent, anyIndex));
		const known = parent.anyKey ?? parent.keys.get(key as string);
		if (known) return known;
		if (key !== anyKey && parent.keys.size < maxKeys && this.#branches < maxBranches) {
			const child = this.#newBranch(parent, key);
			parent.keys.set(key, child);
			return child;
		}

		// There are too many keys to keep apart, so all of this object's branches are merged into one.
		parent.anyKey = this.#newBranch(parent, anyKey);
		for (const child of parent.keys.values()) this.#moveInto(parent.anyKey, child);
		parent.keys.clear();
		return parent.anyKey;
	}

	#newBranch(parent: Branch, key: Pattern[number]): Branch {
		this.#branches++;
		return new Branch([...parent.pattern, key]);
	}

	#moveInto(target: Branch, source: Branch): void {
		this.#branches--;
		for (const bucket of source.buckets.values())
			addBucket(bucketFor(target, bucket.category, bucket.value, bucket.examples[0].terms), bucket);
		for (const child of [...source.keys.values(), source.anyIndex, source.anyKey]) {
			if (child) this.#moveInto(this.#child(target, child.pattern.at(-1)!), child);
		}
	}
}

/** The series of one family of metrics are counted together, like the records of a list. */
const isSeries = ({terms}: Change) => isMetric(terms);

/** By how much a number rose. A plain one needs no parsing of units. */
function stepOf(old: string, fresh: string, unit: Terms['unit']): number {
	const step = Number(fresh) - Number(old);
	return Number.isFinite(step) ? step : quantityOf(unquote(fresh), unit) - quantityOf(unquote(old), unit);
}

const condenseIfLong = (change: Told) =>
	(change.old?.length ?? 0) + (change.new?.length ?? 0) > maxExampleLength ? condense(change) : change;

const isStateValue = (json: string) =>
	json === 'null' || matchWords.stateValue.test(unquote(json)) || isTroubleState(unquote(json));

/**
 * Each new value has a bucket of its own, so that one `Failed` is not lost among a thousand `Running`. Details are kept
 * apart too, since a bucket of them is only counted.
 */
function bucketFor(branch: Branch, category: Category, newValue: string | undefined, terms?: Terms): Bucket {
	if (terms?.isDetail && category !== 'number' && category !== 'clock') {
		const key = `detail ${category}`;
		if (!branch.buckets.has(key)) branch.buckets.set(key, newBucket(branch.pattern, category));
		return branch.buckets.get(key)!;
	}

	let bucket = branch.buckets.get(newValue ?? category);
	if (bucket) return bucket;
	const hasRoom = (value: string) =>
		branch.buckets.size < maxValues || (branch.buckets.size < maxStateValues && isStateValue(value));
	const value = newValue !== undefined && newValue.length <= maxValueLength && hasRoom(newValue) ? newValue : undefined;
	bucket = branch.buckets.get(value ?? category) ?? newBucket(branch.pattern, category, value);
	branch.buckets.set(value ?? category, bucket);
	return bucket;
}

/**
 * A branch's buckets. If a field has too many new values to keep apart, as a hash does, the first few got their own
 * buckets only by coming first. They would look rare, so they are merged with the rest.
 */
function bucketsOf({buckets}: Branch): Bucket[] {
	const others = buckets.size > maxValues ? buckets.get('value') : undefined;
	if (!others || others.count < maxValues) return [...buckets.values()];
	const isRareByChance = ({value, count}: Bucket) => value !== undefined && count < maxValues && !isStateValue(value);
	const merged = newBucket(others.pattern, 'value');
	for (const bucket of buckets.values()) if (bucket === others || isRareByChance(bucket)) addBucket(merged, bucket);
	return [merged, ...[...buckets.values()].filter(bucket => bucket !== others && !isRareByChance(bucket))];
}

const roleByName = ({path, old = '', new: fresh = ''}: Change) =>
	meaningOf(
		path,
		[old, fresh].filter(json => !isBlank(json)).map(json => json.slice(0, 200)),
	).role;
