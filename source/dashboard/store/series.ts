// The values that numbers have had, for sparklines and charts.
import {createLru, weightOfKey} from '../../base/lru.js';

/** The history of one number: it had `values[i]` from `times[i]` until the next time. */
export type Series = {times: number[]; values: number[]};

const maxSeries = 20_000;
const maxTotalPoints = 400_000;
const maxPointsPerSeries = 600;
const minPointsPerSeries = 20;
/** So many points count as much as one more series. */
const pointsPerWeight = 64;
// The newest points are never thinned, since sparklines show them one by one.
export const recentPoints = 10;

/** Halves the older points. Of each four it keeps the lowest and the highest, so that no peak is lost. */
function thin({times, values}: Series): Series {
	const kept = [0];
	let at = 1;
	for (; at + 4 <= values.length - recentPoints; at += 4) {
		const four = [at, at + 1, at + 2, at + 3].sort((a, b) => values[a] - values[b]);
		kept.push(Math.min(four[0], four[3]), Math.max(four[0], four[3]));
	}

	for (; at < values.length; at++) kept.push(at);
	return {times: kept.map(index => times[index]), values: kept.map(index => values[index])};
}

/** The series of each label. When it is full, the series that was updated longest ago is dropped. */
export class SeriesStore {
	readonly #series = createLru<Series>(
		maxSeries,
		({values}, label) => weightOfKey(label) + Math.floor(values.length / pointsPerWeight),
	);

	get(label: string): Series | undefined {
		return this.#series.peek(label);
	}

	add(label: string, time: number, value: number): void {
		const known = this.#series.get(label);
		const series = known ?? {times: [], values: []};
		series.times.push(time);
		const length = series.values.push(value);
		const fairShare = maxTotalPoints / Math.max(1, this.#series.size);
		const limit = Math.max(minPointsPerSeries, Math.min(maxPointsPerSeries, fairShare));
		// The cache works out a size only for a new object.
		if (length > limit) this.#series.set(label, thin(series));
		else if (!known || length % pointsPerWeight === 0) this.#series.set(label, {...series});
	}
}
