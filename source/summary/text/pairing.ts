// Finds the lines of two versions of a text that are worth comparing, and which old line each new one was.
import {groupBy} from '../../base/group-by.js';
import {withoutColors} from '../../base/terminal/ansi.js';
import type {Change} from '../../diff/change.js';
import {splitAtBlanks, type TextRow} from './cells.js';
import type {Section} from './sections.js';

/** One version of a text, by line. All three are empty if it is too long to be read. */
export type Side = {lines: string[]; rows: ReadonlyArray<TextRow | undefined>; sections: Section[]};

/** One side of a changed line. */
export type Line = {change: Change; text: string; index: number; row?: TextRow; section?: Section};

const maxWordsOfName = 8;

const keyOfRow = (row: TextRow | undefined) => row && `${row.group}\0${row.id}`;

/** Null if the value is no whole string. */
function textIn(json: string | undefined): string | undefined | null {
	try {
		return json && withoutColors(JSON.parse(json) as string);
	} catch {
		return null;
	}
}

function indexed(side: Side) {
	const indexes = [...side.lines.keys()];
	const keys = side.rows.map(keyOfRow);
	return {...side, keys, byText: groupBy(indexes, at => side.lines[at]), byKey: groupBy(indexes, at => keys[at])};
}

type Indexed = ReturnType<typeof indexed>;

const lineAt = ({rows, sections}: Side, index: number, text: string, change: Change): Line => ({
	change,
	text,
	index,
	row: rows[index],
	section: sections[index],
});

/**
 * The lines that differ, if each is a row of a table that has kept its place and its name, and no other row has that
 * name. Nothing is then left to pair.
 */
export function rowsEditedInPlace(before: Side, after: Side): number[] | undefined {
	if (before.lines.length !== after.lines.length) return undefined;
	const edited: number[] = [];
	for (let at = 0; at < after.lines.length; at++) {
		const [old, row] = [before.rows[at], after.rows[at]];
		if (old?.id !== row?.id || old?.group !== row?.group || before.sections[at].id !== after.sections[at].id)
			return undefined;
		if (row?.table !== undefined) return undefined;
		if (before.lines[at] === after.lines[at]) continue;
		if (!old?.hasOwnName || !row?.hasOwnName) return undefined;
		edited.push(at);
	}

	return edited;
}

/** The lines that were changed on each side, without blank ones, and the changes that are not of one line. */
export function changedLines(changes: readonly Change[], oldSide: Side, newSide: Side) {
	const [before, after] = [oldSide, newSide].map(indexed);
	const olds: Line[] = [];
	const news: Line[] = [];
	const others: Change[] = [];
	const touched = new Set<string>();
	const taken = new Set<number>();
	for (const change of changes) {
		const [old, fresh] = [change.old, change.new].map(json => textIn(json));
		const index = change.path[0] as number;
		if (change.op === 'move' && after.rows[index]?.table) touched.add(after.lines[index]);
		else if (change.path.length !== 1 || old === null || fresh === null || (old ?? fresh) === undefined)
			others.push(change);
		else {
			if (fresh?.trim()) news.push(lineAt(after, after.lines[index] === fresh ? index : -1, fresh, change));
			if (!old?.trim()) continue;
			// A change does not say where its old line was. Of equal lines, it is the nearest in the same section.
			const isElsewhere = (at: number) => fresh !== undefined && before.sections[at].id !== after.sections[index]?.id;
			const distance = (at: number) => Math.abs(at - index) + (isElsewhere(at) ? before.lines.length : 0);
			const equal = (before.byText.get(old) ?? []).filter(at => !taken.has(at));
			const place = equal.reduce((best, at) => (distance(at) < distance(best) ? at : best), equal[0] ?? -1);
			taken.add(place);
			olds.push(lineAt(before, place, old, change));
		}
	}

	for (const {text} of [...olds, ...news]) touched.add(text);
	return {olds: corrected(olds, before, after, touched), news: corrected(news, after, before, touched), others};
}

/**
 * A comparison of lines takes equal words for the same line, though `Ready: True` of one container is not that of the
 * next. So a row that is named by its place is compared with the row of that name, and a line that is now in another
 * section has changed.
 */
