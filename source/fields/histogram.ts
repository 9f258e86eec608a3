// A histogram or a summary is several series that stand together and have the same labels:
//
//     wait_seconds_bucket{le="0.1"} 90     wait_seconds_bucket{le="+Inf"} 100     wait_seconds_sum 7     wait_seconds_count 100
import type {Document, Node} from '../document/document.js';
import {baseOf, parseSeries} from './metrics.js';

/** `histogram` is the same for all series of one. `bound` is a bucket's `le`, or a summary's `quantile`. */
export type Part = {histogram: string; kind: 'bucket' | 'quantile' | 'count' | 'other'; bound: number};

/** `value` is how many observations a bucket holds, or the value of a summary's quantile. */
export type Bound = {bound: number; value: number};

export type Histogram = {buckets: Bound[]; quantiles: Bound[]};

/** `sign` is set where the buckets only tell that it is below the first bound, or above the last. */
export type Estimate = {value: number; sign?: '<' | '>'};

const maxParts = 1000;

export function partOf(key: string): Part | undefined {
	if (!/_(bucket|sum|count|created)\b|quantile/.test(key)) return undefined;
	const {family, labels, repeat} = parseSeries(key);
	const boundName = family.endsWith('_bucket') ? 'le' : 'quantile';
	const bound = Number(labels.get(boundName)?.replace(/inf$/i, 'Infinity'));
	labels.delete(boundName);
	const isQuantile = boundName === 'quantile' && !Number.isNaN(bound);
	const histogram = JSON.stringify([isQuantile ? family : baseOf(family), repeat, ...labels]);
	if (!Number.isNaN(bound)) return {histogram, kind: isQuantile ? 'quantile' : 'bucket', bound};
	return baseOf(family) === family
		? undefined
		: {histogram, kind: family.endsWith('_count') ? 'count' : 'other', bound};
}

/** The parts of one histogram that stand around an index, and the index of the first. */
export function partsAround(
	index: number,
	keyAt: (index: number) => string | undefined,
): {from: number; parts: Part[]} {
	const partAt = (at: number) => partOf(keyAt(at) ?? '');
	const own = partAt(index);
	if (!own) return {from: index, parts: []};
	const [earlier, later] = [-1, 1].map(direction => {
		const parts: Part[] = [];
		while (parts.length < maxParts) {
			const part = partAt(index + (parts.length + 1) * direction);
			if (part?.histogram !== own.histogram) break;
			parts.push(part);
		}

		return parts;
	});
	return {from: index - earlier.length, parts: [...earlier.reverse(), own, ...later]};
}

/** The histogram that this member of the root belongs to. The root has only scalars, so its members are consecutive. */
export function histogramAt(document: Document, node: Node): Histogram {
	const isMember = (at: Node) => at > 0 && at < document.size(0) && document.isMember(at);
	const {from, parts} = partsAround(node, at => (isMember(at) ? document.key(at) : undefined));
	const boundsOf = (wanted: Part['kind']) =>
		parts
			.flatMap(({kind, bound}, at) => (kind === wanted ? {bound, value: Number(document.source(from + at))} : []))
			.sort((a, b) => a.bound - b.bound);
	return {buckets: boundsOf('bucket'), quantiles: boundsOf('quantile')};
}

/** The observations made since `earlier`. Undefined if there are none, or the histogram has started again. */
export function bucketsSince(buckets: Bound[], earlier: Bound[]): Bound[] | undefined {
	if (buckets.length !== earlier.length || buckets.some(({bound}, at) => bound !== earlier[at].bound)) return undefined;
	const added = buckets.map(({bound, value}, at) => ({bound, value: value - earlier[at].value}));
	return added.every(({value}) => value >= 0) && added.some(({value}) => value > 0) ? added : undefined;
}

/** Takes the observations to be spread evenly within a bucket. Each bucket includes those before it. */
export function estimateQuantile(buckets: Bound[], quantile: number): Estimate | undefined {
	const last = buckets.at(-1);
	const isCumulative = buckets.every(({value}, at) => value >= (at > 0 ? buckets[at - 1].value : 0));
	if (last?.bound !== Infinity || last.value === 0 || buckets.length < 2 || !isCumulative) return undefined;
	const rank = last.value * quantile;
	const index = buckets.findIndex(({value}) => value >= rank);
	const [lower, upper] = [buckets[index - 1], buckets[index]];
	if (index === 0 || lower.bound === -Infinity) return {value: upper.bound, sign: '<'};
	if (upper === last) return {value: lower.bound, sign: '>'};
	return {value: lower.bound + ((upper.bound - lower.bound) * (rank - lower.value)) / (upper.value - lower.value)};
}
