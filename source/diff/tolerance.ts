// `--tolerance`. A number is compared with its last reported value, and not with the previous poll's, so that many
// small steps still add up to a change.
import type {Work} from '../base/slices.js';
import type {Document, Node} from '../document/document.js';
import {magnitude, subtract, toDecimal} from '../document/numbers.js';
import {scan} from '../document/scan.js';

/** A number that drifted within the tolerance, and the value last reported for it. */
export type DriftedNumber = [node: Node, reported: string];

/** Uses exact decimals. In floating point, 0.4 - 0.1 would exceed a tolerance of 0.3. */
export function isWithinTolerance(reported: string, current: string, tolerance: string): boolean {
	const isRelative = tolerance.endsWith('%');
	const [from, to, allowed] = [reported, current, isRelative ? tolerance.slice(0, -1) : tolerance].map(toDecimal);
	if (!from || !to || !allowed) return false;
	const limit = isRelative
		? magnitude({digits: from.digits * allowed.digits, exponent: from.exponent + allowed.exponent - 2})
		: allowed;
	return subtract(magnitude(subtract(to, from)), limit).digits <= 0n;
}

/** A copy of the document in which each number that drifted within the tolerance has its last reported value. */
export function* asReported(document: Document, held: readonly DriftedNumber[]): Work<Document> {
	if (held.length === 0) return document;
	const pieces: Buffer[] = [];
	let position = 0;
	for (const [node, reported] of held.toSorted((a, b) => a[0] - b[0])) {
		pieces.push(document.bytes.subarray(position, document.start(node)), Buffer.from(reported));
		position = document.end(node);
		if (pieces.length % 4096 === 0) yield;
	}

	pieces.push(document.bytes.subarray(position));
	return yield* scan(Buffer.concat(pieces), {previous: document});
}
