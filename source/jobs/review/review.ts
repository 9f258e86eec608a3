// Decides what is reported of a job's change. It applies, in this order, deepdiff's options, `additions_only` or
// `deletions_only`, the differ, and the diff filters. A change that is filtered out is still recorded as a version.
import {textOf} from '../../base/terminal/width.js';
import {changesOf, printPath, type Change} from '../../diff/change.js';
import {describeChange} from '../../diff/lines.js';
import {drawDiff} from '../../print/line-diff.js';
import {defaultContext} from '../../print/unified.js';
import type {Changes, LineDiff} from '../../watch/events.js';
import type {Review} from '../../watch/tracker.js';
import {isSet, type Fields} from '../file/keys.js';
import {runChain, type ChainContext} from '../filters/chain.js';
import type {Filter} from '../filters/filter.js';
import {splitLines} from '../filters/text/python-strings.js';
import type {JobDiffer} from './differ.js';
import {compareAsData, isInsignificant, lineDiff, runDiffCommand, sidesOf} from './run-differ.js';

type Reported = {changes: Changes; count: number; text?: string; diff?: LineDiff};

/**
 * Keeps the changes that `rewrite` returns. The others are marked `quiet`: only `--format patch` has them, since a
 * patch must be complete.
 */
function keepChanges({changes}: Reported, rewrite: (change: Change) => Change | undefined): Reported {
	const selected: Changes = function* (options) {
		for (const change of changes({...options, limit: undefined})) {
			const reported = change.quiet ? undefined : rewrite(change);
			if (reported !== change && options?.quiet) yield {...change, quiet: true};
			if (reported) yield reported;
		}
	};

	let count = 0;
	for (const iterator = selected()[Symbol.iterator](); !iterator.next().done;) count++;
	return {changes: selected, count};
}

/**
 * For `additions_only` and `deletions_only`. An edit is both. Of an edited line of text, only the wanted side is
 * reported.
 */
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

/** Below this share of its old size, a document's removals are reported even with `additions_only`. */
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
		let reported: Reported = outcome;
		if (isText && differ.name === 'deepdiff' && differ.dataType) {
			const asData = await compareAsData(sides(), differ.dataType, settings, signal);
			reported = replaceChanges(reported, changeOptions => changesOf(asData, changeOptions), asData.count);
			isText = false;
		}

		if (differ.ignoresCase || differ.digits !== undefined)
			reported = keepChanges(reported, change => (isInsignificant(change, differ) ? undefined : change));
		const hidesRemovals =
			safeguard !== undefined && comparison.after.bytes.length > comparison.before.bytes.length * safeguard;
		const only = deletionsOnly ? '-' : hidesRemovals ? '+' : undefined;
		if (only) reported = keepChanges(reported, oneSided(only === '+' ? 'add' : 'remove', isText));
		if (reported.count === 0) return {...outcome, ...reported};

		const showsLineDiff = differ.name ? differ.name !== 'deepdiff' : isText;
		if (differ.command) {
			const text = await runDiffCommand(sides(), differ, settings, signal);
			reported = text === undefined ? keepChanges(reported, () => undefined) : {...reported, text: text || undefined};
		} else if (showsLineDiff) {
			const lines = differ.contextLines ?? settings.context ?? (only ? 0 : defaultContext);
			const diff = lineDiff(sides(), differ, lines, only);
			const text = differ.name && drawDiff(diff).map(({spans}) => textOf(spans).trimEnd());
			reported = {...reported, diff, text: text?.join('\n')};
		}

		if (diffFilters.length > 0 && reported.count > 0)
			reported = await filterDiff(reported, isText, options, context, signal);
		return {...outcome, diff: undefined, ...reported};
	};
}

/** Reports `changes` in place of the original ones, which are marked `quiet` and so stay in a patch. */
function replaceChanges(reported: Reported, changes: Changes, count: number): Reported {
	const silenced = keepChanges(reported, () => undefined);
	return {
		count,
		changes: options => (options?.quiet ? withoutPatch(silenced.changes(options), changes(options)) : changes(options)),
	};
}

/** The reported changes do not apply to the document. Marking them `isHalf` keeps them out of a patch. */
function* withoutPatch(quiet: Iterable<Change>, reported: Iterable<Change>): Generator<Change, void, void> {
	yield* quiet;
	for (const change of reported) if (!change.quiet) yield {...change, isHalf: true};
}

async function filterDiff(
	reported: Reported,
	isText: boolean,
	{diffFilters, showsEmptyDiff = diffFilters[0].dialect === 'urlwatch'}: ReviewOptions,
	context: ChainContext,
	signal: AbortSignal,
): Promise<Reported> {
	const diff = reported.text?.split('\n') ?? [...reported.changes()].flatMap(change => diffLines(change, isText));
	const input = Buffer.from(`${diff.join('\n')}\n`);
	const text = (await runChain(diffFilters, input, undefined, context, signal)).toString().trimEnd();
	const keptLines = new Set(splitLines(text));
	const kept = keepChanges(reported, change =>
		diffLines(change, isText).some(line => keptLines.has(line)) ? change : undefined,
	);
	if (text === '') return {...kept, text: showsEmptyDiff ? '' : undefined};
	// If the filters only dropped whole lines, the remaining changes of JSON are reported in the usual format.
	if (
		!isText &&
		reported.text === undefined &&
		new Set(diff.filter(line => keptLines.has(line))).size === keptLines.size
	)
		return kept;
	// A filter that rewrites the lines leaves no way to tell which changes they were.
	return {...(kept.count > 0 ? kept : reported), text, diff: undefined};
}
