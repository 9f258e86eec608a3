// Reads the lines that are in no table with a heading. Each of these has a name, and the first four have several cells:
//
//     id=7 name=worker cmd=get                          pairs, named by the one that says which record it is
//     db0:keys=3,expires=0                              pairs after a key
//     Tasks: 105 total, 3 running                       counts after a key
//     -rw-r--r-- 1 me me 9 Dec 25 10:00 notes.txt       values, and then what they are about
//     Restart Count: 3                                  a key and its value
import {groupBy} from '../../base/group-by.js';
import {escapeLine} from '../../base/terminal/escape.js';
import {meaningOf} from '../../fields/meaning.js';
import {cellOf, splitAtBlanks, titleOf, withTrouble, type Cell, type TextRow} from './cells.js';
import {keyAndValue, within, type Section} from './sections.js';

/** What a line says by itself. `note` follows its name, and may change. */
export type LineReading = {kind: 'key' | 'pairs' | 'listed'; key: string; note?: string; cells: Cell[]};

const maxLineLength = 2000;
const minPairs = 3;

const pair = /([\p{L}_][\w.-]*)=("[^"]*"|(?:[^\s,]|,(?! ?[\p{L}_][\w.-]*=))*)(?:,? +|,|$)/guy;
const count = /(\d[\d.]*) (\p{L}+(?: \p{L}+)?)(?:[,.] *|$)/guy;
const amount = /^\d[\d.,]*(?:[KMGTP]i?B?|[kB%])?$/;
const fileMode = /^[-bcdlps][-rwxsStT]{9}[.+@]?$/;
const digest = /^[\da-f]{32,}$/;
const date = / (?:\p{L}{3,4}\.? +\d\d? +(?:\d\d:\d\d|\d{4})|\d{4}-\d\d-\d\d \d\d:\d\d(?::[\d.]+ [+-]\d{4})?) (?=\S)/u;

function plainCell(title: string, text: string, lead?: string): Cell {
	return {title: titleOf(title), text, meaning: meaningOf([title], [JSON.stringify(text)]), lead};
}

/** The matches of a sticky pattern, if they make up the whole text and no two have the same title. */
function partsOf(text: string, pattern: RegExp, titleAt: number): RegExpExecArray[] {
	const parts = [...text.matchAll(pattern)];
	const isWhole = parts.reduce((sum, [{length}]) => sum + length, 0) === text.length;
	return isWhole && new Set(parts.map(part => part[titleAt])).size === parts.length ? parts : [];
}

const pairsIn = (text: string) => partsOf(text, pair, 1).map(([, key, value]) => plainCell(key, value, `${key}=`));

function readPairs(line: string): LineReading | undefined {
	const cells = line.includes('=') ? pairsIn(line.trim()) : [];
	if (cells.length < minPairs) return undefined;
	const filled = (pattern: RegExp) => cells.find(({title, text}) => text && pattern.test(title));
	const name = filled(/^name$/i);
	const id = filled(/^(p|uu)?id$/i) ?? name ?? cells.slice(0, 1).find(({meaning}) => meaning.role === 'name');
	const note = name && name !== id && name.text;
	return {kind: 'pairs', key: id ? `${id.title}=${id.text}` : '', note: note || undefined, cells};
}

function readKey(line: string): LineReading | undefined {
	const [, key, text] = keyAndValue.exec(line) ?? [];
	if (key === undefined) return undefined;
	const counts = partsOf(text, count, 2).map(([, value, title], at, all): Cell => ({
		// The word after a count is no sign of its unit or role: `3 running` is not a state.
		title: titleOf(title),
		text: value,
		meaning: {role: 'amount'},
		lead: all[at - 1]?.[2] ?? key,
	}));
	const whole = {...cellOf(key, text, meaningOf([key], [JSON.stringify(text)])), title: '', lead: key};
	const cells = counts.length > 0 ? counts : pairsIn(text);
	const isSplit = cells.length > 1 && !whole.level && whole.meaning.role !== 'secret';
	return {kind: 'key', key, cells: isSplit ? cells : [whole]};
}

