// Packs a digest's sections into as few messages as a reporter's target can take.
import {textOf} from '../../base/terminal/width.js';
import {maxMailLength} from '../../notify/mail.js';
import type {Message, Target} from '../../notify/target.js';
import {digestHtml} from './html.js';
import type {Section} from './section.js';
import {digestLines, subjectOf, type Layout} from './text.js';

/** One enabled entry under `report` in a configuration. */
export type Reporter = {
	name: string;
	/** Undefined if the reporter's configuration is wrong. Sections then stay in the spool until it is corrected. */
	target?: Target;
	subject: string;
	layout: Layout;
	html?: 'unified' | 'table';
	maxLength?: number;
};

// The rest of a message is kept for its title, its list of headings and the service's own markup.
const shareForSections = 0.8;

/** The most that a line can count toward any service's limit: `&` may become `&amp;`, and other marks get a `\`. */
function escapedLength(text: string): number {
	const count = (pattern: RegExp) => text.match(pattern)?.length ?? 0;
	return Buffer.byteLength(text) + 3 * count(/[&<>@`]/g) + count(/[!-/:-@[-`{-~]/g);
}

/** Mail has room for every change, below the summary. */
const asSent = (section: Section, {target}: Reporter): Section =>
	target?.limits.maxLength === maxMailLength
		? {...section, lines: [...section.lines, ...(section.list ?? [])]}
		: section;

export function digestMessage(stored: readonly Section[], reporter: Reporter, jobCount: number): Message {
	const sections = stored.map(section => asSent(section, reporter));
	const {subject, layout, html, maxLength} = reporter;
	return {
		title: subjectOf(subject, sections),
		lines: digestLines(sections, layout, jobCount).map(({spans, count}) => ({text: textOf(spans), count})),
		html: html && digestHtml(sections, layout, jobCount, html === 'table'),
		maxLength,
		jobs: sections.map(({kind, name, address}) => ({kind, name, address})),
	};
}

/** Each batch is one message. A section that is too long for a message is sent alone, and is cut to fit. */
export function inBatches<Item extends {section: Section}>(items: readonly Item[], reporter: Reporter): Item[][] {
	const limit = Math.min(reporter.target?.limits.maxLength ?? Infinity, reporter.maxLength ?? Infinity);
	const batches: Item[][] = [];
	let room = 0;
	for (const item of items) {
		const lines = digestLines([asSent(item.section, reporter)], reporter.layout, 0);
		const length = lines.reduce((sum, {spans}) => sum + escapedLength(textOf(spans)) + 1, item.section.name.length);
		if (batches.length === 0 || reporter.layout.separate || length > room) {
			batches.push([]);
			room = limit * shareForSections;
		}

		batches.at(-1)!.push(item);
		room -= length;
	}

	return batches;
}
