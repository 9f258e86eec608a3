// Reads a Kubernetes object by dotted paths, such as `status.phase`.
import {absent, type Document, type Node} from '../document/document.js';
import {parseField, readPath, textAt, type Path} from './paths.js';
import {timeOf} from './quantities.js';

/** Only the paths that our own code spells out, so it cannot grow. */
const paths = new Map<string, Path>();
const pathOf = (name: string) => paths.get(name) ?? paths.set(name, parseField(name)).get(name)!;

export class ObjectReader {
	#conditions: ObjectReader[] | undefined;

	constructor(
		readonly document: Document,
		readonly node: Node,
	) {}

	nodeAt(name: string): Node {
		return readPath(this.document, this.node, pathOf(name));
	}

	has(name: string): boolean {
		return this.nodeAt(name) !== absent;
	}

	/** Undefined if it is missing, null or empty. */
	text(name: string): string | undefined {
		return textAt(this.document, this.node, pathOf(name)) || undefined;
	}

	isTrue(name: string): boolean {
		return this.text(name) === 'true';
	}

	/** Kubernetes leaves out a count that is 0. */
	count(name: string): number {
		return Number(this.text(name) ?? 0);
	}

	/** In milliseconds since 1970. */
	time(name: string): number | undefined {
		return timeOf(this.text(name) ?? '')?.time;
	}

	/** The elements of a list, or the members of an object. */
	list(name: string): ObjectReader[] {
		const {document} = this;
		const found = this.nodeAt(name);
		return found === absent ? [] : document.children(found).map(child => new ObjectReader(document, child));
	}

	get conditions(): ObjectReader[] {
		return (this.#conditions ??= this.list('status.conditions'));
	}

	/** Without a `status`, the condition of this type whatever its status is. */
	condition(type: string, status?: 'True' | 'False'): ObjectReader | undefined {
		return this.conditions.find(one => one.text('type') === type && (!status || one.text('status') === status));
	}
}
