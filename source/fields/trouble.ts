// Finds what is wrong with a record of any system, however deep it is, and why.
//
//     {"status": "DOWN", "components": {"db": {"status": "DOWN", "details": {"error": "connection refused"}}}}
//
// has two signals (states.ts). The first of the worst level gives the state, `DOWN`. It has no message beside it, so
// the next one gives the reason, `db: connection refused`.
import {escapeLine, shorten} from '../base/terminal/escape.js';
import {absent, type Document, type Node} from '../document/document.js';
import {crashAftermath, isCrashLoop, normalStart, notReady, type Finding} from './finding.js';
import {kubernetesRow} from './kubernetes-rows.js';
import {isKubernetesObject} from './kubernetes.js';
import {signalOfLevelNumber} from './log-lines.js';
import {pairOf, textAt} from './paths.js';
import {quantityOf, timeOf} from './quantities.js';
import {looksLikeName} from './records.js';
import {signalOf, signalOfCondition, type Signal} from './states.js';
import {nameWords, troubleWords, valueWords} from './vocabulary.js';
import {keyTest, wordsOfKey} from './words.js';

const maxStateBytes = 48;
const maxCountBytes = 6;
const maxNodesSearched = 2000;
const maxSignals = 20;
const maxReasonLength = 400;
/** A crash loop waits ten seconds before the first restart, and twice as long before each next, up to five minutes. */
const backOffAfter = (restarts: number) => Math.min(10_000 * 2 ** restarts, 300_000);

/** A signal, and the objects that lead from the record to it. */
type Found = Signal & {containers: Node[]};

const wordsAt = (document: Document, node: Node) =>
	node > 0 && document.isMember(node) ? wordsOfKey(document.key(node)) : '';

const isDigit = (byte: number) => byte >= 0x30 && byte <= 0x39;

/** Ids, times and most names have a digit, and states do not, apart from those such as `Exited (1)` and `Signal:9`. */
function mayBeState(bytes: Buffer, start: number, end: number): boolean {
	if (end - start > maxStateBytes) return false;
	let hasDigit = false;
	for (let at = start; at < end; at++) {
		if (bytes[at] === 0x28 || (bytes[at] === 0x3a && !hasDigit)) return true;
		hasDigit ||= isDigit(bytes[at]);
	}

	return !hasDigit;
}

/** False for what can never bear on trouble, such as a long number or an id. It decodes no value, and so is quick. */
export function mayTellTrouble(document: Document, node: Node): boolean {
	if (node === absent) return false;
	const {bytes} = document;
	const [start, end] = [document.start(node), document.end(node)];
	const kind = document.kind(node);
	if (kind === 'number')
		return end - start <= maxCountBytes && node > 0 && document.isMember(node) && isCountKey(document.key(node));
	if (kind !== 'string' || end - start <= maxCountBytes + 5 || mayBeState(bytes, start, end)) return true;
	// The key ends in `rror`.
	return document.isMember(node) && bytes.readUInt32BE(Math.max(0, document.keyEnd(node) - 5)) === 0x72_72_6f_72;
}

const isCountKey = keyTest(nameWords.troubleCount);

/** The same for both sides of an edit. */
export function mayChangeTrouble(before: Document, old: Node, after: Document, fresh: Node): boolean {
	const areNumbers = old !== absent && fresh > 0 && before.kind(old) === 'number' && after.kind(fresh) === 'number';
	if (areNumbers) return after.isMember(fresh) && isCountKey(after.key(fresh));
	return mayTellTrouble(after, fresh) || mayTellTrouble(before, old);
}

/** The signal of one member of a container. */
export function troubleAt(document: Document, node: Node, container: Node): Signal | undefined {
	if (document.isContainer(node) || !mayTellTrouble(document, node)) return undefined;
	const words = wordsAt(document, node);
	// `State.Name`, or a map of states such as `"serverStatus": {"http://10.0.0.1": "DOWN"}`.
	const takesOuterKey =
		nameWords.filler.test(words) || words === 'code' || (document.isMember(node) && looksLikeName(document.key(node)));
	const outer = takesOuterKey || !document.isMember(node) ? wordsAt(document, container) : '';
	return signalOf(nameWords.state.test(outer) ? outer : words, document.text(node));
}

