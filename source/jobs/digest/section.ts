// What a digest says of one job. Sections are stored as JSON until they are delivered.
import {maskSecrets} from '../../base/mask.js';
import {escapeLine, shorten} from '../../base/terminal/escape.js';
import {textOf} from '../../base/terminal/width.js';
import type {WatchLabel} from '../../notify/target.js';
import {fullList, summaryLines} from '../../print/summary.js';
import {remarkLines, type LineDiff, type Report} from '../../watch/events.js';

export const kinds = ['changed', 'error', 'recovered', 'new', 'unchanged'] as const;

export type JobLabel = NonNullable<WatchLabel['job']>;

/** It has a `diff` if the job gives text, and otherwise `lines`, each safe to print. */
export type Section = JobLabel & {
	kind: (typeof kinds)[number];
	time: number;
	diff?: LineDiff;
	lines: string[];
	/** Every change, for mail, if `lines` only count some. */
	list?: string[];
	remarks?: string[];
};

const maxLines = 5000;

const safeLines = (text: string) =>
	text
		.split(/\r?\n/, maxLines)
		.filter((line, _, all) => line !== '' || all.length > 1)
		.map(line => escapeLine(shorten(line.replaceAll('\t', '    '), 1000)));

export function sectionOf(job: JobLabel, report: Report | {type: 'unchanged'; time: number}): Section {
	const remarks = report.type === 'unchanged' ? [] : remarkLines(report);
	const section = {...job, remarks, time: report.time, lines: []};
	if (report.type === 'error') return {...section, kind: 'error', lines: safeLines(maskSecrets(report.message))};
	if (report.type !== 'change') return {...section, kind: report.type === 'initial' ? 'new' : report.type};
	if (report.diff) return {...section, kind: 'changed', diff: report.diff};
	if (report.text !== undefined) return {...section, kind: 'changed', lines: safeLines(report.text)};
	return {
		...section,
		kind: 'changed',
		lines: summaryLines(report).map(({spans}) => textOf(spans)),
		list: fullList(report),
	};
}

/** Changes first, and then in the order of the jobs file. */
export function inReadingOrder<Item extends {section: Section}>(items: readonly Item[]): Item[] {
	const rank = ({section: {kind}}: Item) => kinds.indexOf(kind === 'recovered' ? 'error' : kind);
	return items.toSorted(
		(a, b) => rank(a) - rank(b) || a.section.number - b.section.number || a.section.time - b.section.time,
	);
}
