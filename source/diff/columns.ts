// Applies `--ignore` and `--only` to the columns of a text table. Each line gets a stand-in, without the cells that are
// left out and without padding, and the stand-ins are compared in place of the lines. With `--ignore AGE`:
//
//     web-1   Running   59s        web-1|Running|
//     web-1   Running   1m         web-1|Running|        no change
//
// A line stands for itself unless it is certainly a row of a table that both texts have.
import {absent, type Document} from '../document/document.js';
import {ListProfile} from '../fields/list-profile.js';
import {hasWideGap, isRule} from '../formats/table-lines.js';
import type {Table} from '../formats/table.js';
import {recordsOf, tablesOf} from '../formats/text-tables.js';
import type {Rules} from './rules.js';
import {Scope} from './scope.js';
import {stepTo, type Pair, type Step} from './step.js';

/** Whether the pattern chooses lines by their number, as `.3`, `[3]` and `.1*` do. Any other names a column. */
export const isLinePattern = (pattern: string) =>
	/^(\.?\*\*)?\.?([\d*]*|\[[\d*]*\]|"\d+"|\["\d+"\])(\.\*\*)*$/.test(pattern);

/** A cell is at `.*.TITLE`, as it is with `--input table`. */
const scopeOfColumn = (scope: Scope, title: string) => scope.follow(-1).follow(title);

export const namesColumn = (pattern: string, title: string) =>
	!isLinePattern(pattern) && scopeOfColumn(Scope.of({ignore: [pattern], only: []}), title).isIgnored;

/** For each line of the new text, the titles of the cells whose changes are not reported. */
export type LeftOut = ReadonlyMap<number, ReadonlySet<string>>;

/** `scope` says which lines are watched. `standIns` are those of the old and the new text, if any column is left out. */
export type ColumnReading = {scope: Scope; standIns?: [string[], string[]]; leftOut: LeftOut};

const headingOf = ({names}: Table) => names.join('\n');
const withoutPadding = (line: string) => line.trim().replaceAll(/\s+/g, ' ');

/** The marks and bars between a row's cells. Undefined if the cells do not account for all the words of the line. */
function marksAround(line: string, cells: readonly string[]): string | undefined {
	let [marks, position] = ['', 0];
	for (const [index, cell] of cells.entries()) {
		// A long name may be on the line above, and the last cell may go on below. Those lines stand for themselves.
		const [text] = cell.split('\n');
		const start = line.indexOf(text, position);
		if (index === 0 && (start < 0 || /[\p{L}\p{N}]/u.test(line.slice(0, start)))) continue;
		if (start < 0) return undefined;
		marks += line.slice(position, start);
		position = start + text.length;
	}

	marks += line.slice(position);
	return /[\p{L}\p{N}]/u.test(marks) ? undefined : marks.replaceAll(/\s/g, '');
}

/** What tells each row from any that takes its place. The tables have one heading, and are named by the same columns. */
function namesOfRows(tables: readonly Table[]): Map<Table, string[]> {
	const documents = tables.map(table => recordsOf(table));
	const profile = new ListProfile();
	for (const document of documents) profile.update(document, 0);
	const nameRows = ({rows}: Table, document: Document) =>
		document.children(0).map((node, index) => {
			const {cells} = rows[index];
			// The one row of `vmstat` has no name, though a column is called `id`.
			if (rows.length === 1 && cells.every(cell => /^[\d.]+$/.test(cell))) return '';
			const id = profile.naming.idOf(document, node);
			// With no name to go by, any cell that is not a quantity may be what tells two rows apart.
			const words = (id ? cells.slice(0, 1) : cells).filter(cell => !/^-?\d/.test(cell));
			return [id, ...words].join('\0');
		});
	return new Map(tables.map((table, at) => [table, nameRows(table, documents[at])]));
}

export class ColumnRules {
	/** The lines that are watched in a text, whatever its tables are. */
	readonly lineScope: Scope;
	readonly #hasColumns: boolean;
	readonly #hasOnly: boolean;
	readonly #cells: Scope;
	/** Like `lineScope`, but `--only` leaves out no line. */
	readonly #unignoredLines: Scope;
	/** The lines that `--only` gives by number, if it gives any. */
	readonly #chosenLines: Scope | undefined;
	/** All patterns, read as paths. */
	readonly #asPaths: Scope;
	#lastTables: readonly Table[] = [];
	#hasMetColumn = false;

	constructor(rules: Pick<Rules, 'ignore' | 'only'>) {
		const [ignore, only] = [rules.ignore, rules.only].map(patterns => patterns.filter(one => !isLinePattern(one)));
		const lines = {ignore: rules.ignore.filter(isLinePattern), only: rules.only.filter(isLinePattern)};
		this.#hasColumns = ignore.length + only.length > 0;
		this.#hasOnly = only.length > 0;
		this.#cells = Scope.of({ignore, only});
		this.lineScope = Scope.of(lines);
		this.#asPaths = Scope.of(rules);
		this.#unignoredLines = Scope.of({...lines, only: []});
		this.#chosenLines = lines.only.length > 0 ? this.lineScope : undefined;
	}

