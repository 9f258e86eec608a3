// A string of several lines, as its lines, with those that changed marked.
import {escapeLine, shorten} from '../../base/terminal/escape.js';
import type {Span} from '../../base/terminal/style.js';
import {plural} from '../../base/units.js';
import {findCommonRuns} from '../../diff/common-runs.js';
import {print} from '../../document/print.js';
import type {Item} from './item.js';

export type DiffLine = {sign: ' ' | '-' | '+'; text: string};

const maxValueLength = 1 << 20;
/** Of a longer string, the tree shows its start, or what is near a change. `v` shows all of it. */
const maxLinesShown = 40;
const contextLines = 3;
const maxLineLength = 4000;

const linesOf = ({document, node}: Pick<Item, 'document' | 'node'>) =>
	(document.kind(node) === 'string'
		? shorten(document.text(node), maxValueLength)
		: print(document, node, {indent: true, limit: maxValueLength})
	).split(/\r?\n/);

/** The lines of any value, with those of the value that it has replaced. */
export function diffLines(item: Item): DiffLine[] {
	const {marks} = item.displayed;
	const edit = marks.editOf(item.id);
	const fresh = linesOf(item);
	const signed = (sign: DiffLine['sign'], texts: string[]) => texts.map(text => ({sign, text}));
	if (edit?.op !== 'replace') return signed(' ', fresh);
	const old = linesOf({document: marks.comparison!.before, node: edit.before});
	const runs = findCommonRuns(old.length, fresh.length, (from, to) => old[from] === fresh[to]) ?? [];
	let [from, to] = [0, 0];
	return [...runs, [0, old.length, fresh.length]].flatMap(([length, oldStart, newStart]) => {
		const lines = [
			...signed('-', old.slice(from, oldStart)),
			...signed('+', fresh.slice(to, newStart)),
			...signed(' ', fresh.slice(newStart, newStart + length)),
		];
		[from, to] = [oldStart + length, newStart + length];
		return lines;
	});
}

export function hasSeveralLines({document, node, displayed}: Item): boolean {
	if (displayed.isText || document.kind(node) !== 'string') return false;
	const start = document.start(node);
	const head = document.bytes.subarray(start, Math.min(document.end(node), start + maxLineLength));
	return head.includes('\\n') && shorten(document.text(node), maxValueLength).trimEnd().includes('\n');
}

export type StringLine = {sign: DiffLine['sign']; span: Span};

const styles = {' ': 'string', '-': 'removed', '+': 'new'} as const;
const known = new WeakMap<Item['displayed'], Map<number, StringLine[]>>();

function chooseLines(item: Item): StringLine[] {
	const all = diffLines(item);
	if (all.at(-1)?.text === '' && all.at(-1)?.sign === ' ') all.pop();
	const hasChanged = all.some(({sign}) => sign !== ' ');
	const isNearChange = (at: number) =>
		all.slice(Math.max(0, at - contextLines), at + contextLines + 1).some(({sign}) => sign !== ' ');
	const isShown = (at: number) =>
		all.length <= maxLinesShown || (hasChanged ? isNearChange(at) : at < maxLinesShown / 2);
	const lines: StringLine[] = [];
	let skipped = 0;
	const noteSkipped = () => {
		if (skipped > 0) lines.push({sign: ' ', span: {text: `… ${plural(skipped, 'line')}`, style: 'dim'}});
		skipped = 0;
	};

	for (const [at, {sign, text}] of all.entries()) {
		if (!isShown(at)) skipped++;
		else {
			noteSkipped();
			lines.push({
				sign,
				span: {text: escapeLine(shorten(text, maxLineLength).replaceAll('\t', '    ')), style: styles[sign]},
			});
		}
	}

	noteSkipped();
	return lines;
}

/** The lines that stand under the key of such a string. */
export function stringLinesOf(item: Item): StringLine[] {
	const byItem = known.get(item.displayed) ?? new Map<number, StringLine[]>();
	known.set(item.displayed, byItem);
	if (!byItem.has(item.id)) byItem.set(item.id, chooseLines(item));
	return byItem.get(item.id)!;
}

/** At most how many rows such strings add to a small document. */
export function extraLinesIn({bytes}: Item['document']): number {
	return bytes.length > maxValueLength >> 4 ? 0 : (bytes.toString('latin1').match(/\\n/g)?.length ?? 0);
}
