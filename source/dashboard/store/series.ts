// The values that numbers have had, for sparklines and charts.

/** A number's value from each time on, until the next. */
export type Series = {times: number[]; values: number[]};

const maxSeries = 20_000;
const maxPointsInAll = 400_000;
const maxPointsInOne = 600;
const minPointsInOne = 20;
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

/** Sets an entry. When the map is full, it lets go of the tenth that was set longest ago. */
export function setRecent<Value>(map: Map<string, Value>, key: string, value: Value, limit: number): void {
	map.delete(key);
	map.set(key, value);
	if (map.size <= limit) return;
	for (const old of [...map.keys()].slice(0, limit / 10)) map.delete(old);
}

/** Series by label. */
export class SeriesStore {
	readonly #series = new Map<string, Series>();

	get(label: string): Series | undefined {
		return this.#series.get(label);
	}

	add(label: string, time: number, value: number): void {
		let series = this.#series.get(label) ?? {times: [], values: []};
		series.times.push(time);
		series.values.push(value);
		const limit = Math.max(minPointsInOne, Math.min(maxPointsInOne, maxPointsInAll / Math.max(1, this.#series.size)));
		if (series.values.length > limit) series = thin(series);
		setRecent(this.#series, label, series, maxSeries);
	}

	delete(label: string): void {
		this.#series.delete(label);
	}
}
