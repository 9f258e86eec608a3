// The `summary` format: a poll in at most 25 lines of at most 200 characters.
import {take} from '../base/slices.js';
import {escapeLine, shorten} from '../base/terminal/escape.js';
import {paint, type Span} from '../base/terminal/style.js';
import {textOf} from '../base/terminal/width.js';
import {plural} from '../base/units.js';
import {changeLines} from '../diff/lines.js';
import {absent, type Document} from '../document/document.js';
import {printKey} from '../document/print.js';
import {holdsSecret} from '../fields/secrets.js';
import {defaultMaxGroups, summarize} from '../summary/summarize.js';
import {withoutSecrets} from '../summary/told.js';
import {describeTrouble} from '../summary/trouble.js';
import {describeGroup} from '../summary/wording.js';
import type {ChangeReport, Report, Version} from '../watch/events.js';
import {formatDocument, stampOf, type TextOptions} from './text.js';

export const maxSummaryLength = 200;
const maxListed = 400;
const maxListedLength = 1000;
const indent = '    ';
const stampLength = '2026-01-19T18:51:23+0000 '.length;

/** A line of a summary, and how many changes it tells. */
export type SummaryLine = {spans: readonly Span[]; count: number};

/** Cuts a line to a number of characters. Fitting it to a width is not enough, since one column can hold several. */
const withinLength = (spans: readonly Span[], length: number) =>
	textOf(spans).length > length ? [{text: shorten(textOf(spans), length)}] : spans;

export function summaryLines(report: ChangeReport, length = maxSummaryLength - indent.length): SummaryLine[] {
	if (report.text !== undefined) return filteredLines(report.text, length);
	const groups = summarize(report);
	return groups.map(group => ({
		spans: withinLength(describeGroup(group, {columns: length}), length),
		count: group.count,
	}));
}

/** Every change as `--labels` prints it, under a heading. It is empty if the summary says all there is to say. */
export function fullList(report: Report): string[] {
	if (report.type !== 'change' || report.text !== undefined || report.diff) return [];
	const isPartial = ({spans}: SummaryLine) => /…|\d more\b/.test(textOf(spans));
	const groups = summarize(report);
	if (groups.every(({kind}) => kind === 'changes') && !summaryLines(report).some(isPartial)) return [];
	const lines = ['', 'All changes:'];
	const changes = Array.from(take(report.changes({labels: true, terms: true}), maxListed + 1), withoutSecrets);
	for (const spans of changeLines(changes, true)) {
		if (lines.length >= maxListed + 2)
			return [...lines, `… and more: the list ends after ${plural(maxListed, 'line')}`];
		lines.push(shorten(textOf(spans), maxListedLength));
	}

	return lines;
}

/** What a job's diff filters made of the changes. */
function filteredLines(text: string, length: number): SummaryLine[] {
	const all = text === '' ? [] : text.split(/\r?\n/);
	const shown = all.length > defaultMaxGroups ? all.slice(0, defaultMaxGroups - 1) : all;
	const lines = shown.map(line => ({spans: [{text: shorten(escapeLine(line), length)}], count: 1}));
	const count = all.length - shown.length;
	return count > 0 ? [...lines, {spans: [{text: `and ${plural(count, 'more line')}`, style: 'dim'}], count}] : lines;
}

export function* formatSummary(report: Report, options: TextOptions): Generator<string, void, void> {
	const {color} = options;
	const stamp = stampOf(report, options);
	const withStamp = (text: string) => `${stamp && `${stamp} `}${text}\n`;
	if (report.type === 'initial') {
		yield* formatStart(report, options);
	} else if (report.type === 'change' && report.count === 1 && report.text === undefined) {
		yield withStamp(paint(summaryLines(report, maxSummaryLength - (stamp ? stampLength : 0))[0].spans, color));
	} else if (report.type === 'change') {
		yield withStamp(plural(report.count, 'change'));
		for (const {spans} of summaryLines(report)) yield `${indent}${paint(spans, color)}\n`;
	}
}

/** A small document, or else its outline and what is in trouble. `isBrief` leaves out an outline with no trouble. */
export function* formatStart(
	report: Report & {type: 'initial'},
	options: TextOptions,
	isBrief = false,
): Generator<string, void, void> {
	const {version, time, isLate} = report;
	if (version.document.root === absent || (options.noInitialValues && !isLate)) return;
	if (isSmall(version)) return yield* formatDocument(version, options.color);
	const trouble = troubleLines(version, time);
	if (isBrief && trouble.length === 0) return;
	const stamp = stampOf(report, options);
	yield `${stamp && `${stamp} `}${shorten(outlineOf(version), maxSummaryLength - stampLength)}\n`;
	for (const line of trouble) yield `${indent}${paint(line, options.color)}\n`;
}

const troubleLines = ({document, shape}: Version, time: number) =>
	describeTrouble(document, shape.isText, time, defaultMaxGroups).map(line =>
		withinLength(line, maxSummaryLength - indent.length),
	);

function isSmall(version: Version): boolean {
	if (version.document.size(0) > defaultMaxGroups + 1 || holdsSecret(version.document)) return false;
	const lines = [...formatDocument(version, false)].join('').split('\n');
	return lines.length <= defaultMaxGroups + 1 && lines.every(line => line.length <= maxSummaryLength);
}

function sizeOf(document: Document, node: number): string {
	return plural(document.children(node).length, document.kind(node) === 'list' ? 'item' : 'key');
}

/** `first document: 3 keys; "items" has 5,000 items` */
function outlineOf({document, shape}: Version): string {
	if (shape.isText) return `first document: ${plural(document.children(0).length, 'line')}`;
	if (!document.isContainer(0)) return `first document: a long ${document.kind(0)}`;
	const members = document.kind(0) === 'object' ? document.children(0).filter(node => document.isContainer(node)) : [];
	const largest = members.sort((a, b) => document.size(b) - document.size(a)).at(0);
	return `first document: ${sizeOf(document, 0)}${largest ? `; ${printKey(document, largest, 60)} has ${sizeOf(document, largest)}` : ''}`;
}
