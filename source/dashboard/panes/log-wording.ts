// The words of a line of the log's summary, after its time. The screen and `replay --format summary` both use them.
import type {Span} from '../../base/terminal/style.js';
import {fit, textOf} from '../../base/terminal/width.js';
import {formatCount} from '../../base/units.js';
import {condense} from '../../summary/condense.js';
import {sidesOf, type Wording} from '../../summary/edits.js';
import type {Group} from '../../summary/summarize.js';
import {describeGroup, describeRepeats, listWithin} from '../../summary/wording.js';
import type {LogEntry} from '../store/change-log.js';
import type {RoutineField} from '../store/routine-fields.js';

/** Indents a line that has no `+`, `-` or `>` sign, so that all names line up. */
const aligned = (spans: readonly Span[]) =>
	/^[-+>] /.test(textOf(spans.slice(0, 2))) ? spans : [{text: '  '}, ...spans];

/** The group under the names of all the records that it happened to. */
function withNames(group: Group, alike: string[] | undefined, columns: number): Group {
	if (!alike || group.kind !== 'changes') return group;
	const names = [group.changes[0].terms.record!, ...alike];
	const record = listWithin(names, names.length, Math.max(24, Math.floor(columns * 0.4)));
	return {...group, changes: group.changes.map(change => ({...change, terms: {...change.terms, record}}))};
}

export function describeEntry({group, alike, repeats, text, isError}: LogEntry, given: Wording): readonly Span[] {
	if (!group) return fit([{text: `${isError ? '!' : ' '} ${text}`, style: isError ? 'error' : 'dim'}], given.columns);
	const wording = {...given, columns: given.columns - 2, skipsDetails: true};
	if (repeats && repeats.count > 1) return aligned(describeRepeats(group, repeats, wording));
	return aligned(describeGroup(withNames(group, alike, wording.columns), wording));
}

/** `· .uptime: 72 -> 74  ×37`. Fields that share a line give their newest values. */
export function describeRoutine(fields: readonly RoutineField[], wording: Wording): readonly Span[] {
	const count = `  ×${formatCount(Math.max(...fields.map(field => field.count)))}`;
	const columns = wording.columns - count.length - 2;
	const withValue = ({title, bucket}: RoutineField) => {
		const change = condense(bucket.examples[0]);
		return change.op === 'replace' && bucket.count === 1 ? `${title} ${sidesOf(change, wording.isExact)[1]}` : title;
	};

	const words = fields.length === 1 ? [] : [...new Set(fields.slice(0, 40).map(withValue))];
	const text =
		fields.length === 1
			? textOf(describeGroup(fields[0].group, {...wording, columns})).replace(/^> /, '')
			: listWithin(words, words.length + Math.max(0, fields.length - 40), columns);
	return [{text: `· ${text}${count}`, style: 'dim'}];
}
