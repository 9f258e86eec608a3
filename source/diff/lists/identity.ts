// Finds the key of a list: the field that says which old record is which new one. One function decides, `scorePair`.
//
// Each field has a strength: the weight of its kind, less the more its values repeat. Two records score for the fields
// that they share, and lose for those in which they differ. Every field that might be the key proposes a pairing, and
// so does plain position. The pairing with the highest total wins.
//
//     before                          after
//     tail   gate   status            tail   gate   status
//     N1     A7     boarding          N2     B2     boarding
//     N2     B2     delayed           N3     A7     delayed
//
// `tail` and `gate` are text, of strength 1.05. `status` is a state: 0.25 if it is shared, and half of that if not.
//
//     by tail      N2 is N2    1.1 + (1.05 + 0.7 × 1.05) − 0.125    = 2.76
//     by gate      N2 is N2    2.76, as above
//                  N1 is N3    1.1 + 1.05 − (1.05 + 0.7 × 0.125)    = 1.01; less 1.7 for the new order, 2.07 in all
//     by position  each pair   1.1 + 0.25 − (1.05 + 0.7 × 1.05)     is below 0, and counts as 0
//
// So `tail` is the key: N1 left, N3 came, and N2's status changed. Records that the key leaves over may still be paired
// by their content, if they score above 0. The tables and accuracy tests in test/diff show what the main weights are for.
import type {Work} from '../../work/slices.js';
import type {FieldKind} from '../field-kinds.js';
import type {Field} from '../fields.js';
import {pairByColumn, proposePairings, type Pairing} from './candidates.js';
import {findComposite} from './composite.js';
import type {Gap, Matching} from './matching.js';
import {missing, readRow, Sample, type Column, type Row} from './sample.js';

export type ColumnKind = FieldKind | 'provenKey' | 'rowNumber';

const kindWeights: Record<ColumnKind, number> = {
	id: 5,
	name: 2.4,
	/** On an earlier poll it stayed while its rivals changed. */
	provenKey: 2.4,
	reference: 1.6,
	/** An id that counts up with the position, from the same start in both lists. It may be a real id, or stay behind when records move. */
	rowNumber: 1.45,
	place: 1.35,
	time: 0.9,
	/** A list, such as the points of a line on a map, counts as text. */
	text: 1.05,
	number: 0.3,
	measure: 0.25,
	state: 0.25,
	clock: 0.25,
};

const weights = {
	/** For any pair, since one edit is a simpler story than a removal and an addition. */
	pair: 1.1,
	/** Against a pairing that changes the order of the list. */
	reorder: 1.7,
	/**
	 * How much the second strongest field counts. A third adds nothing: fields often change together, as a status does
	 * in three languages, and are then one piece of evidence.
	 */
	secondField: 0.7,
	/** What a change costs in a field that changes in every record, as a share of its strength. */
	routineChange: 0.5,
	/** Strength falls by this power of the share of distinct values. */
	repeatedValues: 3,
};

function strengthOf({kind, distinctShare}: Column): number {
	return kindWeights[kind] * distinctShare ** weights.repeatedValues;
}

/** For each column: what it is worth when two records agree in it, and what it costs when they do not. */
type Stakes = {gains: number[]; costs: number[]};

/** Above 0, the two are more likely one record than two. */
function scorePair(old: Row, fresh: Row, {gains, costs}: Stakes): number {
	const shared = new Evidence();
	const differing = new Evidence();
	for (let column = 0; column < gains.length; column++) {
		if (old[column] === missing || fresh[column] === missing) continue;
		if (old[column] === fresh[column]) shared.add(gains[column]);
		else differing.add(costs[column]);
	}

	return weights.pair + shared.total - differing.total;
}

class Evidence {
	#first = 0;
	#second = 0;

	get total(): number {
		return this.#first + weights.secondField * this.#second;
	}

	add(strength: number): void {
		this.#second = Math.max(this.#second, Math.min(this.#first, strength));
		this.#first = Math.max(this.#first, strength);
	}
}

