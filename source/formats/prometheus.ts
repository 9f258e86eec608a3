// Prometheus' text format and OpenMetrics. `up{job="db"} 1 1700000000` becomes `{"up{job=\"db\"}": 1}`.
// Timestamps and exemplars are left out: they change on every scrape, whether or not the value does.
import {carriageReturn} from '../document/bytes.js';
import {notesOfMetrics} from '../fields/format-notes.js';
import type {Converter} from './converter.js';
import {syntaxFailure} from './errors.js';
import {readSample, unusualTypes} from './prometheus-line.js';
import {isBlankText, rejectOtherFormats, textOf} from './source-text.js';

const format = 'Prometheus metrics';

export const convertPrometheus: Converter = bytes => {
	const text = textOf(bytes, format);
	if (isBlankText(text)) return {json: ''};
	rejectOtherFormats(text, format);

	const members: string[] = [];
	const places: number[] = [];
	// Offsets are in bytes, so these count what the characters before them take beyond one byte each.
	const isAscii = text.length === bytes.length;
	const extraBytes = (part: string) => (isAscii ? 0 : Buffer.byteLength(part) - part.length);
	let [extra, jsonLength] = [0, 0];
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
		const whole = text.slice(start, end);
		const [line, extraBefore] = [whole.trim(), extra];
		extra += extraBytes(whole);
		if (line === '# EOF') hasEnded = true;
		if (line === '' || line.startsWith('#')) continue;
		if (hasEnded) throw fail(0, 'a sample comes after `# EOF`');

		const {series, value} = readSample(line, fail);
		// Faulty exporters repeat a series, and OpenMetrics may give it at several times.
		const count = (counts.get(series) ?? 0) + 1;
		counts.set(series, count);
		const member = `${JSON.stringify(count === 1 ? series : `${series} #${count}`)}:${value}`;
		members.push(member);
		jsonLength += member.length + extraBytes(member) + 1;
		const lead = whole.slice(0, whole.indexOf(series[0]) + series.length);
		const seriesEnd = start + extraBefore + lead.length + extraBytes(lead);
		places.push(seriesEnd, end + extra + 1, jsonLength - value.length, jsonLength);
	}

	// The places are those in the text, which has lost any carriage returns.
	const fits = !bytes.includes(carriageReturn);
	const memory = notesOfMetrics(unusualTypes(text));
	return {json: `{${members.join(',')}}`, memory, places: fits ? Int32Array.from(places) : undefined};
};