/** The first member of the object whose key has these words and whose value is no container. */
function memberLike(document: Document, object: Node, pattern: RegExp): string | undefined {
	const members = document.kind(object) === 'object' ? document.children(object) : [];
	const found = members.find(node => !document.isContainer(node) && pattern.test(wordsAt(document, node)));
	return found === undefined ? undefined : document.text(found);
}

/** `DESIRED 3` beside `READY 0`. */
function shortfallIn(document: Document, object: Node, wantedNode: Node): Found | undefined {
	const [wanted, ready] = [document.text(wantedNode), memberLike(document, object, nameWords.readyCount) ?? 'none'];
	if (!(Number(ready) < Number(wanted))) return undefined;
	return {level: 'warning', state: notReady, reason: `${ready} of ${wanted} ready`, containers: []};
}

/** `RESTARTS: 5 (3s ago)`. The age is that of the crash, so it includes the wait before the restart. */
function crashLoopIn(document: Document, object: Node, text: string): Found | undefined {
	const [, count, age] = /^(\d+) \((.+) ago\)$/.exec(text) ?? [];
	if (count === undefined) return undefined;
	const isReady = !signalOf('ready', memberLike(document, object, nameWords.readiness) ?? '');
	const isRecent = quantityOf(age, 'seconds') * 1000 < crashAftermath + (isReady ? 0 : backOffAfter(Number(count)));
	if (!isRecent || !isCrashLoop(Number(count), isReady)) return undefined;
	return {level: 'failing', state: 'restarting', reason: `restarted ${age} ago`, containers: []};
}

function signalsIn(document: Document, record: Node, skips: (node: Node) => boolean): Found[] {
	const stop = record + Math.min(document.size(record), maxNodesSearched);
	const found: Found[] = [];
	const add = (signal: Signal | undefined, containers: Node[]) => signal && found.push({...signal, containers});

	function search(containers: Node[]): void {
		const container = containers.at(-1)!;
		const pair = pairOf(document, container);
		if (pair && nameWords.ownState.test(wordsAt(document, pair.value))) {
			add(signalOfCondition(pair.key, document.text(pair.value)), containers);
			return;
		}

		const end = Math.min(stop, container + document.size(container));
		for (let node = container + 1; node < end && found.length < maxSignals; node += document.size(node)) {
			if (document.size(node) > 1) {
				if (!nameWords.past.test(wordsAt(document, node)) && !skips(node)) search([...containers, node]);
			} else if (mayTellTrouble(document, node)) {
				const words = wordsAt(document, node);
				if (nameWords.wantedCount.test(words)) add(shortfallIn(document, container, node), containers);
				else if (nameWords.restarts.test(words)) add(crashLoopIn(document, container, document.text(node)), containers);
				else add(troubleAt(document, node, container), containers);
			}
		}
	}

	search([record]);
	return found;
}

/** The best message in an object, or in those that only hold its details. */
function messageIn(document: Document, object: Node, state: string): string | undefined {
	const holdsDetails = (node: Node) =>
		document.kind(node) === 'object' && nameWords.holdsReason.test(wordsAt(document, node));
	const own = document.children(object);
	const members = [...own, ...own.filter(holdsDetails).flatMap(node => document.children(node))];
	const texts = members.filter(node => {
		const text = document.kind(node) === 'string' ? document.text(node).trim() : '';
		return /\p{L}/u.test(text) && text !== state && !valueWords.placeholder.test(text);
	});
	for (const pattern of nameWords.reasons) {
		const best = texts.find(node => pattern.test(wordsAt(document, node)));
		if (best !== undefined) return document.text(best);
	}

	return undefined;
}

/** What a part of a record is called: `db` in `components.db`, or `build` in `steps: [{name: "build"}]`. */
function partName(document: Document, node: Node): string | undefined {
	if (!document.isMember(node)) return memberLike(document, node, nameWords.name[0]);
	const words = wordsAt(document, node);
	return nameWords.wrapper.test(words) || nameWords.state.test(words) ? undefined : document.key(node);
}

