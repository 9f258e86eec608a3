// An address says which record a place belongs to, so that it can be found again in any other version.
import type {Path} from '../../diff/change.js';
import {readField, type Field} from '../../diff/fields.js';
import {similarity, traitsOf, type Traits} from '../../diff/fingerprint.js';
import {hashScalar, mix} from '../../diff/hash.js';
import {Scope} from '../../diff/scope.js';
import {absent, type Document, type Node} from '../../document/document.js';
import {idOf, type Id} from './marks.js';
import {Item, type DisplayedVersion} from './item.js';

type AddressPart = {
	/** Where it stood. The search starts there. */
	index: number;
	key?: string;
	identity?: {fields: Field[]; hash: number};
	traits?: Traits;
	isRemoved?: boolean;
};

export type Address = readonly AddressPart[];

/** If the address leads nowhere, `item` is as near as it gets. */
export type Found = {item: Item; isExact: boolean};

// How far an element with no identity is looked for.
const reach = 500;

const traitsAt = (document: Document, node: Node) => traitsOf(document, node, Scope.open, false);

function fieldHash(document: Document, node: Node, fields: Field[]): number | undefined {
	const values = fields.map(field => readField(document, node, field));
	return values.includes(absent)
		? undefined
		: values.reduce((hash, value) => mix(hash, hashScalar(document, value)), 0);
}

export function addressOf(target: Item): Address {
	return target.trail.map(item => {
		const {document, node, index, isRemoved, labelFields: fields} = item;
		if (!item.inList) return {index, key: document.key(node), isRemoved};
		const identity = fields && {fields, hash: fieldHash(document, node, fields)!};
		// A number in a list is known by its place alone.
		const hasContent = document.isContainer(node) || document.kind(node) === 'string';
		return {index, identity, traits: hasContent ? traitsAt(document, node) : undefined, isRemoved};
	});
}

/** The address of a change in the version that it belongs to. */
export function addressOfPath(path: Path, isRemoved: boolean): Address {
	return path.map((key, depth) => ({
		...(typeof key === 'string' ? {key, index: 0} : {index: key}),
		isRemoved: isRemoved && depth === path.length - 1,
	}));
}

const found = new WeakMap<DisplayedVersion, WeakMap<Address, Found>>();

export function find(displayed: DisplayedVersion, address: Address): Found {
	let known = found.get(displayed);
	if (!known) found.set(displayed, (known = new WeakMap()));
	let result = known.get(address);
	if (!result) known.set(address, (result = search(displayed, address)));
	return result;
}

function search(displayed: DisplayedVersion, address: Address): Found {
	let item = Item.root(displayed);
	let isExact = true;
	for (const segment of address) {
		const {document, node} = item;
		if (document.kind(node) !== (segment.key === undefined ? 'list' : 'object')) return {item, isExact: false};
		const id = findChild(item, segment);
		if (id !== undefined) {
			item = item.child(id);
			continue;
		}

		const children = document.children(node);
		if (children.length === 0) return {item, isExact: false};
		const nearest = mostSimilar(document, children, segment) ?? children[Math.min(segment.index, children.length - 1)];
		item = item.child(item.isRemoved ? ~nearest : nearest);
		isExact = false;
		if (segment.key !== undefined) break;
	}

	return {item, isExact};
}

function findChild(item: Item, segment: AddressPart): Id | undefined {
	const {document, displayed} = item;
	const {key, identity, traits, index} = segment;
	const matches = (within: Document, node: Node, at: number) => {
		if (key !== undefined) return within.key(node) === key;
		if (identity) return fieldHash(within, node, identity.fields) === identity.hash;
		return traits ? String(traitsAt(within, node)) === String(traits) : at === index;
	};

	const findRemoved = () => {
		const steps = displayed.marks.inside(item.id)?.steps ?? [];
		const step = steps.find(
			({after, before, from}) => after === absent && matches(displayed.marks.comparison!.before, before, from),
		);
		return step && idOf(step);
	};

	const findPresent = () => {
		const children = document.children(item.node);
		const most = key !== undefined || identity ? children.length : reach;
		for (const at of outward(index, children.length, most))
			if (matches(document, children[at], at)) return children[at];
		return undefined;
	};

	const signed = (node: Node | undefined) => (node !== undefined && item.isRemoved ? ~node : node);
	const id = segment.isRemoved ? (findRemoved() ?? signed(findPresent())) : (signed(findPresent()) ?? findRemoved());
	return id ?? (identity ? undefined : signed(mostSimilar(document, document.children(item.node), segment)));
}

function mostSimilar(document: Document, children: readonly Node[], {traits, index}: AddressPart): Node | undefined {
	let best: {node?: Node; likeness: number} = {likeness: 0.49};
	for (const at of traits ? outward(index, children.length, reach) : []) {
		const likeness = similarity(traits!, traitsAt(document, children[at]));
		if (likeness > best.likeness) best = {node: children[at], likeness};
	}

	return best.node;
}

/** The indexes below `length`, nearest to `start` first, up to `most` away. */
function* outward(start: number, length: number, most: number): Generator<number, void, void> {
	const middle = Math.min(start, length - 1);
	for (let distance = 0; distance <= most && distance < length; distance++) {
		if (middle + distance < length) yield middle + distance;
		if (distance > 0 && middle - distance >= 0) yield middle - distance;
	}
}
