// Puts each group of a summary into one line. The words are for people, and may change from release to release.
import {escapeLine, shorten} from '../base/terminal/escape.js';
import {fitPath} from '../base/terminal/path.js';
import type {Span} from '../base/terminal/style.js';
import {fit, widthOf} from '../base/terminal/width.js';
import {formatCount, plural} from '../base/units.js';
import type {Change} from '../diff/change.js';
import {splitLabel} from '../diff/labels.js';
import {describeChange} from '../diff/lines.js';
import {condense, type Condensed} from './condense.js';
import type {Group} from './summarize.js';
import {anyIndex, anyKey, type Bucket, type Pattern} from './tally.js';

const minPathColumns = 24;
const minValueColumns = 16;
const maxNamesListed = 40;
const maxMovesNamed = 5;
// Numbers that move one way are the exception if this many times as many move the other way.
const exceptionRatio = 10;

/** `.items[*].status.bytes` */
export function printPattern(pattern: Pattern): string {
	const text = pattern
		.map(key => (key === anyIndex ? '[*]' : key === anyKey ? '.*' : `.${escapeLine(shorten(key, 200))}`))
		.join('');
	return text.startsWith('.') ? text : `.${text}`;
}

/** The group as a line of at most `columns` columns. If it is too long, the path is shortened before the values are. */
export function describeGroup(group: Group, columns: number): readonly Span[] {
	const {sign = [], path, rest: whole} = partsOf(group, columns);
	const rest = shortenValues(whole, columns - 2 - Math.min(path.length, Math.max(minPathColumns, columns >> 2)));
	const room = Math.max(
		Math.min(minPathColumns, columns >> 1),
		columns >> 2,
		columns - widthOf([...sign, ...rest], columns),
	);
	return fit([...sign, {text: fitPath(path, room), style: sign[0]?.style}, ...rest], columns);
}

/** Cuts the longest old and new values first, so that one of them cannot push the others out. */
function shortenValues(spans: Span[], columns: number): Span[] {
	const cut = (longest: number) =>
		spans.flatMap(span => (span.style === 'old' || span.style === 'new' ? fit([span], longest) : span));
	let longest = Math.min(columns, Math.max(0, ...spans.map(span => widthOf([span]))));
	while (longest > minValueColumns && widthOf(cut(longest), columns) > columns) longest--;
	return cut(longest);
}

type LineParts = {sign?: Span[]; path: string; rest: Span[]};

const signs = {add: {text: '+ ', style: 'added'}, remove: {text: '- ', style: 'removed'}} as const;

function partsOf(group: Group, columns: number): LineParts {
	switch (group.kind) {
		case 'changes': {
			return group.changes.length > 1 ? describeEdits(group.changes) : describeOne(group.changes[0]);
		}

		case 'many': {
			return describeMany(group.bucket, group.skipped, columns);
		}

		case 'times': {
			const names = group.buckets.map(
				({pattern, count}) => printPattern(pattern) + (count > 1 ? ` (${formatCount(count)})` : ''),
			);
			return {path: '', rest: [{text: `times: ${listWithin(names, names.length, columns - 7)}`, style: 'dim'}]};
		}

		case 'rest': {
			return {path: '', rest: [{text: `and ${plural(group.count, 'more change')}`, style: 'dim'}]};
		}
	}
}

const transition = ({old = '', new: value = ''}: Change): Span[] => [
	{text: old, style: 'old'},
	{text: ' -> '},
	{text: value, style: 'new'},
];

function describeOne(change: Condensed): LineParts {
	const {op, label, fields} = change;
	if (op === 'move') return {path: '', rest: describeChange(change, label)};
	if (op === 'replace') return {path: label, rest: [{text: ': '}, ...transition(change)]};
	// A record that has gone needs no more than its name.
	const isNamedEnough = op === 'remove' && label.endsWith(']');
	const text = fields === undefined ? `: ${change.new ?? change.old}` : isNamedEnough || !fields ? '' : `  ${fields}`;
	return {sign: [signs[op]], path: label, rest: [{text}]};
}

function describeEdits(changes: Condensed[]): LineParts {
	const segments = changes.map(change => splitLabel(change));
	let shared = 0;
	while (segments.every(parts => shared < parts.length - 1 && parts[shared] === segments[0][shared])) shared++;
	const rest = changes.flatMap((change, index): Span[] => [
		{text: `${index > 0 ? ', ' : '  '}${segments[index].slice(shared).join('').replace(/^\./, '')}: `},
		...transition(change),
	]);
	return {path: segments[0].slice(0, shared).join('') || '.', rest};
}

/** As many of `count` names as fit, and how many are left. */
function listWithin(names: string[], count: number, columns: number): string {
	for (let kept = Math.min(names.length, maxNamesListed); ; kept--) {
		const text = names.slice(0, kept).join(', ') + (kept < count ? ` and ${formatCount(count - kept)} more` : '');
		if (kept <= 1 || widthOf([{text}], columns) <= columns) return text;
	}
}

/** The parts of the change's label that the pattern's wildcards stand for, such as `web-9`. */
function nameOf(change: Change, pattern: Pattern): string {
	const names = splitLabel(change).filter((_, position) => typeof pattern[position] !== 'string');
	const values = names.map(name =>
		name.endsWith(']')
			? name.replace(/^\.?\[[^=]*=|\]$/g, '').replaceAll(/,\w+=/g, ' ')
			: name.replace(/^\.(?=\D)/, ''),
	);
	return shorten(values.join(' '), 60);
}