function corrected(found: Line[], own: Indexed, other: Indexed, touched: ReadonlySet<string>): Line[] {
	const given = new Map(found.map(line => [line.index, line]));
	function hasChanged(text: string, index: number): boolean {
		const [row, section, key] = [own.rows[index], own.sections[index], own.keys[index]];
		const equal = other.byText.get(text) ?? [];
		const namesakes = other.byKey.get(key) ?? [];
		if (row?.table)
			return !equal.some(at => other.rows[at]?.group === row.group) && (touched.has(text) || equal.length > 0);
		if (row && section.id && own.byKey.get(key)!.length === 1 && namesakes.length === 1) {
			const otherText = other.lines[namesakes[0]];
			return otherText !== text && (touched.has(text) || touched.has(otherText) || equal.length > 0);
		}

		const isUnique = equal.length === 1 && own.byText.get(text)!.length === 1;
		const isElsewhere = isUnique && innerTitleOf(section) !== innerTitleOf(other.sections[equal[0]]);
		return (
			given.has(index) ||
			(isElsewhere && row?.heading === undefined && Boolean(section.id && other.sections[equal[0]].id))
		);
	}

	const placed = own.lines.flatMap((text, index): Line | Line[] =>
		text.trim() && hasChanged(text, index)
			? (given.get(index) ?? lineAt(own, index, text, {op: 'replace', path: [index], label: `.${index}`}))
			: [],
	);
	return [...placed, ...found.filter(({index}) => index < 0)];
}

const innerTitleOf = ({id}: Section) => id.slice(id.lastIndexOf('›') + 1);

/** Gives each new line's old one: the one with the same words, with the same name, or in the same place. */
export function pairLines(olds: Line[], news: Line[]): Map<Line, Line> {
	const partners = new Map<Line, Line>();
	const free = new Set(olds);
	const pairBy = (keyFor: (line: Line) => unknown, fits: (old: Line, fresh: Line) => boolean = () => true) => {
		if (free.size === 0) return;
		const waiting = groupBy(free, keyFor);
		waiting.delete(undefined);
		for (const fresh of news) {
			const queue = partners.has(fresh) ? undefined : waiting.get(keyFor(fresh));
			if (!queue?.[0] || !fits(queue[0], fresh)) continue;
			free.delete(queue[0]);
			partners.set(fresh, queue.shift()!);
		}
	};

	const pairIfUnique = (keyFor: (line: Line) => string | undefined) => {
		if (free.size === 0) return;
		const sides = [free, news.filter(line => !partners.has(line))].map(lines => groupBy(lines, keyFor));
		pairBy(line => (sides.every(side => side.get(keyFor(line))?.length === 1) ? keyFor(line) : undefined), differ);
	};

	// A line that only moved is a change, unless it is a row of a table or a key with its value.
	const differ = (old: Line, fresh: Line) => old.text !== fresh.text;
	const mayPair = (old: Line, fresh: Line) =>
		differ(old, fresh) || fresh.row!.heading !== undefined || !fresh.row!.group;
	const wordsOf = ({text}: Line) => splitAtBlanks(text);
	pairBy(
		line =>
			line.row && `${line.row.table}\0${line.row.heading === undefined && line.row.id}\0${wordsOf(line).join(' ')}`,
		mayPair,
	);
	pairBy(({row}) => keyOfRow(row), mayPair);
	pairBy(
		line => (line.section?.id && line.row?.heading === undefined ? wordsOf(line).join(' ') : undefined),
		(old, fresh) => old.section!.id !== fresh.section!.id,
	);
	// Lines that differ only in numbers, as rules with counters do, go by as many first words as tell them apart.
	for (let length = maxWordsOfName; length > 1; length--)
		pairIfUnique(line =>
			line.row
				? undefined
				: [line.section?.id, wordsOf(line).slice(0, length), line.text.replaceAll(/[\d\s]+/g, ' ')].join('\0'),
		);
	const newTexts = new Set(news.map(({text}) => text));
	pairIfUnique(line => {
		const [first] = wordsOf(line);
		const hasMoved = free.has(line) && newTexts.has(line.text);
		return line.row || hasMoved || !/\p{L}/u.test(first) ? undefined : `${line.section?.id}\0${first}`;
	});
	// Two rows with different names are different things, wherever they stand.
	pairBy(
		({change, row}) => (row?.heading === undefined ? change : undefined),
		(old, fresh) =>
			old.section?.id === fresh.section?.id &&
			!(old.row && fresh.row && (old.row.group || fresh.row.group || fresh.section?.id)),
	);
	return partners;
}
