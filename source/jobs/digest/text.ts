// A digest as text:
//
//     CHANGED: Kettle
//     http://shop.example/kettle
//     ------------------------------
//      Kettle, 1.7 l
//     -In stock
//     +Sold out
import {escapeLine, shorten} from '../../base/terminal/escape.js';
import type {Span} from '../../base/terminal/style.js';
import {formatTimestamp, plural} from '../../base/units.js';
import {drawDiff} from '../../print/line-diff.js';
import type {Section} from './section.js';

/** As urlwatch's `report.text` names them. `separate` makes a message of each job. */
export type Layout = {lineLength: number; details: boolean; footer: boolean; minimal: boolean; separate: boolean};

export type DigestLine = {spans: readonly Span[]; count: number};

// A section that has waited longer than this for delivery says when it happened.
const lateAfter = 10 * 60_000;

export const headingOf = ({kind, name}: Section) => `${kind.toUpperCase()}: ${escapeLine(shorten(name, 200))}`;

/** The lines below a heading: the address unless it is also the name, notes and remarks, and the time if it is late. */
export function detailsOf({name, address, note, remarks = [], time}: Section): {address?: string; notes: string[]} {
	const notes = [...(note?.trimEnd().split('\n') ?? []), ...remarks];
	if (Date.now() - time > lateAfter) notes.push(`Seen at ${formatTimestamp(time)}`);
	return {address: address === name ? undefined : escapeLine(address), notes: notes.map(line => escapeLine(line))};
}

/** Even a layout without details has these. */
export const remarksOf = ({remarks = []}: Section) => remarks.map(line => escapeLine(line));

export function footerOf(sections: readonly Section[], jobCount: number): string {
	const failing = new Set(sections.filter(({kind}) => kind === 'error').map(({number}) => number)).size;
	return `jsonwatch checked ${plural(jobCount, 'job')}${failing > 0 ? `, of which ${failing} failed` : ''}.`;
}

const hasBody = ({diff, lines, note}: Section) => diff !== undefined || lines.length > 0 || note !== undefined;

/** The sections that get more than their heading. */
export function shownInFull(sections: readonly Section[], layout: Layout): Section[] {
	return layout.details && !layout.minimal ? sections.filter(section => hasBody(section)) : [];
}

const plain = (text: string, style?: Span['style']): DigestLine => ({spans: [{text, style}], count: 0});

function inBrief(section: Section): DigestLine[] {
	const {address} = detailsOf(section);
	const spans: Span[] = [{text: headingOf(section), style: 'strong'}, {text: address ? `  ${address}` : ''}];
	return [{spans, count: 1}, ...remarksOf(section).map(text => plain(text))];
}

function fullSection(section: Section, {lineLength}: Layout): DigestLine[] {
	const {address, notes} = detailsOf(section);
	const body = section.diff ? drawDiff(section.diff) : section.lines.map(text => ({spans: [{text}], count: 1}));
	return [
		plain(headingOf(section), 'strong'),
		...[...(address ? [address] : []), ...notes].map(text => plain(text)),
		...(body.length > 0 && lineLength > 0 ? [plain('-'.repeat(Math.min(lineLength, 200)), 'dim')] : []),
		...body,
	];
}

/** Jobs with nothing to show are a list at the end. A long digest opens with the headings of the others. */
export function digestLines(sections: readonly Section[], layout: Layout, jobCount: number): DigestLine[] {
	const detailed = shownInFull(sections, layout);
	const blocks = [
		detailed.length > 2 ? detailed.map(section => plain(headingOf(section))) : [],
		...detailed.map(section => fullSection(section, layout)),
		sections.filter(section => !detailed.includes(section)).flatMap(section => inBrief(section)),
		layout.footer && !layout.minimal ? [plain(footerOf(sections, jobCount), 'dim')] : [],
	];
	return blocks
		.filter(block => block.length > 0)
		.flatMap((block, index) => (index > 0 ? [plain(''), ...block] : block));
}

/** Fills in `{count}`, `{jobs}` and `{jobs_files}`. No watched text gets into a subject. */
export function subjectOf(template: string, sections: readonly Section[]): string {
	const names = [...new Set(sections.map(({name}) => name))];
	const values: Record<string, string> = {count: String(sections.length), jobs: names.join(', '), jobs_files: ''};
	const worded = sections.length === 1 ? template.replace('{count} changes', '{count} change') : template;
	return escapeLine(
		shorten(worded.replaceAll(/\{(count|jobs|jobs_files)\}/g, (_, name: string) => values[name]).trim(), 250),
	);
}
