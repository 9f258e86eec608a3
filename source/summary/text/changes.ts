// Retells the changed lines of a text. Lines are paired by their name, and only the cells or words that differ are told.
//
//     web-1   0/1   Pending   4s
//     web-1   1/1   Running   6s        web-1  STATUS: Pending -> Running, READY: 0/1 -> 1/1
import {groupBy} from '../../base/group-by.js';
import {withoutColors} from '../../base/terminal/ansi.js';
import {escapeLine, quote, shorten} from '../../base/terminal/escape.js';
import type {Change} from '../../diff/change.js';
import type {Document} from '../../document/document.js';
import {isRule} from '../../formats/table-lines.js';
import {keyOfLine, labelOfCell, labelOfRow, type TextReader, type TextRow} from './reading.js';

/** One side of a changed line. */
type Line = {change: Change; text: string; row?: TextRow};

/** `line` is the line that the change is in now: what it is known by, and what it said before. */
export type LineChange = Change & {line?: {key: string; old?: string}};

const maxContextWords = 3;

const splitAtBlanks = (text: string) => text.split(/\s+/).filter(Boolean);

/** What pairs a line with its other side: a row's name, or else the first word if that is no number. */
const keyOf = ({row, text}: Line) =>
	row ? `${row.group}\0${row.id}` : /\p{L}/u.test(splitAtBlanks(text)[0] ?? '') ? splitAtBlanks(text)[0] : undefined;

/** `changes` are those of the lines, so they leave out what is ignored. A change of padding gives none. */
export function retell(
	changes: readonly Change[],
	before: Document,
	after: Document,
	reader: TextReader,
): LineChange[] {
	const [oldLines, newLines] = [reader.linesOf(before), reader.linesOf(after)];
	const [oldRows, newRows] = [reader.rowsOf(before), reader.rowsOf(after)];
	const oldIndexes = new Map(oldLines.map((line, index) => [line, index]));
	const olds: Line[] = [];
	const news: Line[] = [];
	const others: Change[] = [];
	const touched = new Set<string>();
	const hasTwinTables = [...oldRows, ...newRows].some(row => row?.table);
	// A row of such a table cannot be found by its words alone, since the other table may have the same row.
	const add = (side: Line[], line: Line) => (line.row?.table ? touched.add(line.text) : side.push(line));
	for (const change of changes) {
		const [old, fresh] = [change.old, change.new].map(json => textIn(json));
		const index = change.path[0] as number;
		if (change.op === 'move' && hasTwinTables) touched.add(newLines[index]);
		else if (change.path.length !== 1 || old === null || fresh === null || (old ?? fresh) === undefined)
			others.push(change);
		else {
			if (old !== undefined) add(olds, {change, text: old, row: oldRows[oldIndexes.get(old) ?? -1]});
			if (fresh !== undefined)
				add(news, {change, text: fresh, row: newLines[index] === fresh ? newRows[index] : undefined});
		}
	}

	if (hasTwinTables) {
		olds.push(...rowsToCompare([oldLines, oldRows], [newLines, newRows], touched));
		news.push(...rowsToCompare([newLines, newRows], [oldLines, oldRows], touched));
	}

	const partners = pairLines(olds, news);
	const paired = new Set(partners.values());
	return [
		...olds.flatMap(old => (paired.has(old) ? [] : wholeLine('remove', old))),
		...news.flatMap(fresh => {
			const old = partners.get(fresh);
			const line = {key: keyOfLine(fresh.text, fresh.row), old: old?.text};
			return (old ? editsOf(old, fresh) : [wholeLine('add', fresh)]).map(change => Object.assign(change, {line}));
		}),
		...others,
	];
}

type Side = [lines: string[], rows: Array<TextRow | undefined>];

/** Of tables with one heading, the rows whose words were in a change, and those that are now in another table. */
function rowsToCompare([lines, rows]: Side, [otherLines, otherRows]: Side, touched: ReadonlySet<string>): Line[] {
	const inPlace = new Set(otherRows.flatMap((row, index) => (row ? `${row.group}\0${otherLines[index]}` : [])));
	const anywhere = new Set(otherLines);
	return rows.flatMap((row, index): Line[] => {
		const text = lines[index];
		if (!row?.table || inPlace.has(`${row.group}\0${text}`) || !(touched.has(text) || anywhere.has(text))) return [];
		return [{change: {op: 'replace', path: [index], label: `.${index}`}, text, row}];
	});
}

