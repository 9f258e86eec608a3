// Puts each group of a summary into one line. The words are for people, and may change from release to release.
import type {Change} from '../diff/change.js';
import {splitLabel} from '../diff/labels.js';
import {describeChange} from '../diff/lines.js';
import {escapeLine, shorten} from '../terminal/escape.js';
import {fitPath} from '../terminal/path.js';
import type {Span} from '../terminal/style.js';
import {formatCount, plural} from '../terminal/units.js';
import {fit, widthOf} from '../terminal/width.js';
import {condense, type Condensed} from './condense.js';
import type {Group} from './summarize.js';
import {anyIndex, anyKey, type Bucket, type Pattern} from './tally.js';

const leastForPath = 24;
const leastForValue = 16;

/** `.items[*].status.bytes` */
export function printPattern(pattern: Pattern): string {
	const text = pattern
		.map(key => (key === anyIndex ? '[*]' : key === anyKey ? '.*' : `.${escapeLine(shorten(key, 200))}`))
		.join('');
	return text.startsWith('.') ? text : `.${text}`;
}

/** The group within so many columns. Where they are too few, the path gives way before the values do. */
export function describeGroup(group: Group, columns: number): readonly Span[] {
	const {sign = [], path, rest: whole} = partsOf(group, columns);
	const rest = shareRoom(whole, columns - 2 - Math.min(path.length, Math.max(leastForPath, columns >> 2)));
	const room = Math.max(
		Math.min(leastForPath, columns >> 1),
		columns >> 2,
		columns - widthOf([...sign, ...rest], columns),
	);
	return fit([...sign, {text: fitPath(path, room), style: sign[0]?.style}, ...rest], columns);
}

/** Cuts the longest old and new values first, so that one of them cannot push the others out. */
function shareRoom(spans: Span[], columns: number): Span[] {
	const cut = (longest: number) =>
		spans.flatMap(span => (span.style === 'old' || span.style === 'new' ? fit([span], longest) : span));
	let longest = Math.min(columns, Math.max(0, ...spans.map(span => widthOf([span]))));
	while (longest > leastForValue && widthOf(cut(longest), columns) > columns) longest--;
	return cut(longest);
}

type Parts = {sign?: Span[]; path: string; rest: Span[]};

const signs = {add: {text: '+ ', style: 'added'}, remove: {text: '- ', style: 'removed'}} as const;

