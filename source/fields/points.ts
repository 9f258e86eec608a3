// A list of points in time: `[[1700000000, "0.5"], …]` from Prometheus, or `[[0.5, 1700000000], …]` from Graphite.
import {spread} from '../base/spread.js';
import type {Document, Node} from '../document/document.js';
import {isEpoch, timeOf} from './quantities.js';

/** Which element of each pair is the value, and whether the newest pair comes first. */
export type PointLayout = {valueAt: 0 | 1; isNewestFirst: boolean};

const sampleSize = 8;
const maxTextLength = 40;
const valuePattern = /^([-+]?(\d+\.?\d*(e[-+]?\d+)?|inf(inity)?)|nan|null)$/i;

export function pointLayoutOf(document: Document, list: Node): PointLayout | undefined {
	const isPair = (node: Node) =>
		document.kind(node) === 'list' && document.size(node) === 3 && !document.isContainer(node + 1);
	if (document.kind(list) !== 'list' || document.size(list) < 4 || !isPair(list + 1)) return undefined;
	const pairs = document.children(list);
	const sample = [...new Set([...spread(pairs, sampleSize), pairs.at(-1)!])];
	if (document.size(list) !== pairs.length * 3 + 1 || !sample.every(isPair)) return undefined;
	const textsAt = (at: number) => sample.map(pair => document.text(pair + 1 + at).slice(0, maxTextLength));
	for (const valueAt of [1, 0] as const) {
		const times = textsAt(1 - valueAt).map(text => timeOf(text)?.time ?? Number.NaN);
		const goes = (sign: number) => times.every((time, at) => (at === 0 ? time : (time - times[at - 1]) * sign) > 0);
		const values = textsAt(valueAt);
		// Two times that are close are a start and an end.
		const isSpan = values.every((text, at) => isEpoch(text) && timeOf(text)!.time >= times[at]);
		if (isSpan) return undefined;
		if ((goes(1) || goes(-1)) && values.every(text => valuePattern.test(text)))
			return {valueAt, isNewestFirst: !goes(1)};
	}

	return undefined;
}

export const holdsPoints = ({document, node}: {document: Document; node: Node}) =>
	pointLayoutOf(document, node) !== undefined;

/** A pair's value as it is spelled, without quotes. */
export const valueOfPoint = (document: Document, pair: Node, {valueAt}: PointLayout) =>
	document.text(document.children(pair).at(valueAt) ?? pair).slice(0, maxTextLength);