/** The changes of a bucket that share one line. `room` is the columns left beside `path`. */
type SharedLine = {bucket: Bucket; count: number; examples: Condensed[]; path: string; room: number};

const verbs = {add: 'added', remove: 'removed'};

function describeMany(bucket: Bucket, skipped: number, columns: number): LineParts {
	const {pattern, category, value, mergedKeys = []} = bucket;
	const count = bucket.count - skipped;
	const examples = bucket.examples.slice(skipped).map(condense);
	const path = printPattern(pattern);
	const line = {bucket, count, examples, path, room: Math.max(columns >> 1, columns - path.length)};
	const isAddedOrRemoved = category === 'add' || category === 'remove';

	if (category === 'move') return describeMoves(line);
	if (skipped > 0) {
		const verb = isAddedOrRemoved ? verbs[category] : 'changed';
		return {path, rest: [{text: `  ${formatCount(count)} more ${verb}`, style: 'dim'}]};
	}

	if (isAddedOrRemoved) return describeAddedOrRemoved(line, category);

	const endsInMergedKey = pattern.at(-1) === anyKey || (pattern.at(-2) === anyKey && pattern.at(-1) === anyIndex);
	const spansManyRecords = count > mergedKeys.length * 3 || pattern.includes(anyIndex);
	if (mergedKeys.length > 0 && endsInMergedKey && spansManyRecords) {
		const lead = `${plural(count, 'change')} in ${mergedKeys.length} fields`;
		return {path, rest: withNames(line, lead, mergedKeys.map(escapeLine), mergedKeys.length)};
	}

	if (value !== undefined) return describeSameNewValue(line, value);
	return {
		path,
		rest: describeMovement(bucket) ?? [
			{text: `  changed in ${formatCount(count)}, such as ${nameOf(examples[0], pattern)}: `},
			...transition(examples[0]),
		],
	};
}

/** `lead`, and then as many names as fit. By default they are the names of the examples. */
function withNames(
	{bucket, count, examples, room}: SharedLine,
	lead: string,
	names = examples.map(example => nameOf(example, bucket.pattern)),
	total = count,
): Span[] {
	return [{text: `  ${lead}${names.length > 0 ? `: ${listWithin(names, total, room - lead.length - 6)}` : ''}`}];
}

/** `.items  reordered: web, db` */
function describeMoves(line: SharedLine): LineParts {
	const {bucket, count, examples} = line;
	const isNamed = count <= maxMovesNamed && examples[0].label.endsWith(']');
	return {
		path: printPattern(bucket.pattern.slice(0, -1)),
		rest: isNamed ? withNames(line, 'reordered') : [{text: `  reordered (${plural(count, 'move')})`}],
	};
}

/** `+ .items[*]  30 added: web-1, web-2 and 28 more` */
function describeAddedOrRemoved(line: SharedLine, category: 'add' | 'remove'): LineParts {
	const {bucket, count, examples, path} = line;
	const {pattern, mergedKeys = []} = bucket;
	const verb = verbs[category];
	const sign = [signs[category]];
	const values = examples
		.filter(example => example.path.at(-2) === examples[0].path.at(-2))
		.map(example => example.new ?? example.old!);
	const areScalars = pattern.at(-1) === anyIndex && examples[0].fields === undefined;
	const rows = count / mergedKeys.length;
	const areTableRows = areScalars && pattern.at(-2) === anyKey && Number.isInteger(rows);
	if (areTableRows) {
		const lead = `${plural(rows, 'row')} ${verb} in ${mergedKeys.length} lists`;
		return {sign, path: printPattern(pattern.slice(0, -2)), rest: withNames(line, lead, values, rows)};
	}

	const lead = `${formatCount(count)} ${verb}`;
	const isUnnamed = pattern.at(-1) === anyIndex && !areScalars && !examples[0].label.endsWith(']');
	if (isUnnamed) return {sign, path, rest: [{text: `  ${lead}, such as ${examples[0].fields}`}]};
	return {sign, path, rest: withNames(line, lead, areScalars ? values : undefined)};
}

/** `.items[*].phase  "Pending" -> "Running" in 5: web-1, web-2 and 3 more` */
function describeSameNewValue(line: SharedLine, value: string): LineParts {
	const {count, examples, path} = line;
	const {old} = examples[0];
	const haveSameOldValue = examples.length === count && examples.every(example => example.old === old);
	const from: Span[] = haveSameOldValue ? [{text: old!, style: 'old'}, {text: ' '}] : [];
	// The values are part of the lead only to reserve their room. They are cut off again, to be printed in colour.
	const values = `${old} -> ${value}`;
	const [{text}] = withNames(line, `${values} in ${formatCount(count)}`);
	return {
		path,
		rest: [{text: '  '}, ...from, {text: '-> '}, {text: value, style: 'new'}, {text: text.slice(`  ${values}`.length)}],
	};
}

/** `rose in 500; most in web-9: 10 -> 90`, or undefined unless every change of the bucket is numeric. */
function describeMovement({rose, fell, count, pattern}: Bucket): Span[] | undefined {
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
	const name = nameOf(shown.furthest!, pattern);
	let example = `; most in ${name}: `;
	if (isException) example = shown.count > 1 ? `, most in ${name}: ` : `: ${name} `;
	return [{text: `  ${counts}${example}`}, ...transition(condense(shown.furthest!))];
}
