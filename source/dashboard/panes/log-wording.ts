// The words of a line of the log's summary, after its time. The screen and `replay --format summary` both use them.
import {differingPart} from '../../base/terminal/contrast.js';
import type {Span} from '../../base/terminal/style.js';
import {fit, textOf} from '../../base/terminal/width.js';
import {formatCount} from '../../base/units.js';
import {condense, type Condensed} from '../../summary/condense.js';
import {sidesOf, type Wording} from '../../summary/edits.js';
import {describeGroup, describeRepeats, listWithin} from '../../summary/wording.js';
import {changeOf, type LogEntry} from '../store/change-log.js';
import {isDetail, type RoutineField} from '../store/routine-fields.js';

const minStem = 6;

/** Indents a line that has no `+`, `-` or `>` sign, so that all names line up. */
const aligned = (spans: readonly Span[]) =>
	/^[-+>] /.test(textOf(spans.slice(0, 2))) ? spans : [{text: '  '}, ...spans];

/** `a, b`, or for the replicas of one thing `web-{x1,y2}`, or `web-* (7)`. */
function joinNames(names: string[], columns: number): string {
	if (new Set(names).size === 1) return `${names[0]} (${names.length})`;
	const shared = Math.min(...names.map(name => differingPart(name, names[0] === name ? names[1] : names[0]).start));
	const stem = names[0].slice(0, shared).replace(/[^-_./ ]*$/, '');
	const short = [`${stem}{${names.map(name => name.slice(stem.length)).join()}}`, `${stem}* (${names.length})`];
	const fitting = [names.join(', '), ...(stem.length >= minStem ? short : [])].find(text => text.length <= columns);
	return fitting ?? listWithin(names, names.length, columns);
}

export function describeEntry({group, alike, repeats, text, isError}: LogEntry, given: Wording): readonly Span[] {
	if (!group) return fit([{text: `${isError ? '!' : ' '} ${text}`, style: isError ? 'error' : 'dim'}], given.columns);
	const wording = {...given, columns: given.columns - 2, skipsDetails: true};
	const record =
		alike && joinNames([changeOf({group})!.terms!.record!, ...alike], Math.max(24, Math.floor(given.columns * 0.36)));
	const renamed = (changes: readonly Condensed[]) =>
		changes.map(change => (record ? {...change, terms: {...change.terms, record}} : change));
	if (repeats && repeats.count > 1)
		return aligned(describeRepeats(group, {...repeats, latest: renamed(repeats.latest)}, wording));
	return aligned(
		describeGroup(group.kind === 'changes' ? {...group, changes: renamed(group.changes)} : group, wording),
	);
}

/** `· .uptime: 72 -> 74  ×37`. Fields that share a line give their newest values. */
export function describeRoutine(fields: readonly RoutineField[], wording: Wording): readonly Span[] {
	const times = Math.max(...fields.map(field => field.count));
	const count = times > 1 ? `  ×${formatCount(times)}` : '';
	const lead = fields.length > 1 && fields.every(field => isDetail(field)) ? '· details: ' : '· ';
	const columns = wording.columns - count.length - lead.length;
	const withValue = ({title, bucket}: RoutineField) => {
		const change = condense(bucket.examples[0]);
		return change.op === 'replace' && bucket.count === 1 && !change.terms.isDetail
			? `${title} ${sidesOf(change, wording.isExact)[1]}`
			: title;
	};

	const words = fields.length === 1 ? [] : [...new Set(fields.slice(0, 40).map(withValue))];
	const text =
		fields.length === 1
			? textOf(describeGroup(fields[0].group, {...wording, columns})).replace(/^> /, '')
			: listWithin(words, words.length + Math.max(0, fields.length - 40), columns);
	return [{text: lead + text + count, style: 'dim'}];
}
