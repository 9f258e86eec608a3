// What is wrong in one document, as lines:
//
//     2 failing, 1 not ready
//     ! db-0  ImagePullBackOff (Back-off pulling image "shop/db:v9")
import {maskSecrets} from '../base/mask.js';
import {escapeLine, shorten} from '../base/terminal/escape.js';
import type {Span} from '../base/terminal/style.js';
import {formatCount} from '../base/units.js';
import type {Document, Node} from '../document/document.js';
import {documentOf} from '../document/scan.js';
import {findingAt, sayReason, type Finding} from '../fields/finding.js';
import {ListProfile} from '../fields/list-profile.js';
import {countFinding, noTrouble, sayCounts, signOfLevel, subjectsOf} from '../fields/subjects.js';
import {troubleIn} from '../fields/trouble.js';
import {TextReader} from './text/reading.js';

type Named = {name: () => string | undefined; finding: Finding | undefined};

function* recordsIn(document: Document, list: Node): Generator<Named> {
	const key = list > 0 && document.isMember(list) ? document.key(list) : '';
	let profile: ListProfile | undefined;
	for (const [index, record] of document.children(list).entries()) {
		const name = () =>
			document.isMember(record)
				? escapeLine(shorten(document.key(record), 120))
				: ((profile ??= new ListProfile(key).update(document, list)).naming.nameOf(document, record) ?? `[${index}]`);
		yield {name, finding: troubleIn(document, record)};
	}
}

function* subjectsIn(document: Document, isText: boolean): Generator<Named> {
	if (isText) {
		for (const row of new TextReader().rowsOf(document)) if (row) yield {name: () => row.name, finding: row.trouble};
		return;
	}

	const {lists, own, name} = subjectsOf(document);
	yield {name: () => name, finding: own};
	for (const list of lists) yield* recordsIn(document, list);
}

/** The tally, and then the worst subjects, in at most `maxLines` lines. None if all is well at that time. */
export function describeTrouble(document: Document, isText: boolean, time: number, maxLines: number): Span[][] {
	const counts = noTrouble();
	const found = {failing: [] as Span[][], warning: [] as Span[][]};
	for (const subject of subjectsIn(document, isText)) {
		const finding = findingAt(subject.finding, time);
		countFinding(counts, finding);
		if (!finding || found[finding.level].length >= maxLines) continue;
		const {level, state} = finding;
		const [name, reason] = [subject.name(), sayReason(finding, time)];
		const what = reason.includes(state) ? reason : reason ? `${state} (${reason})` : state;
		const sign: Span = {text: signOfLevel[level], style: level === 'failing' ? 'error' : 'warning'};
		found[level].push([sign, {text: ` ${name ? `${name}  ` : ''}${what}`}]);
	}

	const total = counts.failing + counts.warning;
	const lines = [...found.failing, ...found.warning].slice(0, total < maxLines ? total : maxLines - 2);
	const rest: Span[][] =
		lines.length < total ? [[{text: `and ${formatCount(total - lines.length)} more`, style: 'dim'}]] : [];
	return total > 1 ? [[{text: sayCounts(counts).filter(Boolean).join(', ')}], ...lines, ...rest] : lines;
}

const maxReplySize = 65_536;

/** `DOWN (db: connection refused)`, if the body of a failed reply is JSON that says so. */
export function troubleInReply(body: Buffer): string | undefined {
	if (body.length > maxReplySize || !/^\s*\{/.test(body.toString('latin1', 0, 20))) return undefined;
	try {
		const {state, reason} = troubleIn(documentOf(body.toString()), 0) ?? {};
		return state && maskSecrets(reason ? `${state} (${reason})` : state);
	} catch {
		return undefined;
	}
}
