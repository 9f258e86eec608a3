// The lines of Prometheus' text format: a sample, such as `up{job="db"} 1 1700000000`, and `# TYPE up gauge`.
import type {MetricType} from '../fields/format-notes.js';
import {metricWords} from '../fields/vocabulary.js';
import {decimalJson} from './values.js';

const quoted = String.raw`"[^"\\\n]*(?:\\.[^"\\\n]*)*"`;
// A quoted name with no value is the name of the metric, as in `{"http.requests",code="200"}`.
const label = String.raw`(?:[a-zA-Z_][\w.]*[ \t]*=[ \t]*${quoted}|${quoted}(?:[ \t]*=[ \t]*${quoted})?)`;
const labels = String.raw`\{[ \t]*(?:${label}[ \t]*(?:,[ \t]*|(?=\})))*`;
const name = String.raw`[a-zA-Z_:][\w:.]*`;

const seriesPattern = new RegExp(String.raw`${name}(?:[ \t]*${labels}\}|(?=[ \t]+[^ \t{]|[ \t]*$))|${labels}\}`, 'y');
const validSeriesStart = new RegExp(String.raw`(?:${name}[ \t]*)?(?:${labels})?`, 'y');
const afterValue = new RegExp(String.raw`^(?:[ \t]+[+-]?\d[\d.]*(?:[eE][+-]?\d+)?)?(?:[ \t]+#[ \t]*\{.*)?$`, 's');
const valuePattern = /[ \t]*([^ \t]*)/y;
export const jsonNumber = /^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?$/;

/** The metrics whose `# TYPE` is not what their name suggests. Each version of a recording stores these. */
export function unusualTypes(text: string): Array<{family: string; type: MetricType}> {
	return Array.from(text.matchAll(/^# TYPE (\S+) (counter|gauge)$/gm))
		.filter(([, name, type]) => metricWords.counter.test(name) !== (type === 'counter'))
		.slice(0, 100)
		.map(([, family, type]) => ({family, type: type as MetricType}));
}

/** `fail` makes the error for what is wrong at a column of the line. */
export function readSample(
	line: string,
	fail: (column: number, reason: string) => Error,
): {series: string; value: string} {
	seriesPattern.lastIndex = 0;
	if (!seriesPattern.test(line)) {
		validSeriesStart.lastIndex = 0;
		const [valid] = validSeriesStart.exec(line)!;
		const expected = valid.includes('{') ? 'a label such as code="200", or }' : 'a metric name and a number';
		throw fail(valid.length, `expected ${expected}`);
	}

	const seriesEnd = (valuePattern.lastIndex = seriesPattern.lastIndex);
	const [, valueText] = valuePattern.exec(line)!;
	const valueEnd = valuePattern.lastIndex;
	const value = numberJson(valueText);
	if (value === undefined) throw fail(valueEnd - valueText.length, 'expected a number');
	if (valueEnd < line.length && !afterValue.test(line.slice(valueEnd)))
		throw fail(valueEnd + 1, 'expected a timestamp, an exemplar or the end of the line');
	return {series: line.slice(0, seriesEnd), value};
}

export function numberJson(text: string): string | undefined {
	if (jsonNumber.test(text)) return text;
	if (/^[+-]?nan$/i.test(text)) return 'NaN';
	if (/^[+-]?inf(inity)?$/i.test(text)) return text.startsWith('-') ? '-Infinity' : 'Infinity';
	return decimalJson(text);
}