function partsOf(group: Group, columns: number): Parts {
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

function describeOne(change: Condensed): Parts {
	const {op, label, fields} = change;
	if (op === 'move') return {path: '', rest: describeChange(change, label)};
	if (op === 'replace') return {path: label, rest: [{text: ': '}, ...transition(change)]};
	// A record that has gone needs no more than its name.
	const isNamedEnough = op === 'remove' && label.endsWith(']');
	const text = fields === undefined ? `: ${change.new ?? change.old}` : isNamedEnough || !fields ? '' : `  ${fields}`;
	return {sign: [signs[op]], path: label, rest: [{text}]};
}

function describeEdits(changes: Condensed[]): Parts {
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
	for (let kept = Math.min(names.length, 40); ; kept--) {
		const text = names.slice(0, kept).join(', ') + (kept < count ? ` and ${formatCount(count - kept)} more` : '');
		if (kept <= 1 || widthOf([{text}], columns) <= columns) return text;
	}
}

/** What tells this change from the others of its pattern: `web-9`. */
function nameOf(change: Change, pattern: Pattern): string {
	const names = splitLabel(change).filter((_, position) => typeof pattern[position] !== 'string');
	const values = names.map(name =>
		name.endsWith(']')
			? name.replace(/^\.?\[[^=]*=|\]$/g, '').replaceAll(/,\w+=/g, ' ')
			: name.replace(/^\.(?=\D)/, ''),
	);
	return shorten(values.join(' '), 60);
}

function describeMany(bucket: Bucket, skipped: number, columns: number): Parts {
	const {pattern, category, value, mergedKeys = []} = bucket;
	const count = bucket.count - skipped;
	const examples = bucket.examples.slice(skipped).map(condense);
	const path = printPattern(pattern);
	const room = Math.max(columns >> 1, columns - path.length);
	const withNames = (lead: string, names = examples.map(example => nameOf(example, pattern)), all = count) => [
		{text: `  ${lead}${names.length > 0 ? `: ${listWithin(names, all, room - lead.length - 6)}` : ''}`},
	];

	if (category === 'move') {
		const isNamed = count <= 5 && examples[0].label.endsWith(']');
		return {
			path: printPattern(pattern.slice(0, -1)),
			rest: isNamed ? withNames('reordered') : [{text: `  reordered (${plural(count, 'move')})`}],
		};
	}

	if (skipped > 0)
		return {
			path,
			rest: [
				{
					text: `  ${formatCount(count)} more ${{add: 'added', remove: 'removed'}[category as string] ?? 'changed'}`,
					style: 'dim',
				},
			],
		};
	if (category === 'add' || category === 'remove') {
		const verb = category === 'add' ? 'added' : 'removed';
		const sign = [signs[category]];
		const values = examples
			.filter(({path: own}) => own.at(-2) === examples[0].path.at(-2))
			.map(example => example.new ?? example.old!);
		const areScalars = pattern.at(-1) === anyIndex && examples[0].fields === undefined;
		const rows = count / mergedKeys.length;
		if (areScalars && pattern.at(-2) === anyKey && Number.isInteger(rows)) {
			return {
				sign,
				path: printPattern(pattern.slice(0, -2)),
				rest: withNames(`${plural(rows, 'row')} ${verb} in ${mergedKeys.length} lists`, values, rows),
			};
		}

		const isUnnamed = pattern.at(-1) === anyIndex && !areScalars && !examples[0].label.endsWith(']');
		if (isUnnamed)
			return {sign, path, rest: [{text: `  ${formatCount(count)} ${verb}, such as ${examples[0].fields}`}]};
		return {sign, path, rest: withNames(`${formatCount(count)} ${verb}`, areScalars ? values : undefined)};
	}

	if (
		mergedKeys.length > 0 &&
		(count > mergedKeys.length * 3 || pattern.includes(anyIndex)) &&
		(pattern.at(-1) === anyKey || (pattern.at(-2) === anyKey && pattern.at(-1) === anyIndex))
	) {
		return {
			path,
			rest: withNames(
				`${plural(count, 'change')} in ${mergedKeys.length} fields`,
				mergedKeys.map(escapeLine),
				mergedKeys.length,
			),
		};
	}

	if (value !== undefined) {
		const {old} = examples[0];
		const from: Span[] =
			examples.length === count && examples.every(example => example.old === old)
				? [{text: old!, style: 'old'}, {text: ' '}]
				: [];
		const [{text}] = withNames(`${old} -> ${value} in ${formatCount(count)}`);
		return {
			path,
			rest: [
				{text: '  '},
				...from,
				{text: '-> '},
				{text: value, style: 'new'},
				{text: text.slice(`  ${old} -> ${value}`.length)},
			],
		};
	}

	return {
		path,
		rest: describeMovement(bucket) ?? [
			{text: `  changed in ${formatCount(count)}, such as ${nameOf(examples[0], pattern)}: `},
			...transition(examples[0]),
		],
	};
}

function describeMovement({rose, fell, count, pattern}: Bucket): Span[] | undefined {
	if (rose.count + fell.count < count) return undefined;
	const ways = [
		{verb: 'rose', ...rose},
		{verb: 'fell', ...fell},
	]
		.filter(way => way.count > 0)
		.sort((a, b) => b.count - a.count);
	// One counter that fell among thousands that rose is more telling than the one that rose most.
	const isException = ways.length > 1 && ways[1].count * 10 <= ways[0].count;
	const shown = isException ? ways[1] : ways.reduce((a, b) => (b.distance > a.distance ? b : a));
	const counts = ways.map(({verb, count: many}) => `${verb} in ${formatCount(many)}`).join(', ');
	const lead = isException ? (shown.count > 1 ? ', most in' : ':') : '; most in';
	return [
		{text: `  ${counts}${lead} ${nameOf(shown.furthest!, pattern)}${lead === ':' ? ' ' : ': '}`},
		...transition(condense(shown.furthest!)),
	];
}
