// Retells the changed lines of a text. Lines are paired by their name, and only the cells or words that differ are told.
//
//     web-1   0/1   Pending   4s
//     web-1   1/1   Running   6s        web-1  STATUS: Pending -> Running, READY: 0/1 -> 1/1
import {escapeLine, quote, shorten} from '../../base/terminal/escape.js';
import type {Change} from '../../diff/change.js';
import type {Document} from '../../document/document.js';
import {isRule} from '../../formats/table-lines.js';
import {splitAtBlanks, titleOf, type Telling, type TextRow} from './cells.js';
import {changedLines, pairLines, rowsEditedInPlace, type Line, type Side} from './pairing.js';
import {keyOfLine, labelOfCell, labelOfRow, type TextReader} from './reading.js';
import {within} from './sections.js';

/** `line` is the line that the change is in now: what it is known by, and what it said before. */
export type LineChange = Change & {line?: {key: string; old?: string}};

const maxContextWords = 3;
/** A line that changed in more places than this is told as one change. */
const maxRuns = 4;
/** Look-alikes are looked for among so many lines above and below. */
const neighbours = 50;

const tidy = (text: string) => (/\s/.test(text) ? splitAtBlanks(text).join(' ') : text);

/** The changes of the lines, which leave out what is ignored. */
export type ChangedLines = {count: number; changes: Iterable<Change>};

/** Padding and blank lines give no change. */
export function retell(
	{count, changes}: ChangedLines,
	before: Document,
	after: Document,
	reader: TextReader,
): LineChange[] {
	// Both texts are shown to the reader before either is named, so that a row has one name in both.
	const [oldSide, newSide] = [before, after]
		.map(text => ({text, lines: reader.linesOf(text), sections: reader.sectionsOf(text)}))
		.map(({text, ...side}): Side => ({...side, rows: reader.rowsOf(text)}));
	const edited = reader.takesShortcuts ? rowsEditedInPlace(oldSide, newSide) : undefined;
	if (edited?.length !== count) return retellLines([...changes], oldSide, newSide);
	const told: LineChange[] = [];
	for (const at of edited) {
		const row = newSide.rows[at]!;
		addChangedCells(told, oldSide.rows[at]!, row, at, {key: keyOfLine('', row), old: oldSide.lines[at]});
	}

	return told;
}

function retellLines(changes: readonly Change[], oldSide: Side, newSide: Side): LineChange[] {
	const {olds, news, others} = changedLines(changes, oldSide, newSide);
	const partners = pairLines(olds, news);
	const paired = new Set(partners.values());
	const lookAlikesOf = lookAlikesIn(newSide);
	return [
		...olds.flatMap(old => (paired.has(old) ? [] : wholeLine('remove', old))),
		...news.flatMap(fresh => {
			const old = partners.get(fresh);
			const line = {key: keyOfLine(fresh.text, fresh.row), old: old?.text};
			const told = old
				? (changedCells(old, fresh) ?? changedWords(old, fresh, lookAlikesOf))
				: [wholeLine('add', fresh)];
			return told.map(change => Object.assign(change, {line}));
		}),
		...others,
	];
}

function wholeLine(op: 'add' | 'remove', {change: {path, label}, text, row, section}: Line): Change {
	const side = op === 'add' ? 'new' : 'old';
	const isRecord = row?.group === 'pairs' ? row.id !== section?.id : row?.heading !== undefined;
	if (!row?.name || !isRecord) {
		// A name at the end of a line would be the first thing to be cut off.
		const words =
			row?.group === 'listed'
				? `${row.name}  ${tidy(row.cells.map(cell => cell.text).join(' '))}`
				: within(section?.name ?? '', tidy(text));
		return {op, path, label, [side]: quote(words), terms: {role: 'text'}};
	}

	const members = row.cells.flatMap(({title, text}) => (text ? `${quote(title)}:${quote(text)}` : []));
	const terms = {role: 'text', record: row.name, depth: 1, field: '', list: row.table} as const;
	return {op, path, label: labelOfRow(row), [side]: `{${members.join()}}`, terms};
}

/** Undefined if the cells do not tell how the line changed. */
function changedCells({row: oldRow}: Line, {row, change}: Line): Change[] | undefined {
	if (!row || oldRow?.group !== row.group || oldRow.id !== row.id) return undefined;
	if (oldRow.cells.length !== row.cells.length || row.cells.some(({title}, at) => title !== oldRow.cells[at].title))
		return undefined;
	const edits: Change[] = [];
	addChangedCells(edits, oldRow, row, change.path[0] as number);
	return edits.length > 0 || row.heading !== undefined ? edits : undefined;
}

/** The rows have the same titles. `index` is the line of the new one. */
function addChangedCells(
	edits: LineChange[],
	oldRow: TextRow,
	row: TextRow,
	index: number,
	line?: LineChange['line'],
): void {
	for (let at = 0; at < row.cells.length; at++) {
		const cell = row.cells[at];
		if (cell.text === oldRow.cells[at].text) continue;
		const [before, after] = [tidy(oldRow.cells[at].text), tidy(cell.text)];
		if (before === after) continue;
		const {label, terms} = tellingOf(row, at);
		const path = [index, cell.title || row.name];
		edits.push({op: 'replace', path, label, old: quote(before), new: quote(after), terms, line});
	}
}

/** A row of a table hands these on from version to version, for as long as they hold. */
function tellingOf(row: TextRow, at: number): Telling {
	const cell = row.cells[at];
	const known = row.tellings?.[at];
	if (known) return known;
	const {role, unit} = cell.meaning;
	const terms = {role, unit, record: row.name || undefined, depth: 1, field: cell.title, list: row.table};
	const telling = {label: row.name ? labelOfCell(row, cell) : `.${cell.title}`, terms};
	if (row.tellings) row.tellings[at] = telling;
	return telling;
}

