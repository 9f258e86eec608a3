// What a document's tally of trouble is made of: the records of its lists, and the rest of it as one more subject.
//
//     {"status": "DOWN", "checks": [{"name": "db", "status": "DOWN"}, {"name": "disk", "status": "UP"}]}
//
// has one list, of which one record is failing, and is failing itself.
import {escapeLine, shorten} from '../base/terminal/escape.js';
import {formatCount} from '../base/units.js';
import type {Document, Node} from '../document/document.js';
import {notReady, type Finding} from './finding.js';
import {isKubernetesObject} from './kubernetes.js';
import {ListProfile} from './list-profile.js';
import {pairOf, textAt} from './paths.js';
import {holdsRecords} from './records.js';
import {troubleIn} from './trouble.js';
import {nameWords} from './vocabulary.js';
import {wordsOfKey} from './words.js';

/** `own` is what is wrong outside of the lists, and `name` is then what the document calls itself. */
export type Subjects = {lists: Node[]; own?: Finding; name?: string};

const maxContainersVisited = 300;
const maxNameLength = 60;
/** A list that holds this share of the document is what the reply is for, even if it is called `events`. */
const shareOfMainList = 0.5;

function listsIn(document: Document): Node[] {
	const lists: Node[] = [];
	const containers = [0];
	for (const node of containers) {
		if (holdsRecords({document, node})) {
			if (!pairOf(document, node + 1) || node === 0) lists.push(node);
			continue;
		}

		const isPast = (child: Node) =>
			document.isMember(child) &&
			nameWords.past.test(wordsOfKey(document.key(child))) &&
			document.size(child) < document.size(0) * shareOfMainList;
		for (const child of document.children(node))
			if (containers.length < maxContainersVisited && document.size(child) > 1 && !isPast(child))
				containers.push(child);
	}

	return lists;
}

function nameOfRoot(document: Document): string | undefined {
	const {naming} = new ListProfile().update(document, 0, [0]);
	const [field] = naming.fields;
	const isOwn = field && (field.derive ?? (field.distance === 0 && (field.role === 'name' || field.role === 'id')));
	const kind = isKubernetesObject(document, 0) && !field?.derive ? textAt(document, 0, ['kind']) : undefined;
	const name = isOwn ? naming.nameOf(document, 0) : undefined;
	return name && shorten(kind ? `${escapeLine(kind)} ${name}` : name, maxNameLength);
}

const known = new WeakMap<Document, Subjects>();

function findSubjects(document: Document): Subjects {
	if (document.root !== 0) return {lists: []};
	const isOneObject = isKubernetesObject(document, 0);
	const lists = isOneObject ? [] : listsIn(document);
	const isInTrouble = lists[0] !== 0 && troubleIn(document, 0, node => lists.includes(node)) !== undefined;
	// The reason may well be in a list, as that of a health check is in its components.
	const own = isInTrouble ? troubleIn(document, 0) : undefined;
	return {lists, own, name: (own ?? isOneObject) ? nameOfRoot(document) : undefined};
}

export function subjectsOf(document: Document): Subjects {
	if (!known.has(document)) known.set(document, findSubjects(document));
	return known.get(document)!;
}

/** `unready` counts those of the warnings that are only about readiness. */
export type TroubleCounts = {failing: number; warning: number; unready: number};

export const noTrouble = (): TroubleCounts => ({failing: 0, warning: 0, unready: 0});

export function countFinding(counts: TroubleCounts, finding: Finding | undefined, times = 1): void {
	if (!finding) return;
	counts[finding.level] += times;
	if (finding.level === 'warning' && finding.state === notReady) counts.unready += times;
}

/** `6 failing` and `4 not ready`. Either is empty if there are none. */
export function sayCounts({failing, warning, unready}: TroubleCounts): [string, string] {
	const noun = unready === warning ? notReady : warning === 1 ? 'warning' : 'warnings';
	return [failing > 0 ? `${formatCount(failing)} failing` : '', warning > 0 ? `${formatCount(warning)} ${noun}` : ''];
}

/** The signs that show the two levels without colour. */
export const signOfLevel = {failing: '!', warning: '?'} as const;
