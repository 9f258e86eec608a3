// The model that the document pane draws from. The files of this folder build on each other:
//
//   DisplayedVersion  a document and its marks (marks.ts)
//   Item              one value in it, with its parents
//   RowList           the rows that folds and tables make of the items (row-list.ts)
//   Viewport          the rows that are on screen (viewport.ts), which the draw-*.ts files turn into text
import {bisect} from '../../base/bisect.js';
import type {Change} from '../../diff/change.js';
import {extendLabel, labelOf, type Labels} from '../../diff/labels.js';
import type {LeftOut} from '../../diff/columns.js';
import type {Scope} from '../../diff/scope.js';
import type {Step} from '../../diff/step.js';
import {absent, type Document, type Node} from '../../document/document.js';
import type {Field} from '../../fields/match-field.js';
import type {ListProfile} from '../../fields/list-profile.js';
import type {Path} from '../../fields/paths.js';
import {Place, type Profiles, type Terms} from '../../fields/profiles.js';
import type {Group} from '../../summary/summarize.js';
import type {Judged} from '../../summary/judge.js';
import type {TextRow} from '../../summary/text/reading.js';
import type {RecentChanges} from '../store/recent-changes.js';
import {idOf, type ItemId, type Marks} from './marks.js';

/** One version with its marks: all that the document pane can show, before any folding or scrolling. */
export type DisplayedVersion = {
	number: number;
	time: number;
	document: Document;
	isText: boolean;
	/** For text: how each line is read. */
	textRows?: ReadonlyArray<TextRow | undefined>;
	/** For text: the cells that are ignored or muted. */
	leftOut?: LeftOut;
	/** It was read from a table, so its columns keep their order. */
	isTableInput?: boolean;
	/** It was read from YAML, and is drawn so. */
	isYaml?: boolean;
	/** It is the output of a rerun, and has no marks. */
	isRun?: boolean;
	marks: Marks;
	/** For a text: what has changed in each line, by its index. Without it, lines are compared by their places. */
	lineChanges?: ReadonlyMap<number, ReadonlyArray<Judged>>;
	/** Where earlier changes keep their marks. `newest` is the last version with a real change. */
	recent?: {changes: RecentChanges; newest: number | undefined};
	/** The document is the body of a failed poll. */
	isFailureBody?: boolean;
	/** How the command failed that printed this version. */
	failure?: string;
	/** The milliseconds since the version that the marks compare with. */
	elapsed: number;
	/** A later poll has found no change, so rates are out of date. */
	hasUnchangedPollSince: boolean;
	scope: Scope;
	labels: Labels;
	profiles: Profiles;
	/** The rows of each long table that is sorted or matched. */
	rowOrders: ReadonlyMap<ItemId, readonly ItemId[]>;
	/** The jq filter that made `document` from `unfiltered`, and what is wrong with the one that is being typed. */
	filter?: string;
	unfiltered: Document;
	filterError?: string;
	/** For a past version: its log entries, rebuilt from its diff. */
	rebuiltLog?: {groups: Group[]; changes: Change[]};
};

/** A value of the displayed version, or a removed value of the one before, with a link to its parent. */
export class Item {
	static root(displayed: DisplayedVersion): Item {
		return new Item(displayed, undefined, 0);
	}

	readonly depth: number;
	readonly document: Document;
	readonly node: Node;

	#scope: Scope | undefined;
	#index: number | undefined;
	#genericPath: string | undefined;
	#pathKey: string | undefined;
	#label: string | undefined;
	#place: Place | undefined;
	#terms: Terms | undefined;

	private constructor(
		readonly displayed: DisplayedVersion,
		readonly parent: Item | undefined,
		readonly id: ItemId,
	) {
		this.depth = parent ? parent.depth + 1 : 0;
		this.document = id < 0 ? displayed.marks.comparison!.before : displayed.document;
		this.node = id < 0 ? ~id : id;
	}

	child(id: ItemId): Item {
		return new Item(this.displayed, this, id);
	}

	/** Its ancestors and itself, outermost first, without the root. */
	get lineage(): Item[] {
		const lineage: Item[] = this.parent ? [this] : [];
		for (let item = this.parent; item?.parent; item = item.parent) lineage.push(item);
		return lineage.reverse();
	}

	get isRemoved(): boolean {
		return this.id < 0;
	}

	/** Whether it is part of a value that is new as a whole. */
	get isInsideAdded(): boolean {
		for (let item = this.parent; item; item = item.parent)
			if (this.displayed.marks.editOf(item.id)) return !item.isRemoved;
		return false;
	}

	get inList(): boolean {
		return this.parent?.document.kind(this.parent.node) === 'list';
	}

