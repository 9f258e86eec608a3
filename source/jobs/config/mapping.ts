import {expand} from '../file/keys.js';
import type {Value} from '../file/value.js';

/** A mapping of a configuration. It notes which keys are read, so that the user can be told of all the others. */
export class ConfigMapping {
	readonly #read = new Set<string>();
	readonly #children: ConfigMapping[] = [];
	#isAllRead = false;

	/** `value` is undefined if the mapping is left out. Errors then point to the line of `parent`. */
	constructor(
		readonly value: Value | undefined,
		readonly parent: Value,
	) {}

	get keys(): string[] {
		return this.value?.entries().map(({key}) => key) ?? [];
	}

	/** The keys that nothing has read, except empty or false ones, and notes, which start with `_`. */
	get unread(): Value[] {
		if (this.#isAllRead) return [];
		const asksForSomething = (entry: Value) =>
			!entry.isNull && !entry.key.startsWith('_') && !['false', '""', '{}', '[]'].includes(entry.json());
		const own = this.value?.entries().filter(entry => !this.#read.has(entry.key) && asksForSomething(entry)) ?? [];
		return [...own, ...this.#children.flatMap(child => child.unread)];
	}

	/** Marks keys that have no effect here, so that they cause no warning. With no arguments, marks all. */
	markAsRead(...keys: string[]): this {
		for (const key of keys) this.#read.add(key);
		this.#isAllRead ||= keys.length === 0;
		return this;
	}

	get(key: string): Value | undefined {
		this.#read.add(key);
		return this.value?.get(key);
	}

	child(key: string): ConfigMapping {
		const child = new ConfigMapping(this.get(key), this.value ?? this.parent);
		this.#children.push(child);
		return child;
	}

	/** The mapping under this key, or each one of a list. Anything else stays unread. */
	children(key: string): ConfigMapping[] {
		const mappings =
			this.value
				?.get(key)
				?.list()
				.filter(item => item.isMap) ?? [];
		if (mappings.length > 0) this.#read.add(key);
		const children = mappings.map(mapping => new ConfigMapping(mapping, this.parent));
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
