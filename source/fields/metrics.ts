// Prometheus' metrics are read as one object, with each series as a key: `{"up{job=\"db\"}": 1}`.
import {groupBy} from '../base/group-by.js';
import {spread} from '../base/spread.js';
import type {Document} from '../document/document.js';

export type Series = {family: string; labels: Array<[name: string, value: string]>};

export function parseSeries(key: string): Series {
	const labels = Array.from(
		key.matchAll(/([\w.]+)\s*=\s*"((?:[^"\\]|\\.)*)"/g),
		([, name, value]): [string, string] => [name, value.replaceAll(/\\(["\\])/g, '$1')],
	);
	return {family: /^[^{\s]*/.exec(key)![0], labels};
}

/** Without the mark of the format, as after `--jq`, the keys show it. */
export function holdsMetrics(document: Document): boolean {
	if (document.root !== 0 || document.kind(0) !== 'object') return false;
	const sample = spread(document.children(0), 32);
	const isSeries = (node: number) =>
		document.kind(node) === 'number' && /^[\w:.]+(\{.*\})?( #\d+)?$/s.test(document.key(node));
	return sample.every(node => isSeries(node)) && sample.some(node => document.key(node).includes('="'));
}

/** The converter's note that the input is metrics. The notes after it are `counter NAME` and `gauge NAME`. */
export const metricsMark = '# metrics';

const maxSeriesCompared = 200;

/** The buckets, sums and counts of a histogram take turns, one set of labels after the other. */
const baseOf = ({family}: Series) => family.replace(/_(bucket|sum|count|created)$/, '');

/** The series of the same family that stand around this member of the root. */
export function familyAround(document: Document, index: number): Series[] {
	const members = document.children(0);
	const seriesAt = (at: number) => (members[at] === undefined ? undefined : parseSeries(document.key(members[at])));
	const family = [seriesAt(index)!];
	for (const direction of [-1, 1]) {
		for (let step = 1, next; step < maxSeriesCompared && (next = seriesAt(index + step * direction)); step++) {
			if (baseOf(next) !== baseOf(family[0])) break;
			if (next.family === family[0].family) family.push(next);
		}
	}

	return family;
}

/** The labels that tell a family's series apart, each with its longest value. Of a lone series, that is all of them. */
export function differingLabels(family: Series[]): Map<string, number> {
	const byName = groupBy(
		family.flatMap(({labels}) => labels),
		([name]) => name,
	);
	const values = [...byName].map(([name, labels]) => [name, labels.map(([, value]) => value)] as const);
	const differs = (all: string[]) => family.length === 1 || all.length < family.length || new Set(all).size > 1;
	return new Map(
		values.flatMap(([name, all]) => (differs(all) ? [[name, Math.max(...all.map(({length}) => length))]] : [])),
	);
}
