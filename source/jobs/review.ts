// What a job does to a change before it is told. A change that is not told is still a version, and is recorded.
import {changesOf, printPath, type Change} from '../diff/change.js';
import {describeChange} from '../diff/lines.js';
import type {Filter} from '../filters/table.js';
import {splitLines} from '../filters/text/python-strings.js';
import {drawDiff} from '../outputs/line-diff.js';
import {defaultContext} from '../outputs/unified.js';
import {textOf} from '../terminal/width.js';
import type {Changes, LineDiff} from '../watcher/events.js';
import type {Review} from '../watcher/tracker.js';
import {runChain, type ChainContext} from './chain.js';
import type {JobDiffer} from './differ.js';
import {isSet, type Fields} from './keys.js';
import {compareAsData, isInsignificant, lineDiff, runDiffCommand, sidesOf} from './run-differ.js';

type Told = {changes: Changes; count: number; text?: string; diff?: LineDiff};

/** Keeps the changes that `retell` gives back. The others go on as quiet ones, for a patch. */
function select({changes}: Told, retell: (change: Change) => Change | undefined): Told {
	const selected: Changes = function* (options) {
		for (const change of changes({...options, limit: undefined})) {
			const told = change.quiet ? undefined : retell(change);
			if (told !== change && options?.quiet) yield {...change, quiet: true};
			if (told) yield told;
		}
	};

	let count = 0;
	for (const iterator = selected()[Symbol.iterator](); !iterator.next().done;) count++;
	return {changes: selected, count};
}

/** An edit both adds and removes. Of a line of text, only the wanted half is told. */
function oneSided(op: 'add' | 'remove', isText: boolean): (change: Change) => Change | undefined {
	return change => {
		if (change.op !== 'replace') return change.op === op ? change : undefined;
		return isText ? {...change, op, [op === 'add' ? 'old' : 'new']: undefined, isHalf: true} : change;
	};
}

/** The `-` and `+` lines of a unified diff, which their diff filters were written for. In JSON they have a path. */
function diffLines(change: Change, isText: boolean): string[] {
	if (!isText || change.path.length !== 1) {
		const ops = change.op === 'replace' ? (['remove', 'add'] as const) : [change.op];
		return ops.map(op => textOf(describeChange({...change, op}, printPath(change.path))));
	}

	const line = (sign: string, json?: string) => (json === undefined ? [] : [sign + String(JSON.parse(json))]);
	return [...line('-', change.old), ...line('+', change.new)];
}

/** Below this share of its old size, a document's removals are told even with `additions_only`. */
function safeguardOf(fields: Fields): number | undefined {
	const value = fields.get('additions_only');
	if (!value || value.isBoolean) return value?.boolean() ? 0.25 : undefined;
	if (value.text() === 'disable_safeguard') return -1;
	if (!/^(0?\.\d+|0)$/.test(value.text()))
		throw value.fail('additions_only takes true, a fraction below 1, or disable_safeguard.');
	return Number(value.text());
}

export type ReviewOptions = {differ: JobDiffer; diffFilters: readonly Filter[]; showsEmptyDiff?: boolean};

export function reviewFor(fields: Fields, options: ReviewOptions, context: ChainContext): Review {
	const {differ, diffFilters} = options;
	const {settings} = context;
	const safeguard = safeguardOf(fields);
	const deletionsOnly = isSet(fields, 'deletions_only');
	if (safeguard !== undefined && deletionsOnly)
		throw fields.get('deletions_only')!.fail('a job has additions_only or deletions_only, not both.');

	return async (outcome, signal) => {
		const {comparison, version} = outcome;
		const sides = () => sidesOf(comparison, version.shape, settings);
		let {isText} = version.shape;
		let told: Told = outcome;
		if (isText && differ.name === 'deepdiff' && differ.dataType) {
			const asData = await compareAsData(sides(), differ.dataType, settings, signal);
			told = retold(told, changeOptions => changesOf(asData, changeOptions), asData.count);
			isText = false;
		}

		if (differ.ignoresCase || differ.digits !== undefined)
			told = select(told, change => (isInsignificant(change, differ) ? undefined : change));
		const isSafe =
			safeguard !== undefined && comparison.after.bytes.length > comparison.before.bytes.length * safeguard;
		const only = deletionsOnly ? '-' : isSafe ? '+' : undefined;
		if (only) told = select(told, oneSided(only === '+' ? 'add' : 'remove', isText));
		if (told.count === 0) return {...outcome, ...told};

		if (differ.command) {
			const text = await runDiffCommand(sides(), differ, settings, signal);
			told = text === undefined ? select(told, () => undefined) : {...told, text: text || undefined};
		} else if (differ.name ? differ.name !== 'deepdiff' : isText) {
			const lines = differ.contextLines ?? settings.context ?? (only ? 0 : defaultContext);
			const diff = lineDiff(sides(), differ, lines, only);
			const text = differ.name && drawDiff(diff).map(({spans}) => textOf(spans).trimEnd());
			told = {...told, diff, text: text?.join('\n')};
		}

		if (diffFilters.length > 0 && told.count > 0) told = await filterDiff(told, isText, options, context, signal);
		return {...outcome, diff: undefined, ...told};
	};
}

/** Tells other changes in place of these, which go on as quiet ones, for a patch. */
function retold(told: Told, changes: Changes, count: number): Told {
	const silenced = select(told, () => undefined);
	return {
		count,
		changes: options => (options?.quiet ? withoutPatch(silenced.changes(options), changes(options)) : changes(options)),
	};
}

/** A patch leaves out a change that is marked as a half. */
function* withoutPatch(quiet: Iterable<Change>, told: Iterable<Change>): Generator<Change, void, void> {
	yield* quiet;
	for (const change of told) if (!change.quiet) yield {...change, isHalf: true};
}

async function filterDiff(
	told: Told,
	isText: boolean,
	{diffFilters, showsEmptyDiff = diffFilters[0].dialect === 'urlwatch'}: ReviewOptions,
	context: ChainContext,
	signal: AbortSignal,
): Promise<Told> {
	const diff = told.text?.split('\n') ?? [...told.changes()].flatMap(change => diffLines(change, isText));
	const input = Buffer.from(`${diff.join('\n')}\n`);
	const text = (await runChain(diffFilters, input, undefined, context, signal)).toString().trimEnd();
	const left = new Set(splitLines(text));
	const kept = select(told, change => (diffLines(change, isText).some(line => left.has(line)) ? change : undefined));
	if (text === '') return {...kept, text: showsEmptyDiff ? '' : undefined};
	// Changes of JSON that the filters only chose among are told as usual.
	if (!isText && told.text === undefined && new Set(diff.filter(line => left.has(line))).size === left.size)
		return kept;
	// A filter that rewrites the lines leaves no way to tell which changes they were.
	return {...(kept.count > 0 ? kept : told), text, diff: undefined};
}