/** `others` are the record's signals that are as bad. */
function reasonFor(document: Document, signal: Found, others: Found[]): string | undefined {
	const {containers, state} = signal;
	// The key of a list only says what its elements are, unless it is a name such as `db:responseTime`.
	const isPart = (node: Node) =>
		document.kind(node) === 'object' || (document.isMember(node) && looksLikeName(document.key(node)));
	const parts = containers.slice(1).filter(isPart);
	const part = parts.map(node => partName(document, node)).findLast(Boolean);
	const message = signal.reason ?? messageIn(document, containers.at(-1)!, state);
	// A part that gives no message is failing because of a part within it, which can say more.
	const isWithin = (other: Found) => other.containers.slice(0, -1).includes(containers.at(-1)!);
	if (part && message === undefined && others.some(isWithin)) return undefined;
	if (part) return `${part}: ${message ?? state}`;
	return message ?? (containers.length > 1 ? messageIn(document, containers[0], state) : undefined);
}

/** When a record that is not ready has had its time to start. If it does not say how old it is, that is already so. */
function endOfStart(document: Document, record: Node): number | undefined {
	const age = quantityOf(memberLike(document, record, nameWords.ownAge) ?? '', 'seconds');
	if (!Number.isNaN(age)) return age * 1000 < normalStart ? Infinity : undefined;
	const created = timeOf(memberLike(document, record, nameWords.creation) ?? '');
	return created?.isExact ? created.time + normalStart : undefined;
}

/** `skips` names the containers to leave out. */
export function findTrouble(
	document: Document,
	record: Node,
	skips: (node: Node) => boolean = () => false,
): Finding | undefined {
	const all = signalsIn(document, record, skips);
	const numbered = all.length === 0 ? signalOfLevelNumber(document, record) : undefined;
	if (numbered) all.push({...numbered, containers: [record]});
	const isTable = all.length === 0 && textAt(document, record, ['STATUS']) === 'Pending';
	// Only kubectl's tables say so of something that should have started. Elsewhere an order may be pending for days.
	if (isTable && textAt(document, record, ['AGE'])) all.push({level: 'warning', state: notReady, containers: [record]});
	if (all.length === 0) return undefined;

	const ownState = memberLike(document, record, nameWords.ownState) ?? '';
	const isOver = troubleWords.finished.test(wordsOfKey(ownState));
	const isPending = /^pending$/i.test(ownState);
	const signals = all
		.filter(({level, isRank}) => !isOver || (level === 'failing' && !isRank))
		.map((signal): Found => (signal.isRank && isPending ? {...signal, level: 'warning'} : signal));
	const level = signals.some(signal => signal.level === 'failing') ? 'failing' : 'warning';
	// A state says more than a severity, or than that there is an error.
	const isVague = ({isRank, state}: Found) => Number(isRank ?? state === 'error');
	const worst = signals.filter(signal => signal.level === level).sort((a, b) => isVague(a) - isVague(b));
	if (worst.length === 0) return undefined;

	const reason = worst.map(signal => reasonFor(document, signal, worst)).find(Boolean);
	const isStarting = worst.every(({state}) => state === notReady);
	return {level, state: worst[0].state, reason, from: isStarting ? endOfStart(document, record) : undefined};
}

const printable = (text: string) => escapeLine(shorten(text.trim().replaceAll(/\s+/g, ' '), maxReasonLength));

function madePrintable(finding: Finding | undefined): Finding | undefined {
	if (!finding) return undefined;
	const {state, reason, otherwise} = finding;
	return {
		...finding,
		state: printable(state),
		reason: reason && printable(reason),
		otherwise: madePrintable(otherwise),
	};
}

/** What is or will be wrong with the record, in words that are safe to print. `findingAt` tells whether it is now. */
export function troubleIn(document: Document, record: Node, skips?: (node: Node) => boolean): Finding | undefined {
	if (record === absent || !document.isContainer(record)) return undefined;
	if (document.member(record, 'metadata') === absent || !isKubernetesObject(document, record))
		return madePrintable(findTrouble(document, record, skips));
	const row = kubernetesRow(document, record);
	if (row.isKnownKind) return madePrintable(row.trouble);
	// Of any other kind, only the status tells. The rest may be the description of an alert or a policy.
	const status = document.member(record, 'status');
	const finding = findTrouble(document, record, node => node !== status && document.children(record).includes(node));
	const isStarting = finding?.state === notReady && row.createdAt !== undefined;
	return madePrintable(isStarting ? {...finding, from: row.createdAt! + normalStart} : finding);
}
