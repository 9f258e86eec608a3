// Prometheus' metrics are read as one object, with each series as a key: `{"up{job=\"db\"}": 1}`.
import {withCache} from '../base/lru.js';
import {spread} from '../base/spread.js';
import type {Document} from '../document/document.js';

/** `repeat` is `#2` for a series that the exporter gave a second time, and otherwise empty. */
export type Series = {family: string; labels: Map<string, string>; repeat: string};

const quoted = String.raw`"((?:[^"\\]|\\.)*)"`;
const labelPattern = new RegExp(String.raw`(?:([\w.]+)|${quoted})(?:\s*=\s*${quoted})?`, 'g');

const unescaped = (text: string) => (text.includes('\\') ? text.replaceAll(/\\(["\\])/g, '$1') : text);

/** Names may be in quotes, and the family's then stands among the labels: `{"my.total","a.b"="x"}`. */
export function parseSeries(key: string): Series {
	const series = {family: /^[^{\s]*/.exec(key)![0], labels: new Map<string, string>(), repeat: ''};
	if (!key.endsWith('}')) series.repeat = / (#\d+)$/.exec(key)?.[1] ?? '';
	for (const match of key.slice(series.family.length).matchAll(labelPattern)) {
		const [, plainName, quotedName, value] = match as Array<string | undefined>;
		const name = plainName ?? unescaped(quotedName!);
		if (value !== undefined) series.labels.set(name, unescaped(value));
		else if (!plainName) series.family ||= name;
	}

	return series;
}

/** Without the mark of the format, as after `--jq`, the keys show it. */
export function holdsMetrics(document: Document): boolean {
	if (document.root !== 0 || document.kind(0) !== 'object') return false;
	const sample = spread(document.children(0), 32);
	const isSeries = (node: number) =>
		document.kind(node) === 'number' && /^([\w:.]+(\{.*\})?|\{".*"\})( #\d+)?$/s.test(document.key(node));
	return sample.every(node => isSeries(node)) && sample.some(node => document.key(node).includes('="'));
}

/** The name that the buckets, the sum and the count of a histogram share. */
export const baseOf = (family: string) => family.replace(/_(bucket|sum|count|created)$/, '');

/** Whether the terms are those of a series of metrics. Only metrics say whether a value is a counter. */
export const isMetric = (terms: {isCounter?: boolean} | undefined) => terms?.isCounter !== undefined;

/** `up` for the series that is told as `up job=db`. */
export const familyOfRecord = withCache(8000, record => record.split(' ', 1)[0]);
