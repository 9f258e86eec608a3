// Warns about a `--key`, `--only` or `--ignore` that matches nothing. A misspelt one would otherwise go unnoticed, or
// look like a source that never changes.
import {closest, distance} from 'fastest-levenshtein';
import {each, type Work} from '../base/slices.js';
import {escapeLine, shellWord, shorten} from '../base/terminal/escape.js';
import {absent, type Document, type Node} from '../document/document.js';
import {findField} from '../fields/match-field.js';
import {isTooLongForTables, tablesOf} from '../formats/text-tables.js';
import {isLinePattern, namesColumn} from './columns.js';
import type {Rules} from './rules.js';
import {Scope} from './scope.js';

// Only this many values at each end of a document are searched for keys and for names to suggest.
const maxVisited = 50_000;

function* sampleNodes(document: Document): Generator<Node, void, void> {
	const size = document.size(0);
	for (let node = 0; node < Math.min(size, maxVisited); node++) yield node;
	// Another kind of record may come after a huge list.
	for (let node = Math.max(maxVisited, size - maxVisited); node < size; node++) yield node;
}

function* matchesSomething(pattern: string, document: Document): Work<boolean> {
	const pending: Array<[Node, Scope]> = [[0, Scope.of({ignore: [pattern], only: []})]];
	for (let entry = pending.pop(), visited = 1; entry; entry = pending.pop(), visited++) {
		const [node, scope] = entry;
		if (scope.isIgnored) return true;
		if (visited % 256 === 0) yield;
		const isList = document.kind(node) === 'list';
		yield* each(scope.isFinal ? [] : document.children(node).entries(), ([index, child]) => {
			const inner = scope.enter(document, child, isList ? index : -1);
			if (inner.isIgnored || document.isContainer(child)) pending.push([child, inner]);
		});
	}

	return false;
}

function isKeyOfSomeList(name: string, document: Document): boolean {
	for (const node of sampleNodes(document)) {
		const isRecord = node > 0 && document.isContainer(node) && !document.isMember(node);
		if (isRecord && findField(document, node, name, false)) return true;
	}

	return false;
}

/** The pattern with each unknown name replaced by the nearest that the documents have. */
function correctSpelling(pattern: string, documents: Document[]): string {
	const keys = documents.flatMap(document =>
		[...sampleNodes(document)].filter(node => node > 0 && document.isMember(node)).map(node => document.key(node)),
	);
	const names = [...new Set(keys)];
	return pattern.replaceAll(/(?<![=\w*-])[\w-]+(?![\w*-])/g, word => {
		if (names.length === 0 || names.includes(word) || /^\d+$/.test(word)) return word;
		const nearest = names.find(name => name.toLowerCase() === word.toLowerCase()) ?? closest(word, names);
		return distance(word.toLowerCase(), nearest.toLowerCase()) <= Math.max(2, word.length / 3) ? nearest : word;
	});
}

export const hasPatterns = ({keys, only, ignore}: Rules) => keys.length + only.length + ignore.length > 0;

/** Whether patterns can be checked against the document. If its lists are all empty, their fields are not known yet. */
export function canCheckPatterns(document: Document): boolean {
	if (document.root === absent || (document.isContainer(0) && document.size(0) === 1)) return false;
	const lists = [...sampleNodes(document)].filter(node => document.kind(node) === 'list');
	return lists.length === 0 || lists.some(list => document.size(list) > 1);
}

/** A warning for each option that matches nothing in any of the documents. */
export function* findUnmatched({keys, only, ignore}: Rules, documents: Document[], isText: boolean): Work<string[]> {
	const warnings: string[] = [];
	const tables = isText ? documents.flatMap(text => tablesOf(text).tables) : [];
	const titles = [...new Set(tables.flatMap(({names}) => names.filter(Boolean)))];
	for (const [flag, patterns] of [
		['--key', keys],
		['--only', only],
		['--ignore', ignore],
	] as const) {
		for (const pattern of new Set(patterns)) {
			let isMatched = flag !== '--key' && titles.some(title => namesColumn(pattern, title));
			for (const document of documents)
				isMatched ||=
					flag === '--key' ? isKeyOfSomeList(pattern, document) : yield* matchesSomething(pattern, document);
			if (isMatched || (isText && /^\.?\d+$/.test(pattern))) continue;
			const advice = isText ? adviceForText(flag, pattern, titles, documents) : adviceOnSpelling(pattern, documents);
			warnings.push(`${flag} ${shellWord(pattern)} matches nothing in the document.${advice}`);
		}
	}

	return warnings;
}

function adviceOnSpelling(pattern: string, documents: Document[]): string {
	const corrected = correctSpelling(pattern, documents);
	return corrected === pattern ? '' : ` Did you mean ${escapeLine(shellWord(corrected))}?`;
}

function adviceForText(flag: string, pattern: string, titles: string[], texts: Document[]): string {
	if (flag === '--key') return ' Text has no fields.';
	if (titles.length > 0 && !isLinePattern(pattern))
		return ` Its columns are ${shorten(titles.map(title => escapeLine(shellWord(title))).join(', '), 300)}.`;
	const length = texts.some(isTooLongForTables) ? ' This text is too long to look for columns: try --input table.' : '';
	const filter = `map(select(contains(${JSON.stringify(pattern.replaceAll('*', ''))})${flag === '--ignore' ? ' | not' : ''}))`;
	return `${length} In text, a path is a line number. To choose lines by their words, use --jq ${shellWord(filter)}.`;
}
