// Finds a table's columns. The hard part is one space between two words of the header: `CONTAINER ID` is one column,
// and `%CPU %MEM` is two. The rows below decide, and the answer is kept for as long as the header has the same words.
import type {FormatMemory} from './converter.js';
import {wordsOf, type Extent, type Measure, type Word} from './table-words.js';

// Two-word column names whose values are often too short, or too much like two columns, to decide from.
const knownNames = new Set([
	'access modes',
	'app version',
	'block i/o',
	'container id',
	'cpu %',
	'created at',
	'foreign address',
	'image id',
	'last schedule',
	'last seen',
	'local address',
	'local address:port',
	'mem %',
	'mounted on',
	'net i/o',
	'node selector',
	'nominated node',
	'peer address:port',
	'pid/program name',
	'readiness gates',
	'reclaim policy',
]);

const sampleSize = 200;

function headerWords(header: string, measure?: Measure): Word[] {
	return wordsOf(header, measure).flatMap(word => {
		// Some versions of `ss` print no space before their last column.
		if (header.slice(word.from, word.to) !== 'Address:PortProcess') return [word];
		const [end, to] = [word.end - 'Process'.length, word.to - 'Process'.length];
		return [
			{...word, end, to},
			{...word, start: end, from: to},
		];
	});
}

/** Whether these are the names of the header's columns. */
export function fitsHeader(names: FormatMemory, header: string): boolean {
	const texts = headerWords(header).map(({from, to}) => header.slice(from, to));
	return names.join(' ').trim() === texts.join(' ');
}

/** The first name is empty if the rows start with a label that has no header, as those of `free` do. */
export function findNames(header: string, lines: readonly string[]): string[] {
	const words = headerWords(header);
	const texts = words.map(({from, to}) => header.slice(from, to));
	const rows = lines.slice(0, sampleSize).map(line => wordsOf(line));
	const hasLabels = rows.every(row => row.length > 1 && row[0].end < words[0].start && row[1].start < words[0].end);
	const hasOneWordPerColumn = rows.every(row => row.length === words.length + Number(hasLabels));

	// A row with an overflowing value is shifted to the right, so it is no evidence of where the columns are.
	const wideGaps = words
		.slice(1)
		.map(({start}, index) => ({start: words[index].end, end: start}))
		.filter(({start, end}) => end - start > 1);
	const alignedRows = rows.filter(
		row => !wideGaps.some(gap => row.some(({start, end}) => start < gap.start && end > gap.end)),
	);

	const gaps = words.slice(1).map((right, index): Gap => {
		if (right.start - words[index].end !== 1) return 'wide';
		const [first, second] = [texts[index], texts[index + 1]];
		if (knownNames.has(`${first} ${second}`.toLowerCase()) || first === '/' || second === '/') return 'inside';
		return classifyGap(words[index], right, rows, alignedRows);
	});
	// Tables either keep their columns two spaces apart, as `kubectl` does, or let them come close, as `ps` does.
	const isTight = gaps.includes('between');

	const names = hasLabels ? ['', texts[0]] : [texts[0]];
	for (const [index, gap] of gaps.entries()) {
		const isInside =
			gap === 'inside' || (!hasOneWordPerColumn && (gap === 'spanned' || (gap === 'unknown' && !isTight)));
		if (isInside) names[names.length - 1] += ` ${texts[index + 1]}`;
		else names.push(texts[index + 1]);
	}

	return names;
}

/**
 * The gap between two header words. `wide`: more than one space. `inside`: within a known column name.
 * `between`: the rows show two columns. `spanned`: most rows have one value under both words.
 */
type Gap = 'wide' | 'inside' | 'between' | 'spanned' | 'unknown';

function classifyGap(left: Extent, right: Extent, rows: Word[][], alignedRows: Word[][]): Gap {
	const count = (some: Word[][], matches: (word: Word) => boolean) => some.filter(row => row.some(matches)).length;
	const apart = count(rows, ({start, end}) => start > left.end && (start === right.start || end === right.end));
	const spanning = count(
		alignedRows,
		({start, end}) => start <= left.end && end > right.start && (start === left.start || end === right.end),
	);
	return apart > spanning ? 'between' : spanning > rows.length / 2 ? 'spanned' : 'unknown';
}

/** Where each name is in this poll's header. Columns move as their values grow and shrink. */
export function locateColumns(names: FormatMemory, header: string, measure: Measure): Extent[] {
	const words = headerWords(header, measure);
	let next = 0;
	return names.map(name => {
		if (name === '') return {start: 0, end: 1};
		const {start} = words[next];
		next += name.split(' ').length;
		return {start, end: words[next - 1].end};
	});
}
