// The `jsonl` and `patch` formats. Values go in as they were printed, so no number is ever rounded.
import {batched} from '../base/slices.js';
import {quote} from '../base/terminal/escape.js';
import type {Change} from '../diff/change.js';
import {patchOperations} from '../diff/patch.js';
import {absent} from '../document/document.js';
import {printChunks, toStrictJson} from '../document/print.js';
import type {Report} from '../watch/events.js';

function formatChange({op, path, label, old, new: value, from}: Change): string {
	const origin = from === undefined ? '' : `,"from":${quote([...path.slice(0, -1), from])}`;
	const before = old === undefined ? '' : `,"old":${toStrictJson(old)}`;
	const after = value === undefined ? '' : `,"new":${toStrictJson(value)}`;
	return `{"op":"${op}","path":${quote(path)},"label":${quote(label)}${origin}${before}${after}}`;
}

function* asList<Item>(items: Iterable<Item>, format: (item: Item) => string): Generator<string, void, void> {
	let separator = '';
	yield '[';
	for (const item of items) {
		yield separator + format(item);
		separator = ',';
	}

	yield ']';
}

export function* formatEvent(report: Report, job?: string, caveat?: string): Generator<string, void, void> {
	yield `{"time":"${new Date(report.time).toISOString()}","type":"${report.type}"`;
	if (job !== undefined) yield `,"job":${quote(job)}`;
	if (report.type === 'initial' && report.version.document.root !== absent) {
		yield ',"document":';
		yield* printChunks(report.version.document, 0, {strict: true});
	} else if (report.type === 'change') {
		yield ',"changes":';
		yield* asList(report.changes({labels: true}), formatChange);
		if (report.text !== undefined) yield `,"diff":${quote(report.text)}`;
	} else if (report.type === 'error') {
		yield `,"message":${quote(report.message)}`;
	}

	if (caveat) yield `,"caveat":${quote(caveat)}`;
	yield '}\n';
}

/** The event as one buffer, for a program's stdin or a request's body. Their readers see no stderr, so it has the caveat. */
export function eventBytes(report: Report, job?: string): Buffer {
	return Buffer.concat(Array.from(batched(formatEvent(report, job, report.caveat)), text => Buffer.from(text)));
}

export function* formatPatch(report: Report): Generator<string, void, void> {
	if (report.type !== 'change') return;
	yield* asList(patchOperations(report.changes({quiet: true})), String);
	yield '\n';
}