/** Null if the value is no whole string. */
function textIn(json: string | undefined): string | undefined | null {
	try {
		return json && withoutColors(JSON.parse(json) as string);
	} catch {
		return null;
	}
}

/** Gives each new line's old one: the one with the same words, with the same name, or in the same place. */
function pairLines(olds: Line[], news: Line[]): Map<Line, Line> {
	const partners = new Map<Line, Line>();
	const free = new Set(olds);
	const pairBy = (keyFor: (line: Line) => unknown) => {
		const waiting = groupBy(free, keyFor);
		waiting.delete(undefined);
		for (const fresh of news) {
			const old = partners.has(fresh) ? undefined : waiting.get(keyFor(fresh))?.shift();
			if (old && free.delete(old)) partners.set(fresh, old);
		}
	};

	// A line that only moved is a change, unless it is a row with a name.
	const [oldKeys, newKeys] = [olds, news].map(lines => groupBy(lines, keyOf));
	const isUnique = (key: string | undefined) => oldKeys.get(key)?.length === 1 && newKeys.get(key)?.length === 1;
	pairBy(({row, text}) => row && `${row.table}\0${splitAtBlanks(text).join(' ')}`);
	pairBy(line => (line.row ? keyOf(line) : undefined));
	const movedTexts = new Set(news.map(({text}) => text));
	pairBy(line => (isUnique(keyOf(line)) && !(free.has(line) && movedTexts.has(line.text)) ? keyOf(line) : undefined));
	pairBy(({change, row}) => (row?.heading === undefined ? change : undefined));
	return partners;
}

function wholeLine(op: 'add' | 'remove', {change: {path, label}, text, row}: Line): Change {
	const side = op === 'add' ? 'new' : 'old';
	if (!row?.name || row.heading === undefined)
		return {op, path, label, [side]: quote(splitAtBlanks(text).join(' ')), terms: {role: 'text'}};
	const members = row.cells.flatMap(({title, text}) => (text ? `${quote(title)}:${quote(text)}` : []));
	const terms = {role: 'text', record: row.name, depth: 1, field: '', list: row.table} as const;
	return {op, path, label: labelOfRow(row), [side]: `{${members.join()}}`, terms};
}

function editsOf(old: Line, fresh: Line): Change[] {
	const {row, change} = fresh;
	if (!row || old.row?.group !== row.group || old.row.id !== row.id) return changedWords(old, fresh);
	return row.cells.flatMap((cell, index): Change[] => {
		const [before, after] = [old.row!.cells[index].text, cell.text].map(text => splitAtBlanks(text).join(' '));
		if (before === after) return [];
		const terms = {...cell.meaning, record: row.name || undefined, depth: 1, field: cell.title, list: row.table};
		const path = [change.path[0], cell.title || row.name];
		const label = row.name ? labelOfCell(row, cell) : `.${cell.title}`;
		return [{op: 'replace', path, label, old: quote(before), new: quote(after), terms}];
	});
}

/** `sda … 0 -> 1`: the words that differ, after the start of the line. */
function changedWords({text: oldText}: Line, {text, change: {path, label}}: Line): Change[] {
	const [old, fresh] = [splitAtBlanks(oldText), splitAtBlanks(text)];
	let start = 0;
	while (start < Math.max(old.length, fresh.length) && old[start] === fresh[start]) start++;
	const isWiderRule = isRule(oldText) && isRule(text) && !/\w/.test(oldText + text);
	if (isWiderRule || (start === old.length && start === fresh.length)) return [];
	// Each side keeps at least one word.
	start = Math.max(0, Math.min(start, old.length - 1, fresh.length - 1));
	let tail = 0;
	while (
		start > 0 &&
		tail < Math.min(old.length, fresh.length) - start - 1 &&
		old.at(-1 - tail) === fresh.at(-1 - tail)
	)
		tail++;
	const [before, after] = [old, fresh].map(words => quote(words.slice(start, words.length - tail).join(' ')));
	const last = fresh[start - 1] ?? '';
	const lead =
		start > maxContextWords ? [fresh[0], '…', ...(/\p{L}/u.test(last) ? [last] : [])] : fresh.slice(0, start);
	const record = start > 0 ? escapeLine(shorten(lead.join(' '), 80)) : undefined;
	return [{op: 'replace', path, label, old: before, new: after, terms: {role: 'text', record, depth: 1, field: ''}}];
}