	/** Both documents are texts. */
	read({before, after}: Pair): ColumnReading {
		const plain = {scope: this.lineScope, leftOut: new Map()};
		if (!this.#hasColumns) return plain;
		const [olds, news] = [before, after].map(text => this.#tablesIn(text));
		const [oldHeadings, newHeadings] = [olds, news].map(tables => new Set(tables.map(headingOf)));
		const isShared = (table: Table) => oldHeadings.has(headingOf(table)) && newHeadings.has(headingOf(table));
		const hasOnly = this.#hasOnly && [...olds, ...news].some(({names}) => names.some(name => this.#isWatched(name)));
		this.#hasMetColumn ||= hasOnly;
		// An `--only` that has never named a column matches nothing, as it does in data, and has had its warning.
		if (this.#hasOnly && !this.#hasMetColumn) return {...plain, scope: this.#asPaths};
		const scope = this.#hasOnly ? this.#unignoredLines : this.lineScope;
		const isLeftOut = (name: string) => (hasOnly ? !this.#isWatched(name) : scopeOfColumn(this.#cells, name).isIgnored);
		const tables = [...olds, ...news].filter(table => isShared(table) && table.names.some(isLeftOut));
		if (tables.length === 0) return {...plain, scope};

		const rowNames = new Map(
			[...(hasOnly ? newHeadings : [])].flatMap(heading => [
				...namesOfRows(tables.filter(table => headingOf(table) === heading)),
			]),
		);
		const [old, fresh] = [before, after].map(text => {
			const own = tablesOf(text).tables.filter(table => tables.includes(table));
			return this.#standInsFor(text, own, isLeftOut, hasOnly ? rowNames : undefined);
		});
		// A line that is the same in both texts is no change, even if only one of them is sure of its cells.
		const earlier = new Map(before.children(0).map((node, line) => [before.text(node), old.standIns[line]]));
		for (const [line, node] of this.#chosenLines ? [] : after.children(0).entries())
			fresh.standIns[line] = earlier.get(after.text(node)) ?? fresh.standIns[line];
		return {scope, standIns: [old.standIns, fresh.standIns], leftOut: fresh.leftOut};
	}

	#isWatched(title: string): boolean {
		return scopeOfColumn(this.#cells, title).isWatched;
	}

	#tablesIn(text: Document): Table[] {
		const {tables} = tablesOf(text, this.#lastTables);
		if (tables.length > 0) this.#lastTables = tables;
		return tables;
	}

	/** `rowNames` are given for `--only`. */
	#standInsFor(text: Document, tables: Table[], isLeftOut: (name: string) => boolean, rowNames?: Map<Table, string[]>) {
		const {lines, tables: all} = tablesOf(text);
		const standIns = text.children(0).map(node => text.text(node));
		const leftOut = new Map<number, ReadonlySet<string>>();
		const replace = (line: number, standIn: string) => {
			if (this.#chosenLines?.follow(line).isWatched) return false;
			// With `--ansi`, a change of colour is a change.
			// eslint-disable-next-line no-control-regex
			standIns[line] = standIn + (standIns[line].match(/\u001B\[[\d;:]*m/g)?.join('') ?? '');
			return true;
		};

		// The numbers above the table, such as the clock and the totals of `top`, are in no column. Its words still count.
		const preface = rowNames ? lines.slice(0, all[0].heading) : [];
		const titlesAbove = preface.flatMap(line => [...line.trim().split(/\s{2,}|\t/), ...line.split(/\s+/)]);
		// A watched title there may head a table that could not be read.
		if (!titlesAbove.some(title => this.#isWatched(title)))
			for (const [line, words] of preface.entries())
				replace(line, withoutPadding(words.replaceAll(/\d[\d.:]*/g, ' 0')));

		for (const table of tables) {
			const {heading, names, rows} = table;
			const titles = new Set(names.filter(isLeftOut));
			replace(heading, withoutPadding(lines[heading]));
			for (let line = Math.max(0, heading - 1); line <= rows.at(-1)!.line + 1 && line < lines.length; line++)
				if (isRule(lines[line])) replace(line, withoutPadding(lines[line]).replaceAll(/(\W)\1+/g, '$1'));
			for (const [index, {line, cells, isOdd}] of rows.entries()) {
				// A cell with padding inside it may have swallowed something else.
				const isInDoubt = isOdd ?? cells.some((cell, at) => titles.has(names[at]) && !rowNames && hasWideGap(cell));
				const marks = isInDoubt ? undefined : marksAround(lines[line], cells);
				if (marks === undefined) continue;
				const kept = cells.map((cell, at) => (titles.has(names[at]) ? '' : cell));
				if (replace(line, [rowNames?.get(table)![index], ...kept, marks].join('\0'))) leftOut.set(line, titles);
			}
		}

		return {standIns, leftOut};
	}
}

/**
 * Quiet steps for the lines that differ though their stand-ins do not. With them, a patch gives the new text exactly, and
 * not a table whose rows are padded in two ways. `steps` are those between the stand-ins.
 */
export function stepsLeftOut(steps: readonly Step[], {before, after}: Pair): Step[] {
	const [olds, news] = [before.children(0), after.children(0)];
	const root = steps.at(0)?.parent ?? stepTo(undefined, false, 0, 0, 0, 0);
	const [usedOlds, usedNews] = [new Set(steps.map(step => step.before)), new Set(steps.map(step => step.after))];
	const replaced = new Set(steps.flatMap(step => (step.op === 'replace' ? step.after : absent)));
	const stayed = [...olds.keys()].filter(from => !usedOlds.has(olds[from]));
	const pairs = [
		...[...news.keys()].filter(to => !usedNews.has(news[to])).map((to, at) => ({from: stayed[at], to})),
		...steps.filter(step => step.op === 'move' && !replaced.has(step.after)),
	];
	return pairs
		.filter(({from, to}) => !before.sameSource(olds[from], after, news[to]))
		.map(({from, to}) => ({...stepTo(root, true, olds[from], news[to], from, to), op: 'replace', quiet: true}));
}