/** Gives the words of the lines near a line, in its section, that start with the same word. */
function lookAlikesIn({lines, sections}: Side): (line: Line) => string[][] {
	const known: string[][] = [];
	const wordsAt = (index: number) => (known[index] ??= splitAtBlanks(lines[index]));
	return ({index, section}) => {
		const found: string[][] = [];
		for (let at = Math.max(0, index - neighbours); section && at < Math.min(lines.length, index + neighbours); at++)
			if (at !== index && sections[at] === section && wordsAt(at)[0] === wordsAt(index)[0]) found.push(wordsAt(at));
		return found;
	};
}

/** The places of the words that tell a line from its look-alikes. The words from `start` to `end` have changed. */
function tellingPlaces(words: string[], start: number, end: number, lookAlikes: string[][]) {
	// In `2: eth0: <UP>`, the number is only the line's place in a list.
	const places = (/^\d+[:.)]$/.test(words[0]) ? [0, 1] : [0]).filter(at => at < start);
	let rivals = lookAlikes;
	for (const [at, word] of words.entries()) {
		const isNumber = /^[\d.,]+$/.test(word);
		// A number after the change is likely to be another count.
		if (at >= start && (at < end || isNumber)) continue;
		const left = rivals.filter(rival => (at < start ? rival[at] : rival.at(at - words.length)) === word);
		if (left.length < rivals.length) places.push(...(isNumber ? [at - 1, at] : [at]));
		rivals = left;
	}

	return {places, isUnique: rivals.length === 0};
}

/** The words in these places, with an ellipsis for each gap. */
const wordsIn = (words: string[], places: number[]) =>
	[...new Set(places)]
		.sort((a, b) => a - b)
		.flatMap((at, index, all) => (index > 0 && at > all[index - 1] + 1 ? ['…', words[at]] : words[at]))
		.join(' ');

/** `tcp dport 22  packets: 0 -> 1`: the words that differ, after those that name the line. */
function changedWords(oldLine: Line, line: Line, lookAlikesOf: (line: Line) => string[][]): Change[] {
	const {text, section, row, change} = line;
	const [old, fresh] = [splitAtBlanks(oldLine.text), splitAtBlanks(text)];
	const edit = (name: string, before: string, after: string, label = change.label, field = ''): Change[] => {
		const terms = {role: 'text', record: escapeLine(shorten(name, 120)) || undefined, depth: 1, field} as const;
		return [{op: 'replace', path: change.path, label, old: quote(before), new: quote(after), terms}];
	};

	let start = 0;
	while (start < Math.max(old.length, fresh.length) && old[start] === fresh[start]) start++;
	if (isRule(oldLine.text) && isRule(text) && !/\w/.test(oldLine.text + text)) return [];
	if (start === old.length && start === fresh.length)
		return oldLine.section?.id === section?.id
			? []
			: edit(tidy(text), oldLine.section?.name ?? '', section?.name ?? '');
	// Each side keeps at least one word.
	start = Math.max(0, Math.min(start, old.length - 1, fresh.length - 1));
	let tail = 0;
	while (
		start > 0 &&
		tail < Math.min(old.length, fresh.length) - start - 1 &&
		old.at(-1 - tail) === fresh.at(-1 - tail)
	)
		tail++;
	const [before, after] = [old, fresh].map(words => words.slice(start, words.length - tail).join(' '));
	if (row?.group && row.name && row.id === oldLine.row?.id) return edit(row.name, before, after, labelOfRow(row));
	const {places, isUnique} = tellingPlaces(fresh, start, fresh.length - tail, lookAlikesOf(line));
	const named = (words: string) => within(section?.name ?? '', words);
	// A line that its words name keeps its label when it slides.
	const id = escapeLine(shorten(within(section?.id ?? '', wordsIn(fresh, places)), 200));
	const label = section && isUnique && start > 0 ? `.[${id}]` : change.label;
	const runs = start > 0 ? changedRuns(old, fresh) : [];
	if (runs.length > 1 && runs.length <= maxRuns)
		return runs.flatMap(([from, to]) => {
			const [was, is] = [old, fresh].map(words => words.slice(from, to).join(' '));
			const field = /\p{L}/u.test(fresh[from - 1]) ? titleOf(fresh[from - 1].replace(/:$/, '')) : '';
			const name = wordsIn(fresh, places);
			return edit(named(name), was, is, `${label}.${from}`, name.endsWith(fresh[from - 1]) ? '' : field);
		});

	const hasContext = start <= maxContextWords || /\p{L}/u.test(fresh[start - 1]);
	const context = start > maxContextWords ? (hasContext ? [start - 1] : []) : [...fresh.keys()].slice(0, start);
	const shown = [...places, ...context];
	const name = wordsIn(fresh, shown) + (!hasContext && Math.max(...shown) < start - 1 ? ' …' : '');
	return edit(named(name), before, after, label);
}

/** Where each run of changed words starts and ends, if both lines have as many words. */
function changedRuns(old: string[], fresh: string[]): Array<[number, number]> {
	const runs: Array<[number, number]> = [];
	for (const [at, word] of old.length === fresh.length ? fresh.entries() : []) {
		if (word === old[at]) continue;
		if (runs.at(-1)?.[1] === at) runs.at(-1)![1]++;
		else runs.push([at, at + 1]);
	}

	return runs;
}
