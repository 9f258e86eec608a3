// A YAML node with typed accessors. Each one throws an error that names the file, the line and the key.
import {isAlias, isMap, isScalar, isSeq, type Document, type LineCounter, type Node, type Scalar} from 'yaml';
import {Failure, reasonOf} from '../../base/failure.js';
import {findPasteDamage, noBreakSpaceHint} from './paste-damage.js';

export type Origin = {path: string; text: string; document: Document; lines: LineCounter};

/** A failure that already says where in the file it is. */
export class LocatedFailure extends Failure {}

const maxMergeDepth = 16;
// With aliases, a few lines of YAML can expand to any size.
const maxJsonValues = 100_000;
const maxJsonDepth = 100;

/** A value in a jobs file or a configuration. */
export class Value {
	readonly #node: Node | null;

	constructor(
		readonly origin: Origin,
		node: unknown,
		readonly key: string,
		readonly offset = (node as Node | null)?.range?.[0] ?? 0,
		/** A mapping whose entries count where this one lacks them. */
		readonly base?: Value,
	) {
		this.#node = (isAlias(node) ? node.resolve(origin.document) : (node as Node)) ?? null;
		if (isAlias(node) && !this.#node)
			throw this.fail(`there is no &${node.source} for *${node.source}. An anchor holds only up to the next ---.`);
	}

	/** `jobs.yaml, line 3` */
	get place(): string {
		return `${this.origin.path}, line ${this.origin.lines.linePos(this.offset).line}`;
	}

	get isNull(): boolean {
		return this.#node === null || (isScalar(this.#node) && this.#node.value === null);
	}

	get isMap(): boolean {
		return isMap(this.#node);
	}

	get isList(): boolean {
		return isSeq(this.#node);
	}

	get isBoolean(): boolean {
		return isScalar(this.#node) && typeof this.#node.value === 'boolean';
	}

	/** If pasting has damaged the document, the failure names that cause in place of `message`. */
	fail(message: string): LocatedFailure {
		const {origin, offset} = this;
		const damage = findPasteDamage(origin);
		if (damage) return new LocatedFailure(`${new Value(origin, null, '', damage.offset).place}: ${damage.message}`);
		return new LocatedFailure(`${this.place}: ${message}${noBreakSpaceHint(origin.text, offset)}`);
	}

	/** Runs a parser, and adds this value's line and key to its error. */
	check<Result>(parse: () => Result): Result {
		try {
			return parse();
		} catch (error) {
			throw error instanceof LocatedFailure ? error : this.fail(`${this.key} ${reasonOf(error)}`);
		}
	}

	/** The scalar as it was written. Its parsed value would not do: to YAML 1.1, `no` is false and `010` is eight. */
	text(): string {
		const node = this.#node;
		if (!isScalar(node) || node.value === null) throw this.fail(`${this.key} takes one value, as text.`);
		return typeof node.value === 'string' ? node.value : (node.source ?? '');
	}

	boolean(): boolean {
		if (!this.isBoolean) throw this.fail(`${this.key} takes true or false.`);
		return (this.#node as {value?: unknown}).value === true;
	}

	count(): number {
		if (!/^\d{1,9}$/.test(this.text())) throw this.fail(`${this.key} takes a whole number, 0 or more.`);
		return Number(this.text());
	}

	/** One value counts as a list of one. */
	list(): Value[] {
		return isSeq(this.#node) ? this.#node.items.map(item => new Value(this.origin, item, this.key)) : [this];
	}

	/** A mapping's values, with those that `<<` merges in. Null counts as empty. */
	entries(merges = 0): Value[] {
		if (this.isNull) return [];
		if (!isMap(this.#node) || merges > maxMergeDepth) throw this.fail(`${this.key} takes keys with values.`);
		const own = this.#node.items.map(({key, value}) => {
			const name = new Value(this.origin, key, 'a key');
			return new Value(this.origin, value, name.text(), name.offset);
		});
		const merged = own
			.filter(({key}) => key === '<<')
			.flatMap(value =>
				value
					.list()
					.reverse()
					.flatMap(map => map.entries(merges + 1)),
			);
		return [
			...new Map(
				[...(this.base?.entries() ?? []), ...merged, ...own.filter(({key}) => key !== '<<')].map(value => [
					value.key,
					value,
				]),
			).values(),
		];
	}

	/** The later entries of a mapping that have the key of an earlier one. */
	repeatedEntries(): Value[] {
		const keys = isMap(this.#node) ? this.#node.items.map(({key}) => new Value(this.origin, key, 'a key')) : [];
		return keys
			.filter((key, index) => keys.findIndex(other => other.text() === key.text()) < index)
			.map(key => new Value(this.origin, null, key.text(), key.offset));
	}

	/** A mapping's entry, even if that is null. */
	entry(key: string): Value | undefined {
		return this.isMap ? this.entries().find(entry => entry.key === key) : undefined;
	}

	/** A mapping's value, unless that is null. */
	get(key: string): Value | undefined {
		const entry = this.entry(key);
		return entry?.isNull ? undefined : entry;
	}

	/** This value in place of a default. Two mappings are merged. */
	over(base: Value | undefined): Value {
		return base?.isMap && this.isMap ? new Value(this.origin, this.#node, this.key, this.offset, base) : this;
	}

	/** A mapping of texts. A key with a list counts once for each item. */
	pairs(): Array<[string, string]> {
		return this.entries().flatMap(entry =>
			entry.list().map((item): [string, string] => [entry.key, item.isNull ? '' : item.text()]),
		);
	}

	/** Keys and numbers stay as they were written, and `y` and `n` stay letters, as they do in Python. */
	json(budget = {values: maxJsonValues}, depth = 0): string {
		if (--budget.values < 0 || depth > maxJsonDepth) throw this.fail(`${this.key} is too large, or holds itself.`);
		const inner = (value: Value) => value.json(budget, depth + 1);
		if (this.isList) return `[${this.list().map(inner).join()}]`;
		if (this.isMap)
			return `{${this.entries()
				.map(entry => `${JSON.stringify(entry.key)}:${inner(entry)}`)
				.join()}}`;
		if (this.isNull) return 'null';
		const {value} = this.#node as Scalar;
		if (typeof value === 'number')
			return /^-?(0|[1-9]\d*)(\.\d+)?$/.test(this.text()) ? this.text() : JSON.stringify(value);
		return JSON.stringify(this.isBoolean && this.text().length > 1 ? value : this.text());
	}
}
