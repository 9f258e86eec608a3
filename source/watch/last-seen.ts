// Says what a condition last saw, for the person who reads the log of a wait that failed.
//
//     .status == "UP"                               Last seen: .status = "DOWN"
//     all(.items[]; .status.phase == "Running")     Still waiting for 1 of 4 in .items: db-0 (status.phase = "Pending")
//
// The fields come from what the filter needs (needs.ts). To find the records, the filter is run again for each one, on
// a document whose list holds that record alone.
import {interleave} from '../base/slices.js';
import {quote, shorten} from '../base/terminal/escape.js';
import {formatCount, plural} from '../base/units.js';
import {printPath} from '../diff/change.js';
import {absent, type Document, type Node} from '../document/document.js';
import {print} from '../document/print.js';
import {ListProfile} from '../fields/list-profile.js';
import type {Path} from '../fields/paths.js';
import {hideSecretValues} from '../fields/secrets.js';
import {runJq} from '../input/jq/jq.js';
import {needOf, type Need, type Parts} from '../input/jq/needs.js';
import {childAt, prune} from '../input/jq/prune.js';
import type {Condition, Subject} from './condition.js';

/** A value that the filter reads. Of a list whose elements it reads, `each` is what it needs of them. */
type Seen = {path: Path; node: Node; each?: Need};

const maxFields = 8;
const maxRecordsNamed = 5;
const maxRecordsTested = 2000;
const maxLinesShown = 3;
const maxValueLength = 80;
const maxRecordLength = 120;
const timeLimit = 2000;

const readsContent = (need: Need | undefined) => need === 'whole' || Boolean(need?.named.size) || Boolean(need?.each);

function valuesRead(document: Document, node: Node, need: Need, path: Path = []): Seen[] {
	if (need === 'whole' || !readsContent(need)) return [{path, node}];
	const isContainer = node !== absent && document.isContainer(node);
	if (need.each) return [{path, node, each: isContainer ? need.each : undefined}];
	return [...need.named].flatMap(([step, inner]) =>
		valuesRead(document, isContainer ? childAt(document, node, step) : absent, inner, [...path, step]),
	);
}

/** Of a filter that is beyond the analysis, the paths that are spelled out and that the document has. */
function pathsIn(filter: string, document: Document): Seen[] {
	return [...new Set(filter.match(/(?<![\w\])])(\.[a-z_]\w*)+/gi))]
		.flatMap(written => valuesRead(document, 0, needOf(written)))
		.filter(({node}) => node !== absent);
}

function sayValue(document: Document, {path, node}: Seen): string {
	const name = printPath(path) || '.';
	if (node === absent) return `${name} is missing`;
	if (document.kind(node) === 'list' && document.size(node) > maxFields)
		return `${name} has ${plural(document.children(node).length, 'element')}`;
	return `${name} = ${shorten(hideSecretValues(path, print(document, node, {limit: maxValueLength * 10})), maxValueLength)}`;
}

/** The fields of a record that the filter reads. Of a list in it, only the elements that the filter names, if any. */
function sayFields(document: Document, record: Node, need: Need, filter: string): string {
	const parts = valuesRead(document, record, need).map(seen => {
		const {path, node, each} = seen;
		if (!readsContent(each) || document.size(node) === 1) return sayValue(document, seen).replace(/^\.( = )?/, '');
		const elements = document.children(node).slice(0, maxFields * 2);
		const isNamed = (element: Node) => {
			const [{node: first}] = valuesRead(document, element, each!);
			return first !== absent && document.kind(first) === 'string' && filter.includes(document.source(first));
		};

		const said = (elements.some(isNamed) ? elements.filter(isNamed) : elements).map(element =>
			sayFields(document, element, each!, filter),
		);
		return `${printPath(path).slice(1)}: ${said.join('; ')}`;
	});
	return shorten(parts.join(', '), maxRecordLength);
}

/** For each record, whether the filter is true with that record alone in the list. Empty if jq cannot tell in time. */
async function testEach({filter}: Condition, document: Document, {path, node}: Seen, need: Parts): Promise<boolean[]> {
	if (document.children(node).length > maxRecordsTested) return [];
	const signal = AbortSignal.timeout(timeLimit);
	const alone = 'if type == "array" then .[] | [.] else to_entries[] | [.] | from_entries end';
	const each = `setpath(${quote(path)}; getpath(${quote(path)}) | ${alone}) | try ([${filter}\n] | length > 0 and all) catch false`;
	try {
		const pruned = await interleave(prune(document, need), signal);
		const results = await runJq(each, pruned, {signal, condition: {isText: false, skipsMissing: false}});
		return results.split('\n').flatMap(line => (line === 'true' || line === 'false' ? line === 'true' : []));
	} catch {
		return [];
	}
}

/** `2 of 16 in .items: db-0 (ready = false), …`. `picks` has the indexes of the records to name. */
function sayRecords(document: Document, {path, node, each}: Seen, picks: number[], filter: string): string {
	const records = document.children(node);
	const {naming} = new ListProfile(String(path.at(-1) ?? '')).update(document, node);
	const named = picks.slice(0, maxRecordsNamed).map(index => {
		const record = records[index];
		const ownName = document.isContainer(record) ? naming.nameOf(document, record) : undefined;
		const name = document.isMember(record) ? shorten(document.key(record), maxValueLength) : (ownName ?? `[${index}]`);
		return `${name} (${sayFields(document, record, each!, filter)})`;
	});
	const more = picks.length > named.length ? ` and ${formatCount(picks.length - named.length)} more` : '';
	const count = `${formatCount(picks.length)} of ${formatCount(records.length)}`;
	return `${count}${path.length > 0 ? ` in ${printPath(path)}` : ''}: ${named.join(', ')}${more}`;
}

function sayText(document: Document): string {
	const lines = document.children(0).filter(line => document.text(line).trim() !== '');
	if (lines.length === 0) return 'The text was empty.';
	const last = lines.slice(-maxLinesShown).map(line => print(document, line, {limit: maxRecordLength}));
	return `The text ${lines.length > last.length ? 'ended with' : 'was'} ${last.join(', ')}.`;
}

/** One or two sentences. `isTrue` says whether the condition was true, as `--fail-if` is when it ends a wait. */
export async function describeLastSeen(condition: Condition, subject: Subject, isTrue: boolean): Promise<string> {
	const {document, isText, isBlank} = subject;
	const {filter} = condition;
	if (isBlank) return 'The last poll was empty.';
	if (isText) return sayText(document);
	const need = needOf(filter);
	const spelledOut = need === 'whole' ? pathsIn(filter, document) : [];
	const seen = (spelledOut.length > 0 ? spelledOut : valuesRead(document, 0, need)).slice(0, maxFields);
	const values: string[] = [];
	const sentences: string[] = [];
	for (const one of seen) {
		const hasRecords = need !== 'whole' && readsContent(one.each) && document.size(one.node) > 1;
		const results = hasRecords ? await testEach(condition, document, one, need) : [];
		const picks = results.flatMap((result, index) => (result === isTrue ? index : []));
		if (picks.length === 0) {
			values.push(sayValue(document, one));
			continue;
		}

		// `any` waits for no record in particular.
		const waitsForAll = !/^\W*any\b/.test(filter) && (picks.length < results.length || /\ball\b/.test(filter));
		const lead = isTrue ? 'True of' : waitsForAll ? 'Still waiting for' : 'Not true of';
		sentences.push(`${lead} ${sayRecords(document, one, picks, filter)}.`);
	}

	return [...sentences, ...(values.length > 0 ? [`Last seen: ${values.join(', ')}.`] : [])].join(' ');
}