	/** The container that holds it in its own document. */
	get container(): Node {
		return this.isRemoved && !this.parent!.isRemoved
			? this.displayed.marks.editOf(this.id)!.parent!.before
			: this.parent!.node;
	}

	/** Its position among its siblings in its own document. */
	get index(): number {
		if (!this.parent) return 0;
		return (this.#index ??= indexIn(this.document.children(this.container), this.node));
	}

	get key(): string | number {
		if (!this.parent) return '';
		return this.inList ? this.index : this.document.key(this.node);
	}

	get path(): Path {
		return this.lineage.map(({key}) => key);
	}

	/** Its path as one text, to remember it by. */
	get pathKey(): string {
		return (this.#pathKey ??= this.parent?.pathKeyOfChild(this.key) ?? '');
	}

	pathKeyOfChild(key: string | number): string {
		return `${this.pathKey}/${JSON.stringify(key)}`;
	}

	/** The same for all lists in the same spot of sibling records: `.items.*.ports`. */
	get genericPath(): string {
		return (this.#genericPath ??= this.parent ? `${this.parent.genericPath}.${this.inList ? '*' : this.key}` : '');
	}

	get scope(): Scope {
		return (this.#scope ??=
			this.parent?.scope.enter(this.document, this.node, this.inList ? this.index : -1) ?? this.displayed.scope);
	}

	get place(): Place {
		const {parent, document, node} = this;
		return (this.#place ??=
			parent?.place.enter(document, this.container, node, this.key) ?? Place.root(this.displayed.profiles, document));
	}

	/** How it is told to a person. */
	get terms(): Terms {
		return (this.#terms ??= this.place.termsOf(this.document, this.node));
	}

	/** What is known of the records in it. */
	get profile(): ListProfile {
		return this.displayed.profiles.ofList(this.document, this.node, this.place.pattern);
	}

	/** The same container in the version before, if something in it has changed. */
	get before(): {document: Document; node: Node} | undefined {
		const {marks} = this.displayed;
		const step = marks.inside(this.id)?.steps[0].parent;
		return step && {document: marks.comparison!.before, node: step.before};
	}

	/** The fields that tell it from the other elements of its list. */
	get labelFields(): Field[] | undefined {
		if (!this.inList || this.document.kind(this.node) !== 'object') return undefined;
		return this.displayed.labels.fieldsFor(this.document, this.container, this.parent!.genericPath);
	}

	/** `[name=web]`, for an element that has a name. */
	get name(): string | undefined {
		return labelOf(this.document, this.node, this.labelFields);
	}

	/** `.items[name=web].phase` */
	get label(): string {
		return (this.#label ??= this.parent ? extendLabel(this.parent.label, this.key, this.name) : '');
	}

	/** A number that orders items as they are shown. Everything inside a removed value has the same position. */
	get position(): number {
		const top = this.lineage.find(item => item.isRemoved);
		return top ? this.displayed.marks.positionOf(top.id) : this.document.start(this.node);
	}

	/** Its children, with the removed ones where they used to be. */
	allChildren(): readonly ItemId[] {
		const children = this.document.children(this.node);
		if (this.isRemoved) return children.map(node => ~node);
		const inside = this.displayed.marks.inside(this.id);
		if (!inside || this.displayed.marks.removals === 0 || !inside.steps.some(({after}) => after === absent))
			return children;
		const merged: ItemId[] = [];
		let next = 0;
		for (const step of inside.steps) {
			if (step.after !== absent) continue;
			while (next < step.to) merged.push(children[next++]);
			merged.push(idOf(step));
		}

		return merged.concat(children.slice(next));
	}
}

/**
 * Binary search, with a scan as fallback: a repeated key keeps its first position, which puts its node out of order.
 */
export function indexIn(nodes: readonly ItemId[], node: ItemId): number {
	const guess = bisect(nodes.length, index => nodes[index] >= node);
	return nodes[guess] === node ? guess : nodes.indexOf(node);
}

/** The item of a node of the shown document, or undefined if a repeated key hides it. */
export function itemOfNode(displayed: DisplayedVersion, node: Node, ancestor = Item.root(displayed)): Item | undefined {
	const {document} = displayed;
	let item = ancestor;
	while (item.node !== node) {
		const children = document.children(item.node);
		const holds = (child: Node) => child <= node && node < child + document.size(child);
		const guess = children[bisect(children.length, index => children[index] > node) - 1];
		const child = holds(guess) ? guess : children.find(holds);
		if (child === undefined) return undefined;
		item = item.child(child);
	}

	return item;
}

/** The item that a change is about. */
export function itemOfStep(displayed: DisplayedVersion, change: Step): Item {
	const ids = [];
	for (let step = change; step.parent; step = step.parent) ids.push(idOf(step));
	return ids.reduceRight((item, id) => item.child(id), Item.root(displayed));
}
