// Finds a table's columns. The hard part is one space between two words of the header: `CONTAINER ID` is one column,
// and `%CPU %MEM` is two. The rows below decide, and the answer is kept for as long as the header has the same words.
import type {FormatMemory} from './converter.js';
import {measures, splitAligned, wordsOf, type Extent, type Measure, type Word} from './table-words.js';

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
	'login time',
	'mem %',
	'mounted on',
	'net i/o',
	'node selector',
	'nominated node',
	'office phone',
	'peer address:port',
	'pid/program name',
	'readiness gates',
	'reclaim policy',
]);

function headerWords(header: string, measure?: Measure): Word[] {
	// A bar may stand between groups of columns, as in /proc/net/dev.
	return wordsOf(header.replaceAll(/\|(?=[a-z]+ {2})/g, ' '), measure).flatMap(word => {
		// Some versions of `ss` print no space before their last column.
		if (header.slice(word.from, word.to) !== 'Address:PortProcess') return [word];
		const [end, to] = [word.end - 'Process'.length, word.to - 'Process'.length];
		return [
			{...word, end, to},
			{...word, start: end, from: to},
		];
	});
}

const textsOf = (header: string) => headerWords(header).map(({from, to}) => header.slice(from, to));

/** Whether these are the names of the header's columns. */
export function fitsHeader(names: FormatMemory, header: string): boolean {
	return names.join(' ').trim() === textsOf(header).join(' ');
}

/** The first name is empty if rows start with a label that has no header: `Mem:` in `free`, `●` in `systemctl`. */
export function findNames(
	header: string,
	lines: readonly string[],
	known: readonly FormatMemory[],
	rule = '',
): string[] {
	const words = headerWords(header);
	const texts = textsOf(header);
	const earlier = known.find(names => names.join(' ').trim() === texts.join(' '));
	const rows = lines.map(line => wordsOf(line));
	const isLabelled = (row: Word[]) => row.length > 1 && row[0].end < words[0].start && row[1].start < words[0].end;
	const hasLabels =
		(earlier?.[0] === '' && words[0].start > 1) ||
		rows.every(isLabelled) ||
		rows.some((row, index) => isLabelled(row) && /^\s*[^\p{L}\p{N}\s]\s/u.test(lines[index]));
	const label = hasLabels ? [''] : [];
	if (earlier) return [...label, ...earlier.filter(Boolean)];

	const cells = rows.map(row => (hasLabels && row[0].end < words[0].start ? row.slice(1) : row));
	// A rule with a stroke for each column settles it.
	const hasStrokes = /\S +\S/.test(rule);
	const gaps = classifyGaps(words, texts, cells).map((gap, index) =>
		hasStrokes && gap !== 'wide' ? (rule[words[index].end] === ' ' ? 'between' : 'inside') : gap,
	);
	// Tables either keep their columns two spaces apart, as `kubectl` does, or let them come close, as `ps` does.
	const isTight = gaps.includes('between');
	const namesJoinedAt = (joins: Array<Gap | false>) => {
		const names = [texts[0]];
		for (const [index, gap] of gaps.entries())
			names.push(joins.includes(gap) ? `${names.pop()} ${texts[index + 1]}` : texts[index + 1]);
		return names;
	};

	const [most, fewest] = [namesJoinedAt(['inside']), namesJoinedAt(['inside', 'spanned', !isTight && 'unknown'])];
	const [narrow, wide] = [most, fewest].map(names => locateColumns(names, header, measures[0]));
	// Values with spaces can make up that number by chance. The padding then shows it.
	const hasOneWordPerColumn = (row: Word[]) =>
		row.length === most.length &&
		(splitAligned(row, narrow)?.every((first, at) => first === at) ??
			(fewest.length === 1 || !splitAligned(row, wide)));
	return [...label, ...(cells.filter(hasOneWordPerColumn).length > rows.length * 0.7 ? most : fewest)];
}

/**
 * The gap between two header words. `wide`: more than one space. `inside`: within a known column name.
 * `between`: the rows show two columns. `spanned`: the rows have one value under both words.
 */
type Gap = 'wide' | 'inside' | 'between' | 'spanned' | 'unknown';

function classifyGaps(words: Word[], texts: string[], rows: Word[][]): Gap[] {
	const votes = words.slice(1).map(() => ({apart: 0, spanning: 0, leftOnly: 0, underRight: 0}));
	for (const row of rows) {
		let at = 0;
		// From a value that has overflowed, the row is shifted to the right, and is no evidence of where the columns are.
		for (const [index, vote] of votes.entries()) {
			const [left, right] = [words[index], words[index + 1]];
			while (at < row.length && row[at].end <= left.end) at++;
			const [before, word] = [row[at - 1] as Word | undefined, row.at(at)];
			const isUnderLeft = before !== undefined && before.end > left.start;
			if (!word || word.start >= right.end) {
				if (before?.start === left.start) vote.leftOnly++;
				continue;
			}

			vote.underRight++;
			if (word.start > left.end) {
				const isClear = isUnderLeft && (word.start - before.end > 1 || before.end === left.end);
				if (isClear || word.start === right.start || word.end === right.end) vote.apart++;
			} else if (right.start - left.end > 1) {
				if (word.end > right.start && word.start < left.end && word.end !== right.end) break;
			} else if (word.end === right.start && row[at + 1]?.start === word.end + 1) {
				// The rows of `w` are one place to the right of its header.
				vote.apart++;
			} else if (word.start === left.start || word.end === right.end) {
				vote.spanning++;
			}
		}
	}

	return votes.map(({apart, spanning, leftOnly, underRight}, index) => {
		const [first, second] = [texts[index], texts[index + 1]];
		if (words[index + 1].start - words[index].end !== 1) return 'wide';
		if (knownNames.has(`${first} ${second}`.toLowerCase()) || first === '/' || second === '/') return 'inside';
		if (apart > spanning) return 'between';
		// A column that is empty in every row would not be padded, as `Next Hop` is above short addresses.
		const isPadded = index + 2 < words.length && words[index + 2].start - words[index + 1].end > 2;
		const isPhrase = /^\p{Lu}/u.test(first) && /^[\p{Ll}(]/u.test(second);
		const isOneValue = spanning > 0 && spanning * 2 > underRight;
		return isOneValue || (leftOnly > 0 && underRight === spanning && (isPadded || isPhrase)) ? 'spanned' : 'unknown';
	});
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
