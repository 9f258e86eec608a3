// An address finds the same value again in another version, so that the cursor and the folds stay with their records.
//
// A path cannot do that: `.items.2` is another record once one is inserted above it. So for each list on the way, an
// address holds the element's identifying fields (`name` is "web") and a fingerprint of its content. The index is only
// where the search starts, except for elements with neither, such as numbers.
import {similarity, traitsOf, type Traits} from '../../diff/fingerprint.js';
import {hashScalar, mix} from '../../diff/hash.js';
import {Scope} from '../../diff/scope.js';
import {absent, type Document, type Node} from '../../document/document.js';
import {readField, type Field} from '../../fields/match-field.js';
import type {Path} from '../../fields/paths.js';
import {Item, type DisplayedVersion} from './item.js';
import {idOf, type ItemId} from './marks.js';

type AddressPart = {
	/** Its index among its siblings. The search starts there. */
	index: number;
	key?: string;
	identity?: {fields: Field[]; hash: number};
	traits?: Traits;
	isRemoved?: boolean;
};

export type Address = readonly AddressPart[];

/** If the value no longer exists, `item` is the nearest one and `isExact` is false. */
export type AddressMatch = {item: Item; isExact: boolean};

// An element with no identifying fields is looked for at most this many indexes from where it was.
const maxSearchDistance = 500;
// Just under a half, so that an element with half of its content in common still matches.
const minSimilarity = 0.49;

const traitsAt = (document: Document, node: Node) => traitsOf(document, node, Scope.open, false);

function fieldHash(document: Document, node: Node, fields: Field[]): number | undefined {
	const values = fields.map(field => readField(document, node, field));
	return values.includes(absent)
		? undefined
		: values.reduce((hash, value) => mix(hash, hashScalar(document, value)), 0);
}

export function addressOf(target: Item): Address {
	return target.lineage.map(item => {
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

const lookups = new WeakMap<DisplayedVersion, WeakMap<Address, AddressMatch>>();

export function findByAddress(displayed: DisplayedVersion, address: Address): AddressMatch {
	let known = lookups.get(displayed);
	if (!known) lookups.set(displayed, (known = new WeakMap()));
	let result = known.get(address);
	if (!result) known.set(address, (result = search(displayed, address)));
	return result;
}

function search(displayed: DisplayedVersion, address: Address): AddressMatch {
	let item = Item.root(displayed);
	let isExact = true;
	for (const part of address) {
		const {document, node} = item;
		if (document.kind(node) !== (part.key === undefined ? 'list' : 'object')) return {item, isExact: false};
		const id = findChild(item, part);
		if (id !== undefined) {
			item = item.child(id);
			continue;
		}

		const children = document.children(node);
		if (children.length === 0) return {item, isExact: false};
		const nearest = mostSimilar(document, children, part) ?? children[Math.min(part.index, children.length - 1)];
		item = item.child(item.isRemoved ? ~nearest : nearest);
		isExact = false;
		if (part.key !== undefined) break;
	}

	return {item, isExact};
}

function findChild(item: Item, part: AddressPart): ItemId | undefined {
	const {document, displayed} = item;
	const {key, identity, traits, index} = part;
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
		const maxDistance = key === undefined ? (identity ? children.length : maxSearchDistance) : 0;
		for (const at of outward(index, children.length, maxDistance))
			if (matches(document, children[at], at)) return children[at];
		const member = key === undefined ? absent : document.member(item.node, key);
		return member === absent ? undefined : member;
	};

	const toItemId = (node: Node | undefined) => (node !== undefined && item.isRemoved ? ~node : node);
	const id = part.isRemoved ? (findRemoved() ?? toItemId(findPresent())) : (toItemId(findPresent()) ?? findRemoved());
	return id ?? (identity ? undefined : toItemId(mostSimilar(document, document.children(item.node), part)));
}

function mostSimilar(document: Document, children: readonly Node[], {traits, index}: AddressPart): Node | undefined {
	let best: {node?: Node; score: number} = {score: minSimilarity};
	for (const at of traits ? outward(index, children.length, maxSearchDistance) : []) {
		const score = similarity(traits!, traitsAt(document, children[at]));
		if (score > best.score) best = {node: children[at], score};
	}

	return best.node;
}

/** The indexes below `length`, nearest to `start` first, up to `maxDistance` away. */
function* outward(start: number, length: number, maxDistance: number): Generator<number, void, void> {
	const middle = Math.min(start, length - 1);
	for (let distance = 0; distance <= maxDistance && distance < length; distance++) {
		if (middle + distance < length) yield middle + distance;
		if (distance > 0 && middle - distance >= 0) yield middle - distance;
	}
}
