// Puts each group of a summary into one line. The words are for people, and may change from release to release.
//
//     + web-3  Pending, node: worker-2
//     web-1, web-2 and 3 more  phase: Pending -> Running
//     500 records  bytes rose, most in web-9: 10 KiB -> 90 KiB
import {mask} from '../base/mask.js';
import {escapeLine, shorten} from '../base/terminal/escape.js';
import {fitPath} from '../base/terminal/path.js';
import type {Span} from '../base/terminal/style.js';
import {fit, fitMiddle, widthOf} from '../base/terminal/width.js';
import {formatClock, formatCount, plural} from '../base/units.js';
import {splitLabel} from '../diff/labels.js';
import {notReady} from '../fields/finding.js';
import {isMetric} from '../fields/metrics.js';
import {sayAmount} from '../fields/quantities.js';
import {condense, type Condensed} from './condense.js';
import {drawEdits, drawSides, sidesOf, signs, styleOfOutcome, type Wording} from './edits.js';
import {countsRestarts} from './judge.js';
import type {Group} from './summarize.js';
import {anyIndex, anyKey, type Bucket, type Pattern} from './tally.js';
import {asTold, isHidden, isLine, isOfWholeRecord, isTrouble, type Told} from './told.js';

const maxNamesListed = 40;
const maxMovesNamed = 5;
const minExampleWidth = 20;
// Numbers that move one way are the exception if this many times as many move the other way.
const exceptionRatio = 10;

/** `.items[*].status.bytes` */
export function printPattern(pattern: Pattern): string {
	const text = pattern
		.map(key => (key === anyIndex ? '[*]' : key === anyKey ? '.*' : `.${escapeLine(shorten(key, 200))}`))
		.join('');
	return text.startsWith('.') ? text : `.${text}`;
}

/** What the bucket's field is called: its title in a record, or else its pattern. */
export function titleOfBucket({pattern, examples: [{op, terms}], mergedKeys}: Bucket): string {
	if (isMetric(terms)) return mergedKeys ? 'metrics' : String(pattern[0]);
	if (mergedKeys && terms.record !== undefined && pattern.length === 2 && pattern[0] === anyIndex) return 'values';
	if (terms.record === undefined || (mergedKeys && pattern.lastIndexOf(anyKey) >= terms.depth!))
		return printPattern(pattern);
	if (terms.field)
		return terms.field.replace(/^.*\.(?=[^.]+$)/, whole =>
			pattern.lastIndexOf(anyIndex) >= terms.depth! ? '' : whole,
		);
	if (pattern.length > terms.depth! && pattern.at(-1) !== terms.record) return 'status';
	// A line of text, or its one value, is known by its name.
	return op === 'replace' && pattern[0] === anyIndex ? terms.record : printPattern(pattern);
}

/** The group as a line of at most `columns` columns. */
export function describeGroup(group: Group, wording: Wording): readonly Span[] {
	return fit(spansOf(group, wording), wording.columns);
}

/** Changes that only repeat earlier ones. `latest` has the last change of each field. */
export type Repeats = {count: number; since: number; restarts: number; latest: readonly Condensed[]};

