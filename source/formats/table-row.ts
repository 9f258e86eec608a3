// Cuts a row into cells: at its bars or tabs, where it lines up with the header, or else as `table-overflow.ts` says.
import {locateColumns} from './table-header.js';
import {bar, hasWideGap} from './table-lines.js';
import {areUsualCells, bestSplit, habitsOf, isPlainRow, type Habits} from './table-overflow.js';
import {isAscii, measures, splitAligned, splitUnderHeaders, wordsOf, type Column, type Word} from './table-words.js';

/** `aligned` with the header, `shifted` but with cells like those of the aligned rows, or `odd`. */
export type Split = {cells: string[]; fit: 'aligned' | 'shifted' | 'odd'};

/** Gives undefined if the line's columns cannot be told. */
export type SplitRow = (line: string) => Split | undefined;

/** For cells with a bar or one tab between them. Undefined if the header and the first row show that they are not. */
export function separatedSplitter(header: string, firstRow: string, hasBars: boolean): SplitRow | undefined {
	const isBoxed = hasBars && /^\s*[|│┃║]/.test(header);
	const cellsOf = (line: string) =>
		(isBoxed ? line.trim().replaceAll(/^[|│┃║]|[|│┃║]$/g, '') : line)
			.split(hasBars ? /(?<!\\)[|│┃║]/ : '\t')
			.map(cell => cell.trim().replaceAll('\\|', '|'));
	const names = cellsOf(header);
	if (names.some(hasWideGap) || (!hasBars && (names.includes('') || cellsOf(firstRow).length !== names.length)))
		return undefined;
	return line => {
		const cells = cellsOf(line);
		// With `+`, psql says that a cell goes on in the next line.
		const isCut = hasBars && !isBoxed && /\+\||\s\+$/.test(line);
		return cells.length === names.length && !isCut && (!isBoxed || bar.test(line))
			? {cells, fit: 'aligned'}
			: undefined;
	};
}

/** After `searches` rows that needed a search, such rows count as unclear. */
export function rowSplitter(
	names: readonly string[],
	header: string,
	sample: readonly string[],
	searches: number,
): SplitRow {
	const sides = sidesOf(locateColumns(names, header, measures[0]), sample);
	const layouts = measures.map(measure =>
		locateColumns(names, header, measure).map((column, at) => ({...column, side: sides[at]})),
	);
	const [columns] = layouts;
	const hasAsciiHeader = isAscii(header);
	const isRoomy = columns.every(({start}, at) => at === 0 || start - columns[at - 1].end > 1);

	function alignedCells(line: string, words: Word[]): string[] | undefined {
		const measureCount = hasAsciiHeader && isAscii(line) ? 1 : measures.length;
		for (let index = 0; index < measureCount; index++) {
			const starts = splitAligned(index === 0 ? words : wordsOf(line, measures[index]), layouts[index]);
			const cells = starts && sliceCells(line, words, starts);
			// By chance, or with the wrong measure, the last column can seem to hold the cells of others.
			if (cells && !(hasWideGap(cells.at(-1)!) && (index > 0 || cells.includes('')))) return cells;
		}

		return undefined;
	}

	let habits: Habits[] | undefined;
	const findHabits = () =>
		habitsOf(
			sample.map(line => alignedCells(line, wordsOf(line)) ?? []),
			columns.length,
		);

	return line => {
		const words = wordsOf(line);
		const aligned = alignedCells(line, words);
		if (aligned) return {cells: aligned, fit: 'aligned'};
		// A number under the last header, and then more columns that have none, as in /proc/interrupts.
		const last = words.at(columns.length - 1);
		if (last?.end === columns.at(-1)!.end && /^\d+ +\S+ {2,}\S/.test(line.slice(last.from))) return undefined;
		// `kubectl get --watch` widens its columns after it has printed the header.
		const phrases = isRoomy ? line.trim().split(/\s{2,}/) : [];
		if (phrases.length === columns.length) return {cells: phrases, fit: 'shifted'};

		habits ??= findHabits();
		// Prose, where the rows have numbers.
		if (!/\d|\S\s{2,}\S/.test(line) && habits.some(({hasLetter}) => !hasLetter)) return undefined;
		const starts = splitUnderHeaders(words, columns);
		const underHeaders = starts && sliceCells(line, words, starts);
		// A pushed row can be under the headers by chance, but its cells are then unlike those of the aligned rows.
		if (underHeaders && areUsualCells(underHeaders, habits)) return {cells: underHeaders, fit: 'shifted'};
		if (isPlainRow(line, words, habits)) return {cells: sliceCells(line, words, [...columns.keys()]), fit: 'shifted'};
		if (searches-- <= 0) return undefined;
		const best = bestSplit(line, words, {columns, isRoomy, habits});
		const isInOrder = words.length === columns.length && (!best || habits.every(({most}) => most === 1));
		if (best?.isClear && !(best.isOdd && isInOrder))
			return {cells: sliceCells(line, words, best.starts), fit: best.isOdd ? 'odd' : 'shifted'};
		if (underHeaders) return {cells: underHeaders, fit: 'odd'};
		return isInOrder ? {cells: sliceCells(line, words, [...columns.keys()]), fit: 'odd'} : undefined;
	};
}

/** A shifted cell may meet the other edge of a header by chance. */
function sidesOf(columns: Column[], sample: readonly string[]): Array<Column['side']> {
	const leans = columns.map(() => 0);
	for (const words of sample.map(line => wordsOf(line))) {
		const starts = splitAligned(words, columns) ?? [];
		for (const [at, first] of starts.entries()) {
			const next = starts[at + 1] ?? words.length;
			if (first < next)
				leans[at] += Number(words[next - 1].end === columns[at].end) - Number(words[first].start === columns[at].start);
		}
	}

	return leans.map(lean => (lean > 1 ? 'right' : lean < -1 ? 'left' : undefined));
}

function sliceCells(line: string, words: Word[], starts: number[]): string[] {
	return starts.map((first, column) => {
		const end = starts[column + 1] ?? words.length;
		return first < end ? line.slice(words[first].from, words[end - 1].to) : '';
	});
}
