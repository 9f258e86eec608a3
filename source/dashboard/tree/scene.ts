import type {Field} from '../../diff/fields.js';
import {extendLabel, labelOf, type Labels} from '../../diff/labels.js';
import type {Scope} from '../../diff/scope.js';
import {absent, type Document, type Node} from '../../document/document.js';
import {bisect} from '../../work/bisect.js';
import {idOf, type Id, type Marks} from './marks.js';

/** One version with its marks: all that the document pane can show, before any folding or scrolling. */
export type Scene = {
	document: Document;
	isText: boolean;
	marks: Marks;
	scope: Scope;
	labels: Labels;
	/** The version's number and time. */
	number: number;
	time: number;
	/** The jq filter that made the document from the version. */
	filter?: string;
};

/** A value with the way to it. */
export class Place {
	static root(scene: Scene): Place {
		return new Place(scene, undefined, 0);
	}

	readonly depth: number;
	readonly document: Document;
	readonly node: Node;

	#scope: Scope | undefined;
	#index: number | undefined;

	private constructor(
		readonly scene: Scene,
		readonly parent: Place | undefined,
		readonly id: Id,
	) {
		this.depth = parent ? parent.depth + 1 : 0;
		this.document = id < 0 ? scene.marks.comparison!.before : scene.document;
		this.node = id < 0 ? ~id : id;
	}

	child(id: Id): Place {
		return new Place(this.scene, this, id);
	}

	/** The places from below the root down to this one. */
	get trail(): Place[] {
		const trail: Place[] = this.parent ? [this] : [];
		for (let place = this.parent; place?.parent; place = place.parent) trail.push(place);
		return trail.reverse();
	}

	get isRemoved(): boolean {
		return this.id < 0;
	}

	/** Whether it is part of a value that is new as a whole. */
	get isInsideNew(): boolean {
		for (let place = this.parent; place; place = place.parent)
			if (this.scene.marks.editOf(place.id)) return !place.isRemoved;
		return false;
	}

	get inList(): boolean {
		return this.parent?.document.kind(this.parent.node) === 'list';
	}

	/** The container that holds it in its own document. */
	get container(): Node {
		return this.isRemoved && !this.parent!.isRemoved
			? this.scene.marks.editOf(this.id)!.parent!.before
			: this.parent!.node;
	}

	/** Its position among its siblings in its own document. */
	get index(): number {
		if (!this.parent) return 0;
		return (this.#index ??= indexIn(this.document.children(this.container), this.node));
	}

	get key(): string | number {
		return this.inList ? this.index : this.document.key(this.node);
	}

	get scope(): Scope {
		return (this.#scope ??=
			this.parent?.scope.enter(this.document, this.node, this.inList ? this.index : -1) ?? this.scene.scope);
	}

	/** The fields that tell it from the other elements of its list. */
	get labelFields(): Field[] | undefined {
		if (!this.inList || this.document.kind(this.node) !== 'object') return undefined;
		const list = this.parent!.trail.map(place => `.${place.inList ? '*' : place.key}`).join('');
		return this.scene.labels.fieldsFor(this.document, this.container, list);
	}

	/** `[name=web]`, for an element that has a name. */
	get name(): string | undefined {
		return labelOf(this.document, this.node, this.labelFields);
	}

	/** `.items[name=web].phase` */
	get label(): string {
		return this.trail.reduce((label, place) => extendLabel(label, place.key, place.name), '');
	}

	/** Orders places as they are shown. All of a removed value has one position. */
	get position(): number {
		const top = this.trail.find(place => place.isRemoved);
		return top ? this.scene.marks.positionOf(top.id) : this.document.start(this.node);
	}

	/** Its children, with the removed ones where they used to be. */
	allChildren(): readonly Id[] {
		const children = this.document.children(this.node);
		if (this.isRemoved) return children.map(node => ~node);
		const inside = this.scene.marks.inside(this.id);
		if (!inside?.hasRemovals) return children;
		const merged: Id[] = [];
		let next = 0;
		for (const step of inside.steps) {
			if (step.after !== absent) continue;
			while (next < step.to) merged.push(children[next++]);
			merged.push(idOf(step));
		}

		return merged.concat(children.slice(next));
	}
}

/** Nodes ascend, but for a repeated key, which keeps its first place. */
export function indexIn(nodes: readonly Id[], node: Id): number {
	const guess = bisect(nodes.length, index => nodes[index] >= node);
	return nodes[guess] === node ? guess : nodes.indexOf(node);
}

/** The place of a node of the shown document, or undefined if a repeated key hides it. */
export function placeOfNode(scene: Scene, node: Node): Place | undefined {
	const {document} = scene;
	let place = Place.root(scene);
	while (place.node !== node) {
		const children = document.children(place.node);
		const holds = (child: Node) => child <= node && node < child + document.size(child);
		const guess = children[bisect(children.length, index => children[index] > node) - 1];
		const child = holds(guess) ? guess : children.find(holds);
		if (child === undefined) return undefined;
		place = place.child(child);
	}

	return place;
}