/** `web-1  restarted 7 times since 14:03:22, now CrashLoopBackOff (web exited with 1)` */
export function describeRepeats(group: Group, repeats: Repeats, wording: Wording): readonly Span[] {
	const {count, since, restarts, latest} = repeats;
	const {columns, isExact} = wording;
	const times = (number: number) =>
		`${number === 1 ? 'once' : `${formatCount(number)} times`} since ${formatClock(since, wording.zone)}`;
	if (group.kind !== 'changes') {
		const note: Span = {text: `, ${times(count)}`, style: 'dim'};
		return fit([...describeGroup(group, {...wording, columns: columns - note.text.length}), note], columns);
	}

	const shown = latest.filter(change => restarts === 0 || !countsRestarts(change) || latest.length === 1);
	const [first] = shown;
	const isOneField = shown.length === 1 && restarts === 0;
	const titleOf = ({terms, label}: Condensed) => terms.field ?? label;
	const subject = [first.terms.record, isOneField && titleOf(first)].filter(Boolean).join('  ');
	const verb = restarts > 0 ? `restarted ${times(restarts)}` : `changed ${times(count)}`;
	const values = shown.flatMap((change, index): Span[] => {
		const title =
			isOneField || !titleOf(change) || (index === 0 && change.terms.role === 'state') ? '' : `${titleOf(change)}: `;
		const reason = index === 0 ? change.terms.trouble?.reason : undefined;
		return [
			{text: (index > 0 ? ', ' : '') + title},
			{text: isHidden(change) ? mask : sidesOf(change, isExact)[1], style: styleOfOutcome(change)},
			{text: reason && reason !== notReady ? ` (${reason})` : ''},
		];
	});
	const name = fitMiddle(subject, Math.max(12, columns - verb.length - 24));
	return fit(
		[{text: `${name}${name && (isOneField && first.terms.field ? ' ' : '  ')}${verb}, now `}, ...values],
		columns,
	);
}

function spansOf(group: Group, wording: Wording): readonly Span[] {
	switch (group.kind) {
		case 'changes': {
			const line = describeChanges(group.changes, wording);
			const {list} = group.changes[0].terms;
			const hasRoom = list && widthOf(line) + list.length + 6 <= wording.columns;
			return hasRoom ? [...line, {text: `  in ${list}`, style: 'dim'}] : line;
		}

		case 'many': {
			return describeMany(group.bucket, group.skipped, wording);
		}

		case 'minor': {
			const counts = new Map<string, number>();
			for (const bucket of group.buckets)
				counts.set(titleOfBucket(bucket), (counts.get(titleOfBucket(bucket)) ?? 0) + bucket.count);
			const names = [...counts].map(([title, count]) => title + (count > 1 ? ` (${formatCount(count)})` : ''));
			return [{text: `also: ${listWithin(names, names.length, wording.columns - 6)}`, style: 'dim'}];
		}

		case 'rest': {
			return [{text: `and ${plural(group.count, 'more change')}`, style: 'dim'}];
		}
	}
}

function describeChanges(changes: Condensed[], wording: Wording): readonly Span[] {
	const [first] = changes;
	const {op, label, path, terms} = first;
	const isWhole = terms.record === undefined ? changes.length === 1 : isOfWholeRecord(first);
	if (op === 'move') {
		const place = `  moved from ${first.from} to ${path.at(-1)}`;
		return [
			{
				text: `> ${fitMiddle(isWhole ? (terms.record ?? label) : label, wording.columns - place.length - 2)}${place}`,
				style: 'moved',
			},
		];
	}

	// A line of text needs no number, since it shows itself.
	const isText = path.length === 1 && isLine(first);
	if (isWhole && op !== 'replace') {
		const subject = isText ? '' : (terms.record ?? label);
		// A record that has gone needs no more than its name.
		const isNameEnough = op === 'remove' && terms.record !== undefined && !terms.record.endsWith(']');
		const room = wording.columns - 2;
		const name = subject.startsWith('.')
			? fitPath(subject, Math.max(room >> 1, 12))
			: fitMiddle(subject, isNameEnough ? room : Math.max(room - 24, 12));
		const gap = subject && !isNameEnough && first.fields !== '' ? (first.fields === undefined ? ': ' : '  ') : '';
		const value = isNameEnough ? [] : drawSides(first, room - widthOf([{text: name + gap}]), wording);
		return [signs[op], {text: name, style: signs[op].style}, {text: gap}, ...value];
	}

	if (terms.record !== undefined)
		return drawEdits(
			terms.record,
			changes.map(change => ({change, title: change.terms.field ?? ''})),
			wording,
		);
	if (isWhole) return drawEdits(isText ? '' : label || '.', [{change: first, title: ''}], wording);
	const segments = changes.map(change => splitLabel(change));
	let shared = 0;
	while (segments.every(parts => shared < parts.length - 1 && parts[shared] === segments[0][shared])) shared++;
	const edits = changes.map((change, index) => ({
		change,
		title: segments[index].slice(shared).join('').replace(/^\./, ''),
	}));
	return drawEdits(segments[0].slice(0, shared).join(''), edits, wording);
}

