// The parts of a line of text that has been read, and the trouble that they tell of.
import {escapeLine, shorten} from '../../base/terminal/escape.js';
import {findingAt, type Finding, type Level} from '../../fields/finding.js';
import type {Meaning} from '../../fields/meaning.js';
import {levelOfState, signalOf} from '../../fields/states.js';
import type {Terms} from '../../fields/terms.js';
import {wordsOfKey} from '../../fields/words.js';

/** The one cell of a `key: value` line has no title. `lead` is the text between the cell and the one before it. */
export type Cell = {title: string; text: string; meaning: Meaning; level?: Level; lead?: string};

/**
 * Rows with the same `group` and `id` are the same row. `heading` is the line of its table's heading, and `table` names
 * that table if another has the same heading.
 */
export type TextRow = {
	group: string;
	id: string;
	name: string;
	cells: Cell[];
	heading?: number;
	table?: string;
	trouble?: Finding;
	/** It is in a table in which no two rows have the same id. */
	hasOwnName?: boolean;
	/** By cell, how its changes are told, once one has been. */
	tellings?: Telling[];
};

export type Telling = {label: string; terms: Terms};

export const titleOf = (name: string) => escapeLine(shorten(name, 60));

export const splitAtBlanks = (text: string) => text.split(/\s+/).filter(Boolean);

/** A column may be known to hold states by its values alone, as systemd's `SUB` is. */
export const levelOfCell = (words: string, text: string, meaning: Meaning) =>
	signalOf(words, text)?.level ?? (meaning.role === 'state' ? levelOfState(text) : undefined);

export const cellOf = (name: string, text: string, meaning: Meaning): Cell => ({
	title: titleOf(name),
	text,
	meaning,
	level: levelOfCell(wordsOfKey(name), text, meaning),
});

/** `found` is by the rules for any record. A text gives ages and no times, so it holds whatever the time is. */
export function withTrouble(cells: Cell[], found?: Finding): Pick<TextRow, 'cells' | 'trouble'> {
	const isInTable = cells[0].title !== '';
	const worst =
		cells.find(({level}) => level === 'failing') ?? (isInTable ? undefined : cells.find(({level}) => level));
	const ofCell = worst && {level: worst.level!, state: escapeLine(worst.text)};
	const trouble = found?.level === 'failing' ? found : (ofCell ?? findingAt(found, Date.now()));
	const isAsRead = trouble !== undefined || !cells.some(({level}) => level);
	return {cells: isAsRead ? cells : cells.map(cell => (cell.level ? {...cell, level: undefined} : cell)), trouble};
}
