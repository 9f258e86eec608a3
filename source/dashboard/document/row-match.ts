// Says which rows the `&` prompt keeps.
//
//     web|db && !status=Running && /-\d+$/
//
// Every term between `&&` must hold. As in less(1), a term is choices between `|`, and a leading `!` inverts it. A choice
// is text, `/an expression/`, `field=value` or `field!=value`. Each is looked for as plain text too: `a=b` may be in a log.
import {withoutColors} from '../../base/terminal/ansi.js';
import {parseField, textAt} from '../../fields/paths.js';
import {cellOf} from './cells.js';
import type {Item} from './item.js';
import {cellsOf, holdsParallelLists} from './parallel-lists.js';
import {isExpression, patternFor} from './pattern.js';
import {lastColumnsOf} from './table-columns.js';

type Comparison = {name: string; value: string; isUnequal: boolean};
type Choice = {text: string; comparison?: Comparison};
type Term = {isInverted: boolean; choices: Choice[]};

// An expression keeps the `|` and `&&` inside it.
const choiceAndSeparator = /(!?(?:[^=|&/]+=)?\/(?:\\.|[^\\])+?\/|.*?)(\||\s*&&\s*|$)/gsy;

function choiceOf(text: string): Choice {
	const [, name, sign, value] = isExpression(text) ? [] : (/^([^=]+?)(!?=)=?(.*)$/s.exec(text) ?? []);
	return name ? {text, comparison: {name: name.trim(), value: value.trim(), isUnequal: sign === '!='}} : {text};
}

/** A part that is still empty, as after `web &&`, is left out. */
function parse(match: string): Term[] {
	const terms: Term[] = [];
	let startsTerm = true;
	for (const [, written, separator] of match.matchAll(choiceAndSeparator)) {
		const isInverted = startsTerm && written.startsWith('!');
		if (startsTerm) terms.push({isInverted, choices: []});
		const text = written.slice(Number(isInverted));
		if (text) terms.at(-1)!.choices.push(choiceOf(text));
		startsTerm = separator !== '|';
	}

	const whole = terms.filter(({choices}) => choices.length > 0);
	return whole.length > 0 ? whole : [{isInverted: false, choices: [{text: match}]}];
}

/** The texts in a match that may be expressions. */
export const queriesIn = (match: string) =>
	parse(match).flatMap(({choices}) => choices.map(({text, comparison}) => comparison?.value ?? text));

const isSameName = (a: string | number | undefined, b: string) => String(a).toLowerCase() === b.toLowerCase();

const isParallel = ({parent}: Item) => parent !== undefined && holdsParallelLists(parent);

function textOfRow(table: Item, row: Item): string {
	const {document, node} = row;
	const {isText, time, profiles} = table.displayed;
	if (profiles.metrics.areIn(document)) return `${document.key(node)} ${row.terms.record}`;
	if (isParallel(table))
		return cellsOf(row)
			.map(cell => cell?.document.text(cell.node))
			.join('  ');
	if (!document.isContainer(node)) return withoutColors(document.text(node));
	const columns = isText ? undefined : lastColumnsOf(table);
	return (
		columns?.map(column => cellOf(row, column, {isExact: false, now: time}).text).join('  ') ?? document.source(node)
	);
}

/** Reads a row's field: as its column shows it, and as the document spells it. A row without the field gives nothing. */
function fieldReader(table: Item, name: string): (row: Item) => Array<string | undefined> {
	const {isText, textRows, time} = table.displayed;
	if (isText) {
		const cellsOfLine = (row: Item) => (row.isRemoved ? undefined : textRows?.[row.index]?.cells) ?? [];
		return row => cellsOfLine(row).flatMap(({title, text}) => (isSameName(title, name) ? text : []));
	}

	if (isParallel(table))
		return row =>
			cellsOf(row).flatMap(cell => (cell && isSameName(cell.parent?.key, name) ? cell.document.text(cell.node) : []));
	const column = lastColumnsOf(table)?.find(({title}) => isSameName(title, name));
	const field = column ? column.field : table.profile.find(name);
	const source = column ?? (field && {field});
	return row => {
		const {document, node} = row;
		const shown = source && cellOf(row, source, {isExact: false, now: time}).text;
		if (!document.isContainer(node)) return [shown];
		return [shown, field ? field.textIn(document, node) : textAt(document, node, parseField(name))];
	};
}

/** The whole value must be equal, so that `restarts=1` is not 10. A remark, as in `1 (5s ago)`, may be left out. */
function isEqual(text: string, value: string): boolean {
	const cased = value === value.toLowerCase() ? text.toLowerCase() : text;
	return value === '' || cased === value || cased.startsWith(`${value} (`);
}

function compareEach(table: Item, rows: readonly Item[], {name, value, isUnequal}: Comparison): boolean[] {
	const read = fieldReader(table, name);
	const spellings = rows.map(row => read(row).filter(text => text !== undefined));
	const texts = [...new Set(spellings.flat())];
	const found = isExpression(value) ? patternFor(value).testEach(texts) : texts.map(text => isEqual(text, value));
	const equal = new Set(texts.filter((_, index) => found[index]));
	return spellings.map(own => own.length > 0 && own.some(text => equal.has(text)) !== isUnequal);
}

/** The heading of a text table stays if the match names one of its columns. */
function namedHeadings(table: Item, terms: Term[]): Set<number | undefined> {
	const names = terms.flatMap(({choices}) => choices.flatMap(({comparison}) => comparison?.name ?? []));
	const isNamed = (title: string) => names.some(name => isSameName(title, name));
	const rows = table.displayed.textRows?.filter(row => row?.cells.some(({title}) => isNamed(title)));
	return new Set(rows?.map(row => row!.heading));
}

/** The matcher takes many rows at once, and says of each whether it stays. */
export function matcherFor(table: Item, match: string): (rows: readonly Item[]) => boolean[] {
	const terms = parse(match);
	const headings = namedHeadings(table, terms);
	return rows => {
		const texts = rows.map(row => textOfRow(table, row));
		const holds = terms.map(({isInverted, choices}) => {
			const found = choices.flatMap(({text, comparison}) => [
				patternFor(text).testEach(texts),
				...(comparison ? [compareEach(table, rows, comparison)] : []),
			]);
			return rows.map((_, at) => found.some(results => results[at]) !== isInverted);
		});
		// `test -f a && ! grep b` may be a line of a script.
		const isQuoted = terms.length > 1 ? patternFor(match).testEach(texts) : [];
		return rows.map(
			(row, at) => holds.every(results => results[at]) || isQuoted[at] || (!row.isRemoved && headings.has(row.index)),
		);
	};
}
