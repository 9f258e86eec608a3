// Which of the changes in and under a row its gutter tells of.
import type {Activity} from '../store/activity.js';
import {emphasisInside, emphasisOf, mostEmphatic, type Emphasis} from './emphasis.js';
import type {Row, RowList} from './row-list.js';
import {hasSeveralLines, stringLinesOf} from './string-lines.js';

/** What the gutter and the age of a row tell of. With `activity`, every change since the start is marked. */
export function emphasisOfRow(
	{item, isClosing, line}: Row,
	rowList: RowList,
	activity?: Activity,
): Emphasis | undefined {
	const {marks, number, time} = item.displayed;
	if (item.isInsideAdded && !item.isRemoved) return {strength: 'newest', op: 'add', time};
	if (line > 0 && hasSeveralLines(item) && (marks.editOf(item.id)?.op ?? 'replace') === 'replace' && !item.isRemoved) {
		const sign = stringLinesOf(item).at(line - 1)?.sign ?? ' ';
		return sign === ' ' ? undefined : {strength: 'newest', op: sign === '+' ? 'add' : 'remove', time};
	}

	const own = emphasisOf(item, rowList);
	if (own && marks.editOf(item.id) && !(line > 0 && own.strength === 'routine')) return own;
	if (item.isRemoved) return own;
	if (isClosing || (line > 0 && rowList.isTableRow(item))) return undefined;
	if (rowList.standsForLists(item) || (line > 0 && rowList.standsForLists(item.parent))) return undefined;
	const parts = rowList.hiddenPartsOf(item).map(part => emphasisOf(part, rowList));
	const hidden = mostEmphatic([
		rowList.isOpen(item) ? undefined : emphasisInside(item, rowList),
		...parts.map(part => part && ({...part, op: 'replace'} as const)),
	]);
	const move = marks.moveOf(item.id);
	const moved = move && ({strength: marks.isReal(move) ? 'newest' : 'routine', op: 'move', time} as const);
	const once = activity?.hasChanged(item.label, number)
		? ({strength: 'newest', op: 'replace', time} as const)
		: undefined;
	return mostEmphatic(rowList.isTableRow(item) ? [hidden, own, moved, once] : [moved, hidden, own, once]);
}