/** As many of `count` names as fit, and how many are left. */
export function listWithin(names: string[], count: number, columns: number): string {
	for (let kept = Math.min(names.length, maxNamesListed); ; kept--) {
		const others = kept < count ? ` and ${formatCount(count - kept)} more` : '';
		const text = names.slice(0, kept).join(', ');
		if (kept <= 1 || widthOf([{text: text + others}], columns) <= columns)
			return fitMiddle(text, Math.max(8, columns - others.length)) + others;
	}
}

/** The record's name, or else the keys that the pattern's wildcards stand for. */
function nameOf(change: Told, pattern: Pattern): string {
	const keys = () => splitLabel(change).filter((_, position) => typeof pattern[position] !== 'string');
	const labels = change.terms.record?.replace(`${pattern[0]} `, '');
	return shorten(
		(isMetric(change.terms) ? labels : change.terms.record) ??
			keys()
				.join(' ')
				.replaceAll(/(^| )\.(?=\D)/g, '$1'),
		80,
	);
}

/** The changes of a bucket that share one line. */
type SharedLine = {bucket: Bucket; count: number; examples: Condensed[]; title: string; wording: Wording};

const verbs = {add: 'added', remove: 'removed'};

function describeMany(bucket: Bucket, skipped: number, wording: Wording): readonly Span[] {
	const {pattern, category, value, mergedKeys = []} = bucket;
	const count = bucket.count - skipped;
	const examples = bucket.examples.slice(skipped).map(condense);
	const title = fitPath(titleOfBucket(bucket), Math.max(12, Math.floor(wording.columns / 3)));
	const line = {bucket, count, examples, title, wording};
	const isAddedOrRemoved = category === 'add' || category === 'remove';
	if (skipped > 0 && category !== 'move')
		return [{text: `and ${formatCount(count)} more ${isAddedOrRemoved ? verbs[category] : 'changed'}`, style: 'dim'}];
	if (category === 'move') return describeMoves(line);
	if (isAddedOrRemoved) return describeAddedOrRemoved(line, category);

	const endsInMergedKey = pattern.at(-1) === anyKey || (pattern.at(-2) === anyKey && pattern.at(-1) === anyIndex);
	const spansManyRecords = count > mergedKeys.length * 3 || pattern.includes(anyIndex);
	if (mergedKeys.length > 0 && endsInMergedKey && spansManyRecords) {
		const lead = `${title}  ${plural(count, 'change')} in ${mergedKeys.length} fields: `;
		return [{text: lead + listWithin(mergedKeys.map(escapeLine), mergedKeys.length, wording.columns - lead.length)}];
	}

	if (value !== undefined) return describeSameNewValue(line);
	return describeMovement(line) ?? withExample(`changed in ${formatCount(count)}, such as`, examples[0], line);
}

/** The title and `news`, and then one record's change. The title gives way first. */
function withExample(news: string, example: Condensed, {bucket, title, wording}: SharedLine): Span[] {
	const short = `${fitPath(title, Math.max(12, wording.columns - news.length - 27))} ${news}`;
	const columns = wording.columns - widthOf([{text: short}]) - 1;
	if (columns < minExampleWidth) return [{text: short.replace(/(, most in|, such as|:)$/, '')}];
	const line = drawEdits(nameOf(example, bucket.pattern), [{change: example, title: ''}], {...wording, columns});
	return [{text: `${short} `}, ...line];
}

const namesOf = ({bucket, examples, count}: SharedLine, columns: number) =>
	listWithin(
		examples.map(example => nameOf(example, bucket.pattern)),
		count,
		columns,
	);

/** `> .items  reordered: web, db` */
function describeMoves(line: SharedLine): Span[] {
	const {bucket, count, examples, wording} = line;
	const lead = `> ${fitPath(printPattern(bucket.pattern.slice(0, -1)), wording.columns >> 1)}  reordered`;
	const isNamed = count <= maxMovesNamed && examples.length > 0 && isOfWholeRecord(examples[0]);
	return [
		{text: lead + (isNamed ? `: ${namesOf(line, wording.columns - lead.length - 2)}` : ` (${plural(count, 'move')})`)},
	];
}

