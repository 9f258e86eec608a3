// A value that is too wide pushes the rest of its row to the right:
//
//     PID    VSZ   RSS TTY      STAT
//       1   2480   512 ?        Ss
//      77 11534336 901232 pts/0 Sl
//
// Each way to split such a row has a cost: for cells that are far from their headers, and for cells that are unlike
// those of the aligned rows. The cheapest is taken only if no other comes close.
import type {Column, Word} from './table-words.js';

/** What the aligned rows have in a column: the `fewest` and `most` words in a cell, and what cells start with. */
export type Habits = {
	isSeen: boolean;
	hasEmpty: boolean;
	fewest: number;
	most: number;
	hasDigit: boolean;
	hasLetter: boolean;
};

/** `isRoomy`: the headers are at least two spaces apart. */
type Layout = {columns: Column[]; habits: Habits[]; isRoomy: boolean};

const costs = {
	/** The cell is as far from its header as the one before it is. */
	sameShift: 0.25,
	/** It is under its header, or has been pushed from there. */
	near: 1,
	/** It is between its header and another. */
	adrift: 2.5,
	/** An empty cell or one more word, where aligned rows have such cells too, or where they have none. */
	usual: 0.5,
	unusual: 3,
	/** An empty cell that an overflow hides, or an unusual number of words in the last cell. */
	unsure: 1.5,
	/** Several spaces in a cell, or only one between two cells where the header has more. */
	wideGap: 3,
	narrowGap: 1.5,
	/** A letter where the others start with a digit, or the other way round. */
	otherKind: 2,
};
const minLead = 2;
const maxCellWords = 16;
// Only the cheapest splits are followed from one column to the next, so the time is linear.
const maxFollowed = 12;
const maxLag = 6;

export function habitsOf(rows: string[][], columnCount: number): Habits[] {
	const full = rows.filter(cells => cells.slice(1).some(Boolean));
	return Array.from({length: columnCount}, (_, column) => {
		const cells = full.map(cells => cells[column]).filter(Boolean);
		const counts = cells.map(cell => cell.split(' ').length);
		return {
			isSeen: cells.length > 0,
			hasEmpty: cells.length < full.length,
			fewest: cells.length > 0 ? Math.min(...counts) : 1,
			most: Math.max(1, ...counts),
			hasDigit: cells.length < 3 || cells.some(cell => /^\d/.test(cell)),
			hasLetter: cells.length === 0 || cells.some(cell => !/^\d/.test(cell)),
		};
	});
}

function isOtherKind(character: string, {hasDigit, hasLetter}: Habits): boolean {
	return character >= '0' && character <= '9' ? !hasDigit : !hasLetter && character !== '-';
}

/** Whether each cell but the last is empty, or like those of the aligned rows in its kind and its number of words. */
export function areUsualCells(cells: string[], habits: Habits[]): boolean {
	const isUsual = (cell: string, column: Habits) =>
		!cell || !column.isSeen || (cell.split(' ').length <= column.most && !isOtherKind(cell[0], column));
	return cells.slice(0, -1).every((cell, at) => isUsual(cell, habits[at]));
}

/** Whether each column but the last always has one word, and those of this row are numbers where numbers belong. */
export function isPlainRow(line: string, words: Word[], habits: Habits[]): boolean {
	const fits = (column: Habits, at: number) =>
		(at === habits.length - 1
			? column.most > 1 || words.length === habits.length
			: column.most === 1 && !column.hasEmpty) && !isOtherKind(line[words[at].from], column);
	if (words.length < habits.length || !habits.every(fits)) return false;
	// A word too many would move a number near the end of the row into a column of text.
	const isNumber = (at: number) =>
		words.length === habits.length ? /\d/.test(line[words[at].from]) : !habits[at].hasLetter;
	return [1, 2, 3].some(back => back < habits.length && isNumber(habits.length - back));
}

/**
 * A split of the first columns. The last of them has the words from `first` up to `next`. Its edges are `left` and
 * `right` columns from those of its header. `isOdd`: some cell is unlike those of the aligned rows.
 */
type Path = {earlier?: Path; first: number; next: number; cost: number; isOdd: boolean; left: number; right: number};

