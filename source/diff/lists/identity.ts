// Finds the key of a list: the field that says which old record is which new one. One function decides, `scorePair`.
//
// Each field has a strength: the weight of its kind, reduced if its values repeat. A pair of records gains points for
// the fields that are equal, and loses points for those that differ. The list is paired once by each field that might
// be the key, and once by position. The pairing with the highest total wins.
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
import type {Work} from '../../base/slices.js';
import type {Field} from '../../fields/match-field.js';
import {pairByColumn, proposePairings, type Pairing} from './candidates.js';
import {findComposite} from './composite.js';
import type {Gap, Matching} from './matching.js';
import {missing, readRow, Sample, type ColumnKind, type SampleColumn, type SampleRow} from './sample.js';

const kindWeights: Record<ColumnKind, number> = {
	id: 5,
	name: 2.4,
	/** On an earlier poll it scored better as the key than every other field. */
	provenKey: 2.4,
	reference: 1.6,
	/**
	 * An id that counts up with the position, from the same start in both lists. It may be a real id, or only number the
	 * rows.
	 */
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
	/** A bonus for any pair, because one edit is easier to read than a removal and an addition. */
	pair: 1.1,
	/** A penalty for a pairing that changes the order of the list. */
	reorder: 1.7,
	/**
	 * How much the second strongest field counts. A third adds nothing: fields often change together, as a status does
	 * in three languages, and are then one piece of evidence.
	 */
	secondField: 0.7,
	/** What a change costs in a field that changes in every record, as a share of its strength. */
	routineChange: 0.5,
	/** A field's strength is multiplied by its share of distinct values, raised to this power. */
	repeatedValues: 3,
};

function strengthOf({kind, distinctShare}: SampleColumn): number {
	return kindWeights[kind] * distinctShare ** weights.repeatedValues;
}

const isStrongKey = (column: SampleColumn | undefined) =>
	column !== undefined && strengthOf(column) >= kindWeights.name;

/** For each column: what it is worth when two records agree in it, and what it costs when they do not. */
type ColumnScores = {gains: number[]; costs: number[]};

/** Above 0, the old and the new row are more likely the same record than two different ones. */
function scorePair(old: SampleRow, fresh: SampleRow, {gains, costs}: ColumnScores): number {
	const shared = new Evidence();
	const differing = new Evidence();
	for (let column = 0; column < gains.length; column++) {
		if (old[column] === missing || fresh[column] === missing) continue;
		if (old[column] === fresh[column]) shared.add(gains[column]);
		else differing.add(costs[column]);
	}

	return weights.pair + shared.total - differing.total;
}

/** Adds up the strengths of fields. Only the two strongest count. */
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

/**
 * A difference costs a field's full strength if the field keeps its value in at least half as many records as the
 * steadiest field does. The more often it changes, the less it costs.
 */
function columnScoresOf(sample: Sample, pairings: Pairing[]): ColumnScores {
	const gains = sample.columns.map(strengthOf);
	const keptCounts = sample.columns.map((_, column) => {
		const keepsValue = (row: SampleRow, at: number) =>
			row[column] !== missing && pairings.some(({partners}) => sample.newRow(partners[at])?.[column] === row[column]);
		return sample.unchanged.length + sample.rows.filter(keepsValue).length;
	});
	const steadiest = Math.max(1, ...keptCounts.filter((_, column) => gains[column] > kindWeights.number));
	const costs = gains.map((gain, column) => {
		// Numbers and states are expected to change, so a difference in them always has the lowest cost.
		const steadiness = gain > kindWeights.number ? Math.min(1, (2 * keptCounts[column]) / steadiest) : 0;
		return gain * (weights.routineChange + (1 - weights.routineChange) * steadiness);
	});
	return {gains, costs};
}

function scorePairing({partners, reorders}: Pairing, sample: Sample, columnScores: ColumnScores): number {
	const total = sample.rows.reduce((sum, row, at) => {
		const partner = sample.newRow(partners[at]);
		return partner ? sum + Math.max(0, scorePair(row, partner, columnScores)) : sum;
	}, 0);
	return total - (reorders ? weights.reorder : 0);
}

/** Decides whether two records that the key did not pair are the same record. */
export type RecordJudge = {
	rowOf: (side: 'before' | 'after', index: number) => SampleRow;
	isSameRecord: (old: SampleRow, fresh: SampleRow, hasMoved: boolean) => boolean;
};

export type ListIdentity = {
	/** Undefined if pairing by position scored best. */
	key?: Field[];
	/** No other field did as well, so the key is worth remembering. */
	isProven: boolean;
	/**
	 * The key is so strong that a record whose value has no match was added or removed, whatever its other fields say.
	 */
	isDecisive: boolean;
	judge: RecordJudge;
};

// Scores closer than this differ only by rounding.
const scoreEpsilon = 1e-9;

/** `provenKey` is the key that earlier polls have proven for this list. */
export function* detectIdentity(matching: Matching, gap: Gap, provenKey: Field | undefined): Work<ListIdentity> {
	const sample = new Sample(matching, gap, provenKey);
	// Of pairings with equal scores, the earlier one wins. An id is tried first even if it looks like a row number.
	const rank = ({kind}: SampleColumn) => kindWeights[kind === 'rowNumber' ? 'id' : kind];
	const pairings = yield* proposePairings(sample, {rank, strengthOf});
	let ranking = rankPairings(sample, pairings);

	const [leader] = ranking;
	const isConvincing = leader.score >= sample.rows.length * (weights.pair + kindWeights.text / 2);
	if (!isConvincing && !isStrongKey(leader.column)) {
		const composite = yield* findComposite(sample);
		if (composite) ranking = rankPairings(sample, [...pairings, yield* pairByColumn(sample, composite)]);
	}

	const [winner, ...losers] = ranking;
	const {column} = winner;
	const runnerUpScore = losers.find(loser => loser.column)?.score ?? 0;
	const isProven =
		column !== undefined && rank(column) > kindWeights.number && winner.score > runnerUpScore + scoreEpsilon;
	if (isProven && rank(column) < kindWeights.provenKey) column.kind = 'provenKey';
	const columnScores = columnScoresOf(sample, ranking);
	const reorder = matching.before.anyOrder ? 0 : weights.reorder;
	return {
		key: column?.fields,
		isProven,
		isDecisive: isStrongKey(column),
		judge: {
			rowOf: (side, index) => readRow(matching[side], index, sample.columns),
			isSameRecord: (old, fresh, hasMoved) => scorePair(old, fresh, columnScores) > (hasMoved ? reorder : 0),
		},
	};
}

type ScoredPairing = Pairing & {score: number};

/** Scores the pairings, and sorts them with the best first. */
function rankPairings(sample: Sample, pairings: Pairing[]): ScoredPairing[] {
	const columnScores = columnScoresOf(sample, pairings);
	const scored = pairings.map(pairing => ({...pairing, score: scorePairing(pairing, sample, columnScores)}));
	return scored.sort((a, b) => (Math.abs(a.score - b.score) < scoreEpsilon ? 0 : b.score - a.score));
}