/** `+ 30 added: web-1, web-2 and 28 more` */
function describeAddedOrRemoved(line: SharedLine, category: 'add' | 'remove'): Span[] {
	const {bucket, count, examples, title, wording} = line;
	const {pattern, mergedKeys = []} = bucket;
	const verb = verbs[category];
	const withList = (lead: string, list: (columns: number) => string): Span[] => [
		signs[category],
		{text: lead + list(wording.columns - lead.length - 2)},
	];
	if (examples[0].terms.isLogLine && category === 'add') {
		const worst = examples.find(example => isTrouble(example)) ?? examples.at(-1)!;
		return withList(`${plural(count, 'line')}, such as `, () => `${worst.terms.record}  ${worst.fields}`);
	}

	if (isOfWholeRecord(examples[0])) return withList(`${formatCount(count)} ${verb}: `, room => namesOf(line, room));

	if (examples[0].terms.point !== undefined) {
		const points = examples.map(({terms}) => `${terms.record} ${sayAmount(terms.point!, undefined) ?? terms.point}`);
		return withList(`${plural(count, 'point')} ${verb}: `, room => listWithin(points.reverse(), count, room));
	}

	const values = examples
		.filter(example => example.path.at(-2) === examples[0].path.at(-2))
		.map(example => example.new ?? example.old!);
	const areScalars = pattern.at(-1) === anyIndex && examples[0].fields === undefined;
	const rows = count / mergedKeys.length;
	if (areScalars && pattern.at(-2) === anyKey && Number.isInteger(rows)) {
		const lead = `${printPattern(pattern.slice(0, -2))}  ${plural(rows, 'row')} ${verb}: `;
		return withList(lead, room => listWithin(values, rows, room));
	}

	const lead = `${title}  ${formatCount(count)} ${verb}: `;
	return withList(lead, room => (areScalars ? listWithin(values, count, room) : namesOf(line, room)));
}

/** `web-1, web-2 and 3 more  phase: Pending -> Running` */
function describeSameNewValue(line: SharedLine): Span[] {
	const {count, examples, title, wording} = line;
	const [first] = examples;
	const haveSameOldValue = examples.length === count && examples.every(({old}) => old === first.old);
	const {trouble} = first.terms;
	const haveSameReason = examples.every(({terms}) => terms.trouble?.reason === trouble?.reason);
	const terms = haveSameReason ? first.terms : {...first.terms, trouble: trouble && {level: trouble.level}};
	const change = {...first, terms, old: haveSameOldValue ? first.old : '…'};
	const edit = drawEdits('', [{change, title: first.terms.field === '' ? '' : title}], {
		...wording,
		columns: Math.max(24, wording.columns - widthOf([{text: namesOf(line, 24)}]) - 2),
	});
	return [{text: `${namesOf(line, wording.columns - widthOf(edit) - 2)}  `}, ...edit];
}

/** `bytes rose in 500, most in web-9  10 -> 90`, or undefined unless every change of the bucket is numeric. */
function describeMovement(line: SharedLine): Span[] | undefined {
	const {rose, fell, count} = line.bucket;
	if (rose.count + fell.count < count) return undefined;
	const directions = [
		{verb: 'rose', ...rose},
		{verb: 'fell', ...fell},
	]
		.filter(direction => direction.count > 0)
		.sort((a, b) => b.count - a.count);
	// One counter that fell among thousands that rose is more informative than the one that rose most.
	const isException = directions.length > 1 && directions[1].count * exceptionRatio <= directions[0].count;
	const shown = isException ? directions[1] : directions.reduce((a, b) => (b.distance > a.distance ? b : a));
	const counts = directions.map(({verb, count: many}) => `${verb} in ${formatCount(many)}`).join(', ');
	const lead = `${counts}${isException && shown.count === 1 ? ':' : ', most in'}`;
	return withExample(lead, condense(asTold(shown.furthest!)), line);
}
