// How much a value stands out. The newest real change is bright, earlier ones stay for a while with their age, and
// routine ones are faint.
import type {Span, Style} from '../../base/terminal/style.js';
import type {Operation, Step} from '../../diff/step.js';
import type {Judged} from '../../summary/judge.js';
import {keyOfLine} from '../../summary/text/reading.js';
import {markLifetime, type RecentChange} from '../store/recent-changes.js';
import type {Item} from './item.js';
import type {RowList} from './row-list.js';

/** `change` is given for a change of an earlier version, which the marks of this one do not have. */
export type Emphasis = {strength: 'newest' | 'earlier' | 'routine'; op: Operation; time: number; change?: Judged};

export const styleOfStrength = {newest: 'new', earlier: 'earlier', routine: 'routine'} as const satisfies Record<
	string,
	Style
>;

const signs = {
	add: {text: '+', style: 'added'},
	remove: {text: '-', style: 'removed'},
	replace: {text: '~', style: 'note'},
	move: {text: '>', style: 'moved'},
} as const satisfies Record<string, Span>;

/** The sign in the gutter, which shows changes without colour. */
export function signOfEmphasis(emphasis: Pick<Emphasis, 'strength' | 'op'> | undefined): Span {
	if (!emphasis) return {text: ' '};
	const {strength, op} = emphasis;
	if (strength === 'routine' && op !== 'remove') return {text: '·', style: 'dim'};
	return strength === 'earlier' ? {text: signs[op].text, style: 'routine'} : signs[op];
}

const redrawInterval = 10_000;

/** All that ages is drawn again at the same few moments. Gives the time to the first of them after `wait`. */
export const timeToRedraw = (now: number, wait: number) =>
	Math.ceil((now + wait) / redrawInterval) * redrawInterval - now;

/** `10s ago`. It moves in steps of ten seconds and then of minutes, so that an idle screen is seldom drawn. */
export function ageOf(emphasis: Emphasis | undefined, rowList: RowList): string {
	if (!emphasis || emphasis.strength === 'routine' || !rowList.displayed.recent) return '';
	const age = Math.max(0, rowList.options.now - emphasis.time);
	const [step, size, unit] =
		age < 60_000 ? [10_000, 1000, 's'] : age < 7_200_000 ? [60_000, 60_000, 'm'] : [3_600_000, 3_600_000, 'h'];
	rowList.expireIn(timeToRedraw(rowList.options.now, step - (age % step)));
	return age < step ? '' : `${(age - (age % step)) / size}${unit} ago`;
}

function ofRecent(
	recent: RecentChange | undefined,
	{displayed, options}: RowList,
	op?: Operation,
): Emphasis | undefined {
	if (!recent || recent.version >= displayed.number) return undefined;
	const {change, time, version} = recent;
	const isNewest = version === displayed.recent!.newest;
	if (!isNewest && options.now - time >= markLifetime) return undefined;
	return {strength: isNewest ? 'newest' : 'earlier', op: op ?? change.op, time, change};
}

/** A real change of this version comes first, then an earlier one, and then a routine one. */
function strongest(
	op: Operation | undefined,
	isReal: boolean,
	rowList: RowList,
	earlier: () => Emphasis | undefined,
): Emphasis | undefined {
	const {time, recent} = rowList.displayed;
	if (op && isReal) return {strength: 'newest', op, time};
	return (recent && !recent.changes.isEmpty ? earlier() : undefined) ?? (op && {strength: 'routine', op, time});
}

/** Of the value itself. */
export function emphasisOf(item: Item, rowList: RowList): Emphasis | undefined {
	const {marks, recent} = item.displayed;
	const edit: Step | undefined = marks.editOf(item.id);
	if (item.isRemoved) return {strength: 'newest', op: 'remove', time: item.displayed.time};
	return strongest(edit?.op, marks.isReal(edit), rowList, () => {
		const found = ofRecent(recent!.changes.at(item.label), rowList);
		// A status that is worked out from other fields is told under the label of their container.
		return found?.change!.terms.field === '' && found.op === 'replace' && item.document.isContainer(item.node)
			? undefined
			: found;
	});
}

/** Of what is inside a container. */
export function emphasisInside(item: Item, rowList: RowList): Emphasis | undefined {
	if (item.isRemoved || !item.document.isContainer(item.node)) return undefined;
	const {marks, recent} = item.displayed;
	const inside = marks.inside(item.id);
	return strongest(inside && 'replace', (inside?.real ?? 0) > 0, rowList, () =>
		ofRecent(recent!.changes.inside(item.label), rowList, 'replace'),
	);
}

/** Of a cell that is worked out from several fields of its row. */
export function emphasisOfDerived(
	row: Item,
	name: string,
	hasChanged: boolean,
	rowList: RowList,
): Emphasis | undefined {
	const {marks, recent} = row.displayed;
	return strongest(hasChanged ? 'replace' : undefined, (marks.inside(row.id)?.real ?? 0) > 0, rowList, () =>
		ofRecent(recent!.changes.at(row.label, name), rowList),
	);
}

/** Of a line of text, or with a `title`, of one of its cells. */
export function emphasisOfLine(item: Item, text: string, rowList: RowList, title?: string): Emphasis | undefined {
	const {marks, recent, lineChanges, textRows, leftOut} = item.displayed;
	if (item.isRemoved || !lineChanges) {
		const step = marks.editOf(item.id) ?? marks.moveOf(item.id);
		if (step ?? !recent) return strongest(step?.op, true, rowList, () => undefined);
	}

	const changes = (lineChanges?.get(item.index) ?? []).filter(
		({op, terms}) => title === undefined || (op === 'replace' && terms.field === title),
	);
	const real = changes.find(({isRoutine}) => !isRoutine);
	return strongest((real ?? changes.at(0))?.op, real !== undefined, rowList, () => {
		const key = keyOfLine(text, textRows?.[item.index]);
		const found = title === undefined ? recent!.changes.inside(key) : recent!.changes.at(key, title);
		const isMuted = found?.change.op === 'replace' && leftOut?.get(item.index)?.has(found.change.terms.field ?? '');
		return isMuted ? undefined : ofRecent(found, rowList);
	});
}

const strengths = ['newest', 'earlier', 'routine'];

/** Of several, the one that stands out most, and of equal ones the latest. */
export function mostEmphatic(all: Array<Emphasis | undefined>): Emphasis | undefined {
	return all
		.filter(one => one !== undefined)
		.sort((a, b) => strengths.indexOf(a.strength) - strengths.indexOf(b.strength) || b.time - a.time)
		.at(0);
}
