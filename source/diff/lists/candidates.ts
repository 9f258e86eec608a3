// Proposes the pairings that `identity.ts` scores: one by position, and one for each field that might be the key.
import type {Work} from '../../base/slices.js';
import {spreadIndexes} from '../../base/spread.js';
import {previewOf, readValue} from '../../fields/match-field.js';
import {countValues} from './counts.js';
import {isLongGap} from './matching.js';
import {missing, type SampleColumn, type Sample} from './sample.js';

export type Pairing = {
	/** Undefined for the pairing by position. */
	column?: SampleColumn;
	/** For each sampled old record, the index of its new one, or -1. */
	partners: number[];
	/** Whether the pairing implies that records changed their order. */
	reorders: boolean;
};

const maxCandidates = 6;
// A field whose values repeat more than this cannot be the key.
const minDistinctShare = 0.5;
const minSerialNumberDigits = 4;
// Every candidate costs a pass over the list. In a long list, once a field pairs this share of the sample, fields with
// less than half its strength are skipped.
const minShareToSkipWeakFields = 0.6;

function pairingOf({matching, olds, unchanged}: Sample, column: SampleColumn | undefined, partners: number[]): Pairing {
	const pairs = [
		...olds.map((from, at) => [from, partners[at]]),
		...unchanged.map(from => [from, matching.before.partners[from]]),
	];
	const order = pairs.filter(([, to]) => to >= 0).sort((a, b) => a[0] - b[0]);
	const reorders = !matching.before.anyOrder && order.some(([, to], at) => at > 0 && to < order[at - 1][1]);
	return {column, partners, reorders};
}

/** Pairs the records whose value in the column is unique on both sides. */
export function* pairByColumn(sample: Sample, column: SampleColumn): Work<Pairing> {
	const {matching, olds, gap} = sample;
	const counts = yield* countValues(matching, {olds, news: gap.news}, (side, index) =>
		side.fieldHash(index, column.fields),
	);
	const partners = Array.from(counts.old.values, value =>
		counts.old.counts[value] === 1 && counts.new.counts[value] === 1 ? counts.new.lastAt[value] : -1,
	);
	// A value may be unique in a small sample of a long list, and still be common in all of it.
	const present = counts.new.counts.reduce((sum, count) => sum + count, 0);
	const distinct = counts.new.counts.reduce((sum, count) => sum + Math.min(1, count), 0);
	if (present > olds.length) column.distinctShare = Math.min(column.distinctShare, distinct / present);
	if (column.kind === 'number' && column.distinctShare === 1 && isSerialNumber(sample, column, partners))
		column.kind = 'text';
	return pairingOf(sample, column, partners);
}

/**
 * Whether a numeric column looks like a serial number, not a measurement: its values are long, and at least half of the
 * changed records kept theirs. It then counts as much as text does.
 */
function isSerialNumber(sample: Sample, {fields}: SampleColumn, partners: number[]): boolean {
	const {matching, olds} = sample;
	const {document, nodes} = matching.before;
	const changed = olds.filter((from, at) => partners[at] < 0 || !matching.sameSource(from, partners[at]));
	const edited = changed.filter(from => partners[olds.indexOf(from)] >= 0);
	const isLongNumber = (from: number) =>
		previewOf(document, readValue(document, nodes[from], fields[0])).length >= minSerialNumberDigits;
	return edited.length >= Math.max(1, changed.length / 2) && edited.every(isLongNumber);
}

type Ranking = {rank: (column: SampleColumn) => number; strengthOf: (column: SampleColumn) => number};

/** Returns the pairings to score. That of the likeliest key comes first, and the one by position last. */
export function* proposePairings(sample: Sample, {rank, strengthOf}: Ranking): Work<Pairing[]> {
	const {columns, rows, gap} = sample;
	const positions = spreadIndexes(gap.olds.length, rows.length).map(position => gap.news[position] ?? -1);
	const byPosition = pairingOf(sample, undefined, positions);
	const candidates = columns
		.filter(column => column.distinctShare > minDistinctShare)
		.sort((a, b) => rank(b) * b.distinctShare - rank(a) * a.distinctShare)
		.slice(0, maxCandidates);

	const pairings: Pairing[] = [];
	for (const column of candidates) {
		const at = columns.indexOf(column);
		const agreesWithColumn = ({partners}: Pairing) =>
			rows.every((row, index) => row[at] !== missing && sample.newRow(partners[index])?.[at] === row[at]);
		const outweighsColumn = ({column: leader, partners}: Pairing) =>
			strengthOf(leader!) > 2 * strengthOf(column) &&
			partners.filter(to => to >= 0).length >= rows.length * minShareToSkipWeakFields;
		if (isLongGap(gap) && pairings.some(outweighsColumn)) continue;
		// A column that agrees with an earlier pairing on the whole sample reuses it, which saves a pass over the list.
		const reusable = isLongGap(gap) ? [...pairings, byPosition].find(agreesWithColumn) : undefined;
		pairings.push(reusable ? {...reusable, column} : yield* pairByColumn(sample, column));
	}

	return [...pairings, byPosition];
}
