// Applies `--ignore` and `--only` during a walk down a document. With `--only .spec --ignore .spec.time`:
//
//     path          isWatched   isExcluded
//     .             no          no         something below it may be watched
//     .spec         yes         no
//     .spec.time    no          yes        ignored
//     .status       no          yes        outside --only
import type {Document, Node} from '../document/document.js';
import {advance, compilePattern, withSkips, type PathSegment, type PatternState} from './patterns.js';
import type {Rules} from './rules.js';

// Keys come from the document, so the caches are bounded.
const maxCachedKeys = 4096;
const maxCachedKeyLength = 256;
const maxSharedScopes = 256;

/** What `--ignore` and `--only` say about one path, and what they may still say below it. */
export class Scope {
	/** The scope with no patterns, in which every change is reported. */
	static readonly open = new Scope([], undefined);

	static of({ignore, only}: Pick<Rules, 'ignore' | 'only'>): Scope {
		const compile = (patterns: readonly string[]) => withSkips(patterns.map(compilePattern));
		return new Scope(compile(ignore), only.length > 0 ? compile(only) : undefined);
	}

	/** At or below an `--ignore` pattern. */
	readonly isIgnored: boolean;

	readonly #ignore: PatternState[];
	/** Undefined at or below an `--only` pattern, or if there is none. */
	readonly #only: PatternState[] | undefined;
	/** The scope of each key met so far. */
	readonly #members = new Map<string, Scope>();
	/** The distinct scopes made from the same rules. Equal ones are reused, so a million records need only a few. */
	readonly #shared: Scope[];

	private constructor(ignore: PatternState[], only: PatternState[] | undefined, shared: Scope[] = []) {
		this.#ignore = ignore;
		this.#only = only?.some(state => state.isEnd) ? undefined : only;
		this.#shared = shared;
		this.isIgnored = ignore.some(state => state.isEnd);
	}

	/** No change at or below here is reported. */
	get isExcluded(): boolean {
		return this.isIgnored || this.#only?.length === 0;
	}

	/** A change right here is reported. */
	get isWatched(): boolean {
		return !this.isIgnored && !this.#only;
	}

	/** No pattern can start to match below here, so every descendant has this same scope. */
	get isFinal(): boolean {
		return this.isIgnored || (this.#ignore.length === 0 && !this.#only?.length);
	}

	/** The scope of a container's child. `index` is for list elements, and negative for an object's members. */
	enter(document: Document, node: Node, index: number): Scope {
		if (this.isFinal) return this;
		return index < 0 ? this.follow(document.key(node)) : this.#next({key: index, document, node});
	}

	/** Like `enter`, for a caller that has no document. Patterns such as `[name=web]` do not match. */
	follow(key: string | number): Scope {
		if (this.isFinal) return this;
		if (typeof key === 'number') return this.#next({key});
		let scope = this.#members.get(key);
		if (!scope) {
			scope = this.#next({key});
			if (this.#members.size < maxCachedKeys && key.length < maxCachedKeyLength) this.#members.set(key, scope);
		}

		return scope;
	}

	/** Whether this value holds anything whose changes are reported. */
	holdsWatched(document: Document, root: Node): boolean {
		const pending: Array<[Node, Scope]> = [[root, this]];
		for (let entry = pending.pop(); entry; entry = pending.pop()) {
			const [node, scope] = entry;
			if (scope.isWatched) return true;
			if (scope.isExcluded) continue;
			const isList = document.kind(node) === 'list';
			for (const [index, child] of document.children(node).entries()) {
				pending.push([child, scope.enter(document, child, isList ? index : -1)]);
			}
		}

		return false;
	}

	/** The positions of a container's members that hold nothing whose changes are reported. */
	unreportedMembers(document: Document, container: Node): number[] {
		const isList = document.kind(container) === 'list';
		return document
			.children(container)
			.flatMap((child, index) =>
				this.enter(document, child, isList ? index : -1).holdsWatched(document, child) ? [] : [index],
			);
	}

	#next(segment: PathSegment): Scope {
		const ignore = advance(this.#ignore, segment);
		const only = this.#only && advance(this.#only, segment);
		const scope = new Scope(ignore, only, this.#shared);
		const known = this.#shared.find(
			other => sameStates(other.#ignore, scope.#ignore) && sameStates(other.#only, scope.#only),
		);
		if (!known && this.#shared.length < maxSharedScopes) this.#shared.push(scope);
		return known ?? scope;
	}
}

function sameStates(a: PatternState[] | undefined, b: PatternState[] | undefined): boolean {
	return a && b ? a.length === b.length && a.every((state, index) => state === b[index]) : a === b;
}
