// Assigns the words of a row to the columns. Most rows line up with the header. But a value that is too wide pushes
// the rest of its row to the right:
//
//     PID    VSZ   RSS TTY      STAT
//       1   2480   512 ?        Ss
//      77 11534336 901232 pts/0 Sl
//
// Both functions give, for each column, the index of its first word. An empty cell has the same index as the next one.
import type {Extent} from './table-words.js';

/** Undefined unless every cell starts or ends exactly where its header does, and stays clear of the next one. */
export function splitAligned(words: readonly Extent[], columns: readonly Extent[]): number[] | undefined {
	const starts: number[] = [];
	let index = 0;
	for (let column = 0; column < columns.length; column++) {
		starts.push(index);
		const limit = column + 1 < columns.length ? columns[column + 1].start : Infinity;
		if (index === words.length || words[index].end > limit) {
			// A word that starts under this header and reaches the next one has overflowed.
			if (index < words.length && words[index].start < columns[column].end) return undefined;
			continue;
		}

		if (words[index].start !== columns[column].start && words[index].end !== columns[column].end) return undefined;
		do index++;
		while (index < words.length && words[index].end < limit);
	}

	return starts;
}

const emptyCellCost = 3;
const extraWordCost = 2;
const wideGapCost = 4;
const maxCellWords = 16;

/** The split in which the cells are nearest to their headers, and the fewest are empty or have several words. */
export function splitNearest(words: readonly Extent[], columns: readonly Extent[]): number[] {
	const last = columns.length - 1;
	const count = Math.min(words.length, last * maxCellWords);
	// Dynamic programming: `costs[n]` is the lowest cost of assigning the first n words to the columns so far.
	// `choices[column][n]` is the first word of that column's cell in the cheapest such assignment.
	let costs = new Array<number>(count + 1).fill(Infinity);
	costs[0] = 0;
	const choices: number[][] = [];
	for (let column = 0; column < last; column++) {
		const next = costs.map(cost => cost + emptyCellCost);
		const choice = costs.map((_, index) => index);
		for (let first = 0; first < count; first++) {
			let cost = costs[first];
			for (let end = first; cost < Infinity && end < count && end < first + maxCellWords; end++) {
				if (end > first) cost += words[end].start - words[end - 1].end > 1 ? wideGapCost : extraWordCost;
				const total = cost + distanceCost(words[first].start, words[end].end, columns[column]);
				if (total < next[end + 1]) {
					next[end + 1] = total;
					choice[end + 1] = first;
				}
			}
		}

		costs = next;
		choices.push(choice);
	}

	// The last column takes the rest of the line, however many words that is.
	const totals = costs.map((cost, index) =>
		index < words.length
			? cost + distanceCost(words[index].start, words[index].end, columns[last])
			: cost + emptyCellCost,
	);
	const starts = new Array<number>(columns.length);
	starts[last] = totals.reduce((best, total, index) => (total < totals[best] ? index : best), 0);
	for (let column = last - 1; column >= 0; column--) starts[column] = choices[column][starts[column + 1]];
	return starts;
}

function distanceCost(start: number, end: number, column: Extent): number {
	if (start === column.start || end === column.end) return 0;
	// Overflow pushes values to the right, and nothing pulls them to the left.
	if (end <= column.start) return 3 + (column.start - end) / 2;
	return 1 + Math.max(0, start - column.end + 1) / 10;
}
