// Picks the columns that fit in a table's width: the label, then states and fields that have changed, then fields that
// differ between records. Columns that were already shown stay, unless a field that starts to change needs their room.
import {tiers, type Candidate, type Column} from './column-candidates.js';

export const columnGap = 2;
const widestTitle = 22;

/** The room that a column takes. A long title is cut, down to the width of the values. */
export const roomOf = ({width, noteWidth, title}: Column) =>
	Math.max(width + noteWidth, Math.min(title.length + 1, widestTitle));

const totalRoom = (columns: Column[]) => columns.reduce((sum, column) => sum + roomOf(column) + columnGap, -columnGap);

// A column's priority is the sum of those that apply. Each outweighs all the later ones together.
const priorities = {changedState: 8, important: 4, shown: 2, shownStateOrTitle: 1};

function priorityOf({kind, tier}: Candidate, hasChanged: boolean, wasShown: boolean): number {
	let priority = 0;
	if (hasChanged && kind === 'state') priority += priorities.changedState;
	if ((hasChanged || wasShown) && tier <= tiers.changed) priority += priorities.important;
	if (wasShown) priority += priorities.shown;
	if (wasShown && tier === tiers.state) priority += priorities.shownStateOrTitle;
	return priority;
}

/**
 * `previous` names the columns that were shown last time, in order. `changed` names the fields that have ever changed.
 */
export function pickColumns(
	labels: Candidate[],
	candidates: Candidate[],
	previous: string[],
	changed: Set<string>,
	room: number,
): Candidate[] {
	const wasShown = ({name}: Candidate) => previous.includes(name);
	const hasChanged = ({name}: Candidate) => changed.has(name);
	const priority = (column: Candidate) => priorityOf(column, hasChanged(column), wasShown(column));
	const everythingFits = totalRoom([...labels, ...candidates]) <= room;
	const chosen = [...labels];

	function repeatsChosenColumn(column: Candidate): boolean {
		const hasSameValues = column.values !== '' && chosen.some(({values}) => values === column.values);
		const hasSameTitle = chosen.some(({title}) => title === column.title);
		return hasSameValues || (hasSameTitle && !hasChanged(column));
	}

	function isWanted(column: Candidate): boolean {
		if (everythingFits || wasShown(column)) return true;
		// Once a table has been shown, only a change can add a column to it.
		if (previous.length > 0 && !hasChanged(column)) return false;
		return column.score > 0 && !repeatsChosenColumn(column);
	}

	for (const column of candidates.toSorted((a, b) => priority(b) - priority(a) || b.score - a.score))
		if (isWanted(column) && totalRoom([...chosen, column]) <= room) chosen.push(column);

	const inFieldOrder = candidates.filter(column => chosen.includes(column));
	return [...labels, ...orderColumns(inFieldOrder, previous)];
}

/** Columns that were shown keep their order. A new one goes after the last column of its own tier or an earlier one. */
function orderColumns(columns: Candidate[], previous: string[]): Candidate[] {
	const oldIndex = ({name}: Candidate) => previous.indexOf(name);
	const ordered = columns.filter(column => oldIndex(column) >= 0).sort((a, b) => oldIndex(a) - oldIndex(b));
	const added = columns.filter(column => oldIndex(column) < 0).sort((a, b) => a.tier - b.tier);
	for (const column of added) ordered.splice(ordered.findLastIndex(({tier}) => tier <= column.tier) + 1, 0, column);
	return ordered;
}
