// Hashes of keys and scalars. They have 53 bits, so that each fits a JavaScript number. They only suggest which
// elements to compare: a collision can cause a poor pairing, but cannot hide a change.
import {backslash, dot, minus, quoteMark, zero} from '../document/bytes.js';
import type {Document, Node} from '../document/document.js';
import {canonicalNumber, plainLength} from '../document/numbers.js';
import {treeBranch} from '../fields/vocabulary.js';

const branchBytes = new Set([...'─|`'].map(character => Buffer.from(character)[0]));
const lowRange = 2 ** 32;
const highMask = 2 ** 21 - 1;

const join = (low: number, high: number) => (low >>> 0) + (high & highMask) * lowRange;

function scramble(value: number): number {
	const once = Math.imul(value ^ (value >>> 16), 0x7f_eb_35_2d);
	const twice = Math.imul(once ^ (once >>> 15), 0x84_6c_a6_8b);
	return twice ^ (twice >>> 16);
}

/** Combines two hashes. Swapping them gives a different result. */
export function mix(a: number, b: number): number {
	const low = scramble(scramble(a | 0) + (b | 0) + 1);
	return join(low, scramble(Math.imul((a / lowRange) | 0, 0x2c_1b_3c_6d) + ((b / lowRange) | 0) + (b | 0) + low));
}

/** Combines two hashes. Swapping them gives the same result. */
export function mixUnordered(a: number, b: number): number {
	return join((a | 0) + (b | 0), ((a / lowRange) | 0) + ((b / lowRange) | 0));
}

/** With `stopAtEscape`, gives -1 for bytes that hold a backslash. */
function hashBytes(bytes: Uint8Array, start: number, end: number, stopAtEscape: boolean): number {
	let low = 0x1c_9d_c5;
	let high = 0;
	for (let position = start; position < end; position++) {
		const byte = bytes[position];
		if (byte === backslash && stopAtEscape) return -1;
		low = Math.imul(low ^ byte, 0x01_00_01_93);
		high = (Math.imul(high, 0x2c_1b_3c_6d) + byte) | 0;
	}

	return join(scramble(low), scramble(high));
}

export function hashText(text: string): number {
	const bytes = Buffer.from(text);
	return hashBytes(bytes, 0, bytes.length, false);
}

export function hashKey(document: Document, member: Node): number {
	const end = document.keyEnd(member);
	const hash = hashBytes(document.bytes, document.keyStart(end), end, true);
	return hash < 0 ? hashText(`"${document.key(member)}"`) : hash;
}

/** A hash that is the same for every spelling of a scalar, such as `1.0` and `1`. */
export function hashScalar(document: Document, node: Node): number {
	const {bytes} = document;
	const start = document.start(node);
	const end = document.end(node);
	if (bytes[start] === quoteMark) {
		const hash = hashBytes(bytes, start, end, true);
		return hash < 0 ? hashText(`"${document.text(node)}"`) : hash;
	}

	return document.kind(node) === 'literal' || isCanonical(bytes, start, end)
		? hashBytes(bytes, start, end, false)
		: hashText(canonicalNumber(document.source(node)));
}

/** `└─sda1` and `├─sda1` name the same record. Undefined for a value that does not start with the branch of a tree. */
export function hashWithoutBranch(document: Document, node: Node): number | undefined {
	const {bytes} = document;
	const start = document.start(node);
	if (bytes[start] !== quoteMark || !branchBytes.has(bytes[start + 1])) return undefined;
	const text = document.text(node);
	return treeBranch.test(text) ? hashText(`"${text.replace(treeBranch, '')}"`) : undefined;
}

/**
 * Whether a number is surely spelled as `canonicalNumber` would spell it, so that its bytes can be hashed as they are.
 */
function isCanonical(bytes: Buffer, start: number, end: number): boolean {
	const endsInZero = bytes[end - 1] === zero;
	if (end - start > plainLength || (endsInZero && end - start === 2 && bytes[start] === minus)) return false;
	for (let position = start; position < end; position++) {
		const isLetter = bytes[position] > zero + 9;
		if (isLetter || (bytes[position] === dot && endsInZero)) return false;
	}

	return true;
}

/**
 * Gives each distinct hash a number, from 0 up, in the order they are first seen. It is a hash table with linear
 * probing, because a Map takes several times the memory and time.
 */
export class Numbering {
	size = 0;

	readonly #hashes: Float64Array;
	/** Each slot's number plus 1, so that 0 marks an empty slot. */
	readonly #numbers: Int32Array;

	constructor(capacity: number) {
		const slots = 2 ** Math.ceil(Math.log2(capacity * 1.5 + 2));
		this.#hashes = new Float64Array(slots);
		this.#numbers = new Int32Array(slots);
	}

	numberOf(hash: number): number {
		const slot = this.#slotOf(hash);
		if (this.#numbers[slot] === 0) {
			this.#hashes[slot] = hash;
			this.#numbers[slot] = ++this.size;
		}

		return this.#numbers[slot] - 1;
	}

	/** The hash's number, or -1 if it has none yet. */
	find(hash: number): number {
		return this.#numbers[this.#slotOf(hash)] - 1;
	}

	#slotOf(hash: number): number {
		const mask = this.#numbers.length - 1;
		let slot = hash & mask;
		while (this.#numbers[slot] > 0 && this.#hashes[slot] !== hash) slot = (slot + 1) & mask;
		return slot;
	}
}