/** The name is all that follows a date, or else the one word that follows the values. */
function readListed(line: string): LineReading | undefined {
	const isValue = (word: string) => amount.test(word) || fileMode.test(word) || digest.test(word);
	if (!isValue(/\S+/.exec(line)?.[0] ?? '')) return undefined;
	const time = date.exec(line);
	const values = splitAtBlanks(line.slice(0, time?.index));
	const [name, target] = time ? line.slice(time.index + time[0].length).split(' -> ') : [values.pop()!];
	if (!time && (isValue(name) || !/^[./_*]|\p{L}/u.test(name) || !values.every(isValue))) return undefined;
	// Nothing says what a column holds, so none has a unit or counts as a clock.
	const cell = (title: string, text: string): Cell => ({
		title,
		text,
		meaning: {role: amount.test(text) ? 'amount' : 'text'},
	});
	const cells = values.map((text, at) => cell(fileMode.test(text) ? 'mode' : `column ${at + 1}`, text));
	if (time) cells.push(cell('date', time[0].trim()));
	if (target) cells.push({...cell('target', target), lead: `${name} ->`});
	return {kind: 'listed', key: name.trimEnd(), cells};
}

export const readLine = (line: string): LineReading | undefined =>
	line.length > maxLineLength ? undefined : (readPairs(line) ?? readListed(line) ?? readKey(line));

/** By line. A key that repeats within its section, such as `Author` in a log, names nothing. */
export function rowsOfLines(
	readings: ReadonlyArray<LineReading | undefined>,
	sections: Section[],
): Map<number, TextRow> {
	const read = readings.flatMap((reading, line) => (reading ? {...reading, line, section: sections[line]} : []));
	const byKey = groupBy(read, ({key}) => key);
	const isList = read.filter(({kind}) => kind === 'listed').length > 1;
	const rows = new Map<number, TextRow>();
	for (const alike of groupBy(read, ({kind, key, section}) => `${kind}\0${section.id}\0${key}`).values()) {
		for (const [caption, [first, second]] of groupBy(alike, ({section}) => (alike.length > 1 ? section.caption : ''))) {
			const {kind, key, note, cells, line, section} = first;
			// A lone `3 errors` is a phrase.
			if (second || (kind === 'listed' && !isList && cells.length === 1)) continue;
			// Of a key that is in several sections, one may tell of the past, as that under `Last State` does.
			const tellsTrouble = cells[0].title === '' && byKey.get(key)!.length === 1;
			rows.set(line, {
				group: kind === 'key' ? '' : kind,
				id: within(caption, section.id, kind === 'listed' ? escapeLine(key) : titleOf(key)),
				name: within(caption, section.name, titleOf(note ? `${key} ${note}` : key)),
				...(tellsTrouble ? withTrouble(cells) : {cells: cells.map(cell => ({...cell, level: undefined}))}),
			});
		}
	}

	return rows;
}

/**
 * By line, the rows of numbers that each have a heading of their own, within a section:
 *
 *     2: eth0: <UP>
 *         RX:  bytes packets
 *               1200      14
 */
export function rowsOfBlocks(lines: readonly string[], sections: Section[]): Map<number, TextRow> {
	const isNumbers = (line = '') => /^\s*\d/.test(line) && splitAtBlanks(line).every(word => amount.test(word));
	const rows = new Map<number, TextRow>();
	for (const [heading, line] of lines.entries()) {
		const section = sections[heading];
		if (!section.id || !isNumbers(lines[heading + 1]) || isNumbers(lines[heading + 2])) continue;
		const [, label = '', rest] = /^\s*(?:([^:]+):)?(.*)/.exec(line)!;
		const [titles, values] = [rest, lines[heading + 1]].map(splitAtBlanks);
		const areTitles = new Set(titles).size === values.length && titles.every(title => /^\p{L}/u.test(title));
		if (!areTitles || titles.length !== values.length || values.length < 2) continue;
		rows.set(heading + 1, {
			group: titles.join('\n'),
			id: `${section.id} ${titleOf(label)}`.trim(),
			name: `${section.name} ${titleOf(label)}`.trim(),
			cells: titles.map((title, at) => plainCell(title, values[at])),
			heading,
		});
	}

	return rows;
}
