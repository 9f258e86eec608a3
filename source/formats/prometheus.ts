// Prometheus' text format and OpenMetrics. `up{job="db"} 1 1700000000` becomes `{"up{job=\"db\"}": 1}`.
// Timestamps and exemplars are left out: they change on every scrape, whether or not the value does.
import {notesOfMetrics, type MetricType} from '../fields/format-notes.js';
import {metricWords} from '../fields/vocabulary.js';
import type {Converter, FormatMemory} from './converter.js';
import {syntaxFailure} from './errors.js';
import {fillTemplate, type SamplePlace, type Template} from './prometheus-template.js';
import {isBlankText, rejectOtherFormats, textOf} from './source-text.js';
import {decimalJson} from './values.js';

const format = 'Prometheus metrics';

const quoted = String.raw`"[^"\\\n]*(?:\\.[^"\\\n]*)*"`;
// A quoted name with no value is the name of the metric, as in `{"http.requests",code="200"}`.
const label = String.raw`(?:[a-zA-Z_][\w.]*[ \t]*=[ \t]*${quoted}|${quoted}(?:[ \t]*=[ \t]*${quoted})?)`;
const labels = String.raw`\{[ \t]*(?:${label}[ \t]*(?:,[ \t]*|(?=\})))*`;
const name = String.raw`[a-zA-Z_:][\w:.]*`;

const seriesPattern = new RegExp(String.raw`${name}(?:[ \t]*${labels}\}|(?=[ \t]+[^ \t{]|[ \t]*$))|${labels}\}`, 'y');
const validSeriesStart = new RegExp(String.raw`(?:${name}[ \t]*)?(?:${labels})?`, 'y');
const afterValue = new RegExp(String.raw`^(?:[ \t]+[+-]?\d[\d.]*(?:[eE][+-]?\d+)?)?(?:[ \t]+#[ \t]*\{.*)?$`, 's');
const valuePattern = /[ \t]*([^ \t]*)/y;
const jsonNumber = /^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?$/;

/** The last scrape that was read line by line, from whichever source. It saves time, and never alters a result. */
let template: (Template & {memory: FormatMemory}) | undefined;

export const convertPrometheus: Converter = bytes => {
	const text = textOf(bytes, format);
	if (isBlankText(text)) return {json: ''};
	rejectOtherFormats(text, format);

	const json = template && fillTemplate(template, text, numberJson);
	if (json !== undefined) return {json, memory: template!.memory};
	template = readScrape(text);
	return {json: template.json, memory: template.memory};
};

export function readScrape(text: string): Template & {memory: FormatMemory} {
	const members: string[] = [];
	const samples: SamplePlace[] = [];
	let jsonLength = 0;
	const counts = new Map<string, number>();
	let hasEnded = false;
	let start = 0;
	const fail = (column: number, reason: string) => {
		const indent = text.slice(start).search(/\S/);
		return syntaxFailure(format, {text, offset: start + indent + column}, reason);
	};

	for (let end; start < text.length; start = end + 1) {
		end = text.indexOf('\n', start);
		if (end === -1) end = text.length;
		const line = text.slice(start, end).trim();
		if (line === '# EOF') hasEnded = true;
		if (line === '' || line.startsWith('#')) continue;
		if (hasEnded) throw fail(0, 'a sample comes after `# EOF`');

		const {series, value} = readSample(line, fail);
		// Faulty exporters repeat a series, and OpenMetrics may give it at several times.
		const count = (counts.get(series) ?? 0) + 1;
		counts.set(series, count);
		const member = `${JSON.stringify(count === 1 ? series : `${series} #${count}`)}:${value}`;
		members.push(member);
		jsonLength += member.length + 1;
		const seriesEnd = text.indexOf(series[0], start) + series.length;
		samples.push({seriesEnd, nextLine: end + 1, valueStart: jsonLength - value.length, valueEnd: jsonLength});
	}

	return {text, samples, json: `{${members.join(',')}}`, memory: notesOfMetrics(unusualTypes(text))};
}

/** The metrics whose `# TYPE` is not what their name suggests. Each version of a recording stores these. */
function unusualTypes(text: string): Array<{family: string; type: MetricType}> {
	return Array.from(text.matchAll(/^# TYPE (\S+) (counter|gauge)$/gm))
		.filter(([, name, type]) => metricWords.counter.test(name) !== (type === 'counter'))
		.slice(0, 100)
		.map(([, family, type]) => ({family, type: type as MetricType}));
}

function readSample(line: string, fail: (column: number, reason: string) => Error): {series: string; value: string} {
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

function numberJson(text: string): string | undefined {
	if (jsonNumber.test(text)) return text;
	if (/^[+-]?nan$/i.test(text)) return 'NaN';
	if (/^[+-]?inf(inity)?$/i.test(text)) return text.startsWith('-') ? '-Infinity' : 'Infinity';
	return decimalJson(text);
}