/** A change costs a field's full strength if the field lasts in at least half as many records as the steadiest one. */
function stakesOf(sample: Sample, pairings: Pairing[]): Stakes {
	const gains = sample.columns.map(strengthOf);
	const lasting = sample.columns.map((_, column) => {
		const lasts = (row: Row, at: number) =>
			row[column] !== missing && pairings.some(({partners}) => sample.newRow(partners[at])?.[column] === row[column]);
		return sample.unchanged.length + sample.rows.filter(lasts).length;
	});
	const steadiest = Math.max(1, ...lasting.filter((_, column) => gains[column] > kindWeights.number));
	const costs = gains.map((gain, column) => {
		// To change is what numbers and states do.
		const steadiness = gain > kindWeights.number ? Math.min(1, (2 * lasting[column]) / steadiest) : 0;
		return gain * (weights.routineChange + (1 - weights.routineChange) * steadiness);
	});
	return {gains, costs};
}

function scorePairing({partners, reorders}: Pairing, sample: Sample, stakes: Stakes): number {
	const total = sample.rows.reduce((sum, row, at) => {
		const partner = sample.newRow(partners[at]);
		return partner ? sum + Math.max(0, scorePair(row, partner, stakes)) : sum;
	}, 0);
	return total - (reorders ? weights.reorder : 0);
}

/** Judges the records that the key leaves over. */
export type Judge = {
	rowOf: (side: 'before' | 'after', index: number) => Row;
	areOneRecord: (old: Row, fresh: Row, hasMoved: boolean) => boolean;
};

export type Identity = {
	/** Undefined if position is the best guide. */
	key?: Field[];
	/** No other field did as well, so the key is worth remembering. */
	isProven: boolean;
	/** The key is so strong that a record whose value has no match is new or gone, and need not be judged. */
	isDecisive: boolean;
	judge: Judge;
};

const tie = 1e-9;

/** `provenKey` is the key that earlier polls have proven for this list. */
export function* detectIdentity(matching: Matching, gap: Gap, provenKey: Field | undefined): Work<Identity> {
	const sample = new Sample(matching, gap, provenKey);
	// On a tie the earlier one wins. An id is first in line even while it looks like a row number.
	const rank = ({kind}: Column) => kindWeights[kind === 'rowNumber' ? 'id' : kind];
	const pairings = yield* proposePairings(sample, {rank, strengthOf});
	let ranking = rankPairings(sample, pairings);

	const [leader] = ranking;
	const isConvincing = leader.score >= sample.rows.length * (weights.pair + kindWeights.text / 2);
	if (!isConvincing && !(leader.column && strengthOf(leader.column) >= kindWeights.name)) {
		const composite = yield* findComposite(sample);
		if (composite) ranking = rankPairings(sample, [...pairings, yield* pairByColumn(sample, composite)]);
	}

	const [winner, ...losers] = ranking;
	const {column} = winner;
	const rivalScore = losers.find(loser => loser.column)?.score ?? 0;
	const isProven = column !== undefined && rank(column) > kindWeights.number && winner.score > rivalScore + tie;
	if (isProven && rank(column) < kindWeights.provenKey) column.kind = 'provenKey';
	const stakes = stakesOf(sample, ranking);
	const reorder = matching.before.anyOrder ? 0 : weights.reorder;
	return {
		key: column?.fields,
		isProven,
		isDecisive: column !== undefined && strengthOf(column) >= kindWeights.name,
		judge: {
			rowOf: (side, index) => readRow(matching[side], index, sample.columns),
			areOneRecord: (old, fresh, hasMoved) => scorePair(old, fresh, stakes) > (hasMoved ? reorder : 0),
		},
	};
}

type Scored = Pairing & {score: number};

/** The best first. */
function rankPairings(sample: Sample, pairings: Pairing[]): Scored[] {
	const stakes = stakesOf(sample, pairings);
	const scored = pairings.map(pairing => ({...pairing, score: scorePairing(pairing, sample, stakes)}));
	return scored.sort((a, b) => (Math.abs(a.score - b.score) < tie ? 0 : b.score - a.score));
}
