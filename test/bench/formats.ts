// Each input format against the same data as JSON, through the built program. CPU time counts the worker thread too,
// and suffers less from a busy machine than the clock does.
import {statSync, writeFileSync} from 'node:fs';
import {join} from 'node:path';
import {cpuTimeOfRun, folder, median, recordOf, report} from './measure.js';

const rowsOf = count =>
	Array.from({length: count}, (_, index) => {
		const {id, name, status, node, started, cpu} = recordOf(index + 1);
		return {id, name, phase: status.phase, restarts: index % 5, node, started, cpu};
	});

const lines = texts => `${texts.join('\n')}\n`;
const cellsOf = rows => [Object.keys(rows[0]), ...rows.map(row => Object.values(row))];
const membersOf = (row, write) => Object.entries(row).map(([key, value]) => write(key, value));
const aligned = (rows, widths) =>
	lines(cellsOf(rows).map(cells => cells.map((cell, index) => String(cell).padEnd(widths[index])).join(' ')));

/** Each gives the text in its format, and the same data for JSON. */
const cases = {
	toml: rows => [
		lines(rows.flatMap(row => ['[[row]]', ...membersOf(row, (key, value) => `${key} = ${JSON.stringify(value)}`)])),
		{row: rows},
	],
	xml: rows => [
		`<all>\n${lines(rows.map(row => `<row>${membersOf(row, (key, value) => `<${key}>${value}</${key}>`).join('')}</row>`))}</all>`,
		{all: {row: rows}},
	],
	csv: rows => [lines(cellsOf(rows).map(cells => cells.join(','))), rows],
	'csv, quoted': rows => [lines(cellsOf(rows).map(cells => `"${cells.join('","')}"\r`)), rows],
	tsv: rows => [lines(cellsOf(rows).map(cells => cells.join('\t'))), rows],
	table: rows => [aligned(rows, [8, 14, 9, 10, 9, 26, 0]), rows],
	'table, overflowing': rows => [aligned(rows, [8, 14, 9, 10, 9, 20, 0]), rows],
	prometheus(rows) {
		const samples = rows.flatMap(({name, node, restarts, cpu}) =>
			membersOf({restarts, cpu}, (key, value) => [`service_${key}{name="${name}",node="${node}"}`, value]),
		);
		return [lines(samples.map(sample => sample.join(' '))), Object.fromEntries(samples)];
	},
};

/** Reads the file as a first poll and prints nothing. */
function cpuTime(format, file) {
	return cpuTimeOfRun(['--once', '-I', '--input', format, 'file', file]);
}

const [file, jsonFile] = [join(folder, 'input'), join(folder, 'input.json')];
const results = Object.entries(cases).map(([name, write]) => {
	const [small, large] = [10_000, 100_000].map(count => {
		const [text, data] = write(rowsOf(count));
		writeFileSync(file, text);
		writeFileSync(jsonFile, JSON.stringify(data));
		// In turns, so that a busy moment falls on both alike.
		const runs = Array.from({length: 5}, () => [cpuTime(name.split(',')[0], file), cpuTime('json', jsonFile)]);
		const [own, json] = [0, 1].map(side => median(runs.map(run => run[side])));
		return {own, ratio: own / json};
	});
	return [name, statSync(file).size / 1e6, small.own, small.ratio, large.own, large.ratio, large.own / small.own];
});

report(
	'Input formats, in milliseconds of CPU',
	['Format', 'MB at 100,000', '10,000 records', '÷ JSON', '100,000 records', '÷ JSON', 'Ten times the input'],
	results,
);
