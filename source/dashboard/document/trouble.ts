// The trouble in the version on screen: of one record, and the tally of all. After a poll of a long list, only the
// records that changed are looked at again.
import {each, finish, type Work} from '../../base/slices.js';
import type {Span} from '../../base/terminal/style.js';
import type {Document, Node} from '../../document/document.js';
import {findingAt, timeToChange, type Finding, type Level} from '../../fields/finding.js';
import {isKubernetesObject} from '../../fields/kubernetes.js';
import {
	countFinding,
	noTrouble,
	sayCounts,
	signOfLevel,
	subjectsOf,
	type TroubleCounts,
} from '../../fields/subjects.js';
import {troubleIn} from '../../fields/trouble.js';
import {itemOfNode, type DisplayedVersion, type Item} from './item.js';

/** How many records have each finding. Findings that hold at the same times and at the same level count as one. */
type Census = Map<string, {finding: Finding; count: number}>;

/** `lasts` is for how many milliseconds it stays true. */
export type TroubleTally = TroubleCounts & {lasts: number};

const censuses = new WeakMap<Document, Map<Node, Census>>();
/** A frame asks several times, and a census may have an entry for each record. `time` is when it was added up. */
const lastTallies = new WeakMap<Census, {tally: TroubleTally; time: number}>();
const minLengthToUpdate = 200;

export const styleOfLevel = {failing: 'error', warning: 'warning'} as const;

export const signOfTrouble = (level: Level): Span => ({text: signOfLevel[level], style: styleOfLevel[level]});

/** No earlier moment than `since` is asked about, so all times before it are alike. */
function keyOf(finding: Finding | undefined, since: number): string {
	if (!finding) return '';
	const {level, state, from, until, otherwise} = finding;
	const times = [from, until].map(time => (time === undefined ? '' : Math.max(time, since)));
	return [level, state, ...times, keyOf(otherwise, since)].join();
}

/** For each census, the time of the version with which it was started. */
const censusTimes = new WeakMap<Census, number>();

/** A frame asks several times about each of its rows. */
const findings = new WeakMap<Document, Map<Node, Finding | undefined>>();
const maxFindingsKept = 1000;

/** What is or will be wrong with a record, a line of text or the document itself. */
export function findingOf({displayed, document, node, parent, isRemoved, index}: Item): Finding | undefined {
	if (isRemoved) return undefined;
	if (displayed.isText) return parent && displayed.textRows?.[index]?.trouble;
	if (!parent) return subjectsOf(document).own;
	const known = findings.get(document) ?? new Map<Node, Finding | undefined>();
	if (known.size === 0) findings.set(document, known);
	if (known.size > maxFindingsKept) known.clear();
	if (!known.has(node)) known.set(node, troubleIn(document, node));
	return known.get(node);
}

/** The result is kept, so that a long table can be counted before it is drawn. */
function* takeCensus(table: Item): Work<Census> {
	const {document, node, before, displayed, scope} = table;
	const known = censuses.get(document) ?? new Map<Node, Census>();
	censuses.set(document, known);
	if (known.has(node)) return known.get(node)!;
	const records = document.children(node);
	// A change in an ignored field leaves no mark, so the marks tell what to look at only if all of the table is watched.
	const canUpdate = before && records.length >= minLengthToUpdate && scope.isFinal && !scope.isExcluded;
	const earlier = canUpdate ? censuses.get(before.document)?.get(before.node) : undefined;
	const census: Census = new Map(earlier);
	const since = (earlier && censusTimes.get(earlier)) ?? displayed.time;
	censusTimes.set(census, since);
	const add = (finding: Finding | undefined, amount: number) => {
		if (!finding) return;
		const key = keyOf(finding, since);
		const count = (census.get(key)?.count ?? 0) + amount;
		if (count > 0) census.set(key, {finding, count});
		else census.delete(key);
	};

	if (earlier) {
		const {steps, stateSteps} = displayed.marks.inside(table.id)!;
		// Kubernetes' status also follows from numbers and times.
		yield* each(isKubernetesObject(document, records[0]) ? steps : stateSteps, step => {
			add(troubleIn(before!.document, step.before), -1);
			add(troubleIn(document, step.after), 1);
		});
	} else {
		yield* each(records, record => add(troubleIn(document, record), 1));
	}

	known.set(node, census);
	return census;
}

/** The lists whose records count. */
export function talliedLists(displayed: DisplayedVersion): Item[] {
	const {document, isText, profiles} = displayed;
	if (isText || profiles.metrics.areIn(document)) return [];
	return subjectsOf(document).lists.flatMap(node => itemOfNode(displayed, node) ?? []);
}

/** Counts a large document ahead of drawing it. */
export function* prepareTally(displayed: DisplayedVersion): Work<void> {
	for (const list of talliedLists(displayed)) yield* takeCensus(list);
}

function tallyOf(entries: Iterable<{finding?: Finding; count: number}>, now: number): TroubleTally {
	const tally = {...noTrouble(), lasts: Infinity};
	for (const {finding, count} of entries) {
		countFinding(tally, findingAt(finding, now), count);
		tally.lasts = Math.min(tally.lasts, timeToChange(finding, now));
	}

	return tally;
}

export function tallyOfTable(table: Item, now: number): TroubleTally {
	if (table.isRemoved) return tallyOf([], now);
	const census = finish(takeCensus(table));
	let last = lastTallies.get(census);
	if (!last || now < last.time || now >= last.time + last.tally.lasts)
		lastTallies.set(census, (last = {tally: tallyOf(census.values(), now), time: now}));
	return {...last.tally, lasts: last.tally.lasts - (now - last.time)};
}

/** Of all records of the document, or all rows of the text. */
export function tallyOfDocument(displayed: DisplayedVersion, now: number): TroubleTally {
	const rows = displayed.textRows?.flatMap(row => (row?.trouble ? {finding: row.trouble, count: 1} : []));
	const total = tallyOf(rows ?? [], now);
	for (const list of rows ? [] : talliedLists(displayed)) {
		const tally = tallyOfTable(list, now);
		for (const name of ['failing', 'warning', 'unready'] as const) total[name] += tally[name];
		total.lasts = Math.min(total.lasts, tally.lasts);
	}

	return total;
}

/** `  6 failing  4 not ready` */
export function drawCounts(counts: TroubleCounts): Span[] {
	const [failing, warning] = sayCounts(counts);
	return [
		{text: failing && `  ${failing}`, style: 'error'},
		{text: warning && `  ${warning}`, style: 'warning'},
	];
}

/** The first record that is failing, or else the first with a warning. */
export function firstInTrouble(table: Item, now: number): Item | undefined {
	const {document, node} = table;
	const {failing, warning} = tallyOfTable(table, now);
	const level = failing > 0 ? 'failing' : 'warning';
	const isWorst = (record: Node) => findingAt(troubleIn(document, record), now)?.level === level;
	const record = failing + warning > 0 ? document.children(node).find(isWorst) : undefined;
	return record === undefined ? undefined : table.child(record);
}

/** For the `!` key: whether a container is in trouble, or holds a list that has some. */
export function holdsTrouble(item: Item, now: number): boolean {
	const {document, node, displayed} = item;
	if (item.isRemoved || !document.isContainer(node)) return false;
	const isInside = (list: Item) => list.node >= node && list.node < node + document.size(node);
	const lists = talliedLists(displayed).filter(isInside);
	const hasSome = ({failing, warning}: TroubleCounts) => failing + warning > 0;
	return (
		lists.some(list => hasSome(tallyOfTable(list, now))) || findingAt(troubleIn(document, node), now) !== undefined
	);
}