/** `starts` has the index of each column's first word. Undefined if padding and overflow cannot explain the row. */
export function bestSplit(line: string, words: Word[], layout: Layout) {
	let paths: Path[] = [{first: 0, next: 0, cost: 0, isOdd: false, left: 0, right: 0}];
	for (let column = 0; column < layout.columns.length; column++) {
		const longer: Path[] = [];
		for (const path of paths) addCell(longer, path, column, line, words, layout);
		longer.sort((a, b) => a.cost - b.cost);
		paths = longer.filter(({cost}, rank) => rank < maxFollowed && cost <= longer[0].cost + maxLag);
	}

	if (paths.length === 0) return undefined;
	const starts = [];
	for (let path = paths[0]; path.earlier; path = path.earlier) starts.push(path.first);
	const isClear = paths.length === 1 || paths[1].cost >= paths[0].cost + minLead;
	return {starts: starts.reverse(), isClear, isOdd: paths[0].isOdd};
}

/** Adds a path for each cell that the column could have next. */
function addCell(paths: Path[], earlier: Path, at: number, line: string, words: Word[], layout: Layout): void {
	const {columns, habits, isRoomy} = layout;
	const {isSeen, hasEmpty, fewest, most, hasLetter} = habits[at];
	const [column, first, isLast] = [columns[at], earlier.next, at === columns.length - 1];
	const lastEnd = first > 0 ? words[first - 1].end : -Infinity;
	if (first === words.length || (!isLast && words[first].start > column.start)) {
		const isHidden = lastEnd >= column.start && first < words.length;
		const cost = earlier.cost + (hasEmpty ? costs.usual : costs.unusual) + (isHidden ? costs.unsure : 0);
		paths.push({
			earlier,
			first,
			next: first,
			cost,
			isOdd: earlier.isOdd || !hasEmpty,
			left: earlier.left,
			right: earlier.right,
		});
	}

	if (first === words.length) return;
	const {start, from} = words[first];
	const isSqueezed = start - lastEnd === 1;
	let cost =
		earlier.cost +
		(isOtherKind(line[from], habits[at]) ? costs.otherKind : 0) +
		(isSqueezed && isRoomy ? costs.narrowGap : 0);
	const placeCost = (end: number) => {
		const [left, right] = [start - column.start, end - column.end];
		const isSame = (shift: number) => shift > 0 && (shift === earlier.left || shift === earlier.right);
		const shifts = column.side === 'left' ? [left] : column.side === 'right' ? [right] : [left, right];
		if (shifts.includes(0)) return 0;
		if (shifts.some(isSame)) return costs.sameShift;
		if (end <= column.start) return at === 0 || start > columns[at - 1].end ? costs.adrift : Infinity;
		const isPushed = isSqueezed || Math.min(left, right) <= Math.max(earlier.left, earlier.right);
		if (start < column.end || isPushed) return costs.near;
		return isLast || start < columns[at + 1].start ? costs.adrift : Infinity;
	};

	if (isLast) {
		// The last column takes the rest of the line, which may be any text.
		const count = words.length - first;
		if (count < fewest || (isSeen && count > most && (most < 3 || !hasLetter))) cost += costs.unsure;
		if (count > 1 && words[first + 1].start - words[first].end > 1) cost += costs.unsure;
		const asWhole = placeCost(words[words.length - 1].end);
		cost += Math.min(placeCost(words[first].end), asWhole < costs.near ? asWhole : Infinity);
		if (cost < Infinity)
			paths.push({
				...earlier,
				earlier,
				first,
				next: words.length,
				cost,
				isOdd: earlier.isOdd || (count > 1 && most === 1),
			});
		return;
	}

	for (
		let count = 1;
		count <= Math.min(maxCellWords, words.length - first) && cost < earlier.cost + maxLag * 2;
		count++
	) {
		const {start: wordStart, end} = words[first + count - 1];
		if (count > fewest) cost += count > most ? costs.unusual : costs.usual;
		if (count > 1 && wordStart - words[first + count - 2].end > 1) cost += costs.wideGap;
		if (count > 1 && start === column.start && wordStart === columns[at + 1].start) cost += costs.unusual;
		const total = cost + placeCost(end) + (count < fewest ? costs.unusual : 0);
		const isOdd = earlier.isOdd || count > most;
		if (total < Infinity)
			paths.push({
				earlier,
				first,
				next: first + count,
				cost: total,
				isOdd,
				left: start - column.start,
				right: end - column.end,
			});
	}
}
