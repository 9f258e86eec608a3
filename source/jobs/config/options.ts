import {expand} from '../keys.js';
import type {Value} from '../value.js';

/** A mapping of a configuration. It notes which keys are read, so that the user can be told of all the others. */
export class Options {
	readonly #read = new Set<string>();
	readonly #children: Options[] = [];
	#isPassedOver = false;

	/** `value` is undefined if the mapping is left out, and `parent` is then where complaints point. */
	constructor(
		readonly value: Value | undefined,
		readonly parent: Value,
	) {}

	get keys(): string[] {
		return this.value?.entries().map(({key}) => key) ?? [];
	}

	/** The keys that ask for something and that nothing has read. Those that start with `_` are notes. */
	get unread(): Value[] {
		if (this.#isPassedOver) return [];
		const asksForSomething = (entry: Value) =>
			!entry.isNull && !entry.key.startsWith('_') && !['false', '""', '{}', '[]'].includes(entry.json());
		const own = this.value?.entries().filter(entry => !this.#read.has(entry.key) && asksForSomething(entry)) ?? [];
		return [...own, ...this.#children.flatMap(child => child.unread)];
	}

	/** Counts these keys as read, or with none, all: they make no difference here. */
	passOver(...keys: string[]): this {
		for (const key of keys) this.#read.add(key);
		this.#isPassedOver ||= keys.length === 0;
		return this;
	}

	get(key: string): Value | undefined {
		this.#read.add(key);
		return this.value?.get(key);
	}

	child(key: string): Options {
		const child = new Options(this.get(key), this.value ?? this.parent);
		this.#children.push(child);
		return child;
	}

	/** The mapping under this key, or each one of a list. Anything else stays unread. */
	children(key: string): Options[] {
		const mappings = this.value?.get(key)?.list().filter(item => item.isMap) ?? [];
		if (mappings.length > 0) this.#read.add(key);
		const children = mappings.map(mapping => new Options(mapping, this.parent));
		this.#children.push(...children);
		return children;
	}

	/** `${NAME}` reads the environment. An empty text counts as none, since their default files are full of them. */
	text(key: string): string | undefined {
		const value = this.get(key);
		return (value && expand(value.text(), value)) || undefined;
	}

	required(key: string): string {
		const text = this.text(key);
		if (text === undefined) throw this.fail(`${this.value?.key} needs "${key}".`);
		return text;
	}

	isList(key: string): boolean {
		return this.get(key)?.isList ?? false;
	}

	list(key: string): string[] {
		const items = this.get(key)?.list() ?? [];
		return items.map(item => expand(item.text(), item)).filter(Boolean);
	}

	flag(key: string): boolean | undefined {
		return this.get(key)?.boolean();
	}

	fail(message: string): Error {
		return (this.value ?? this.parent).fail(message);
	}
}
