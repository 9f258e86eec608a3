// The `text` format, which is that of the Rust jsonwatch.
import {splitColors} from '../base/terminal/ansi.js';
import {escapeLines} from '../base/terminal/escape.js';
import {paint, type Span} from '../base/terminal/style.js';
import {formatTimestamp} from '../base/units.js';
import {changeLines, memberLines} from '../diff/lines.js';
import {absent} from '../document/document.js';
import {printChunks} from '../document/print.js';
import type {Report, Version} from '../watch/events.js';

export type TextOptions = {color: boolean; labels: boolean; noDate: boolean; noInitialValues: boolean};

export function* formatText(report: Report, options: TextOptions): Generator<string, void, void> {
	if (report.type === 'change' && report.text !== undefined) {
		const lines = report.text.split(/\r?\n/).map(line => [{text: escapeLines(line)}]);
		if (report.text) yield* formatEntry(report, lines.values(), options);
	} else if (report.type === 'change') {
		yield* formatEntry(report, changeLines(report.changes({labels: options.labels}), options.labels), options);
	} else if (report.type === 'initial' && report.version.document.root !== absent) {
		if (report.isLate) yield* formatEntry(report, memberLines('add', '', report.version.document), options);
		else if (!options.noInitialValues) yield* formatDocument(report.version, options.color);
	}
}

export function* formatDocument({document, shape}: Version, color: boolean): Generator<string, void, void> {
	if (!shape.isText) {
		yield* printChunks(document, 0, {indent: true, decorate: color ? span => paint([span], true) : undefined});
		yield '\n';
		return;
	}

	for (const line of document.children(0)) yield formatLine(document.text(line), color);
}

/** A line of text input, with its colours and no other control. */
export function formatLine(line: string, color: boolean): string {
	const spans = splitColors(line).map(span => ({...span, text: escapeLines(span.text)}));
	return `${paint(spans, color)}\n`;
}

export function stampOf({time, zone}: Report, {color, noDate}: TextOptions): string {
	return noDate ? '' : paint([{text: formatTimestamp(time, zone), style: 'dim'}], color);
}

/** A single change is printed on the line of its timestamp. Several are indented below it. */
function* formatEntry(report: Report, lines: IterableIterator<Span[], void>, options: TextOptions): Generator<string> {
	const {color} = options;
	const stamp = stampOf(report, options);
	const first = lines.next().value;
	const second = lines.next().value;
	if (!first) return;
	if (!second) {
		yield `${stamp && `${stamp} `}${paint(first, color)}\n`;
		return;
	}

	if (stamp) yield `${stamp}\n`;
	for (const group of [[first, second], lines]) for (const line of group) yield `    ${paint(line, color)}\n`;
}
