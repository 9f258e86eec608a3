// Runs a job's differ on a change.
import {groupBy} from '../../base/group-by.js';
import {mkdtemp, rm, writeFile} from 'node:fs/promises';
import {tmpdir} from 'node:os';
import {join} from 'node:path';
import {Failure, failureIn} from '../../base/failure.js';
import {interleave} from '../../base/slices.js';
import {renderText} from '../../base/terminal/render-text.js';
import {withTimeLimit} from '../../base/timers.js';
import {plural} from '../../base/units.js';
import type {Change} from '../../diff/change.js';
import {Differ, type Comparison} from '../../diff/differ.js';
import {parseJson} from '../../document/parse.js';
import type {Shape} from '../../input/input-parser.js';
import type {convert as convertTask} from '../../input/tasks.js';
import {defaultMaxSize} from '../../io/poll-failure.js';
import {exitFailure, runProgram} from '../../io/process.js';
import {runSandboxed} from '../../io/sandbox.js';
import {rulesOf, timeLimitOf, type Settings} from '../../options/settings.js';
import {contentsOf, formatUnified} from '../../print/unified.js';
import type {LineDiff} from '../../watch/events.js';
import type {JobDiffer} from './differ.js';

/** The lines of the old and of the new result. JSON is pretty-printed. */
export type Sides = [old: string[], fresh: string[]];

// The diff is stored in the recording for later delivery, so its size is bounded.
const maxDiffLines = 5000;

export function sidesOf({before, after, held}: Comparison, shape: Shape, settings: Settings): Sides {
	const [old, fresh] = contentsOf(
		{document: before, held: [], shape},
		{document: after, held, shape},
		rulesOf(settings),
	);
	// A differ sees only lines, so a row in which only ignored cells have changed is given as it was.
	const earlier = groupBy(old.standIns?.keys() ?? [], line => old.standIns![line]);
	const asBefore = (line: string, at: number) => old.lines[earlier.get(fresh.standIns![at])?.shift() ?? -1] ?? line;
	return [[...old.lines], fresh.standIns ? fresh.lines.map(asBefore) : [...fresh.lines]];
}

/** `only` is the one sign to keep, for `additions_only` and `deletions_only`. */
export function lineDiff([old, fresh]: Sides, differ: JobDiffer, context: number, only?: '+' | '-'): LineDiff {
	const [, ...hunks] = formatUnified({name: '', lines: old}, {name: '', lines: fresh}, context, false);
	const unwanted = only && (only === '+' ? '-' : '+');
	const kept = hunks.map(line => line.slice(0, -1)).filter(line => line[0] !== unwanted);
	const lines = kept.flatMap((line, index) => {
		if (line[0] !== '@') return line;
		const isEmptyHunk = (kept[index + 1]?.[0] ?? '@') === '@';
		if (isEmptyHunk) return [];
		if (differ.showsRanges) return line;
		return context > 0 && index > 0 ? '…' : [];
	});
	const left = lines.splice(maxDiffLines).length;
	if (left > 0) lines.push(`… and ${plural(left, 'more line')}`);
	return {style: differ.name === 'wdiff' || differ.name === 'table' ? differ.name : 'unified', lines};
}

/** What the command prints of the two results, or undefined if it finds them alike. */
export async function runDiffCommand(
	sides: Sides,
	{command = [], reportsAnyOutput}: JobDiffer,
	settings: Settings,
	signal: AbortSignal,
): Promise<string | undefined> {
	const [file, ...args] = command;
	const folder = await mkdtemp(join(tmpdir(), 'jsonwatch-diff-'));
	try {
		const paths = ['old', 'new'].map(name => join(folder, name));
		for (const [side, path] of paths.entries()) await writeFile(path, sides[side].map(line => `${line}\n`).join(''));
		const limit = {signal, milliseconds: timeLimitOf(settings, 300_000), timedOut: () => new Failure('it timed out')};
		const finished = await withTimeLimit(limit, limited =>
			runProgram({file, args: [...args, ...paths]}, {signal: limited, maxSize: settings.maxSize ?? defaultMaxSize}),
		);
		// As with diff(1), 0 means alike, 1 different, and more than that trouble.
		if (finished.code > 1) throw exitFailure(finished);
		const text = (await renderText(finished.stdout.toString(), {keepColors: false, signal})).trimEnd();
		return finished.code === 1 || (reportsAnyOutput && text !== '') ? text : undefined;
	} catch (error) {
		signal.throwIfAborted();
		throw failureIn(`the differ ${file}`, error);
	} finally {
		await rm(folder, {recursive: true, force: true});
	}
}

/** Compares two texts as the YAML or XML that they hold. */
export async function compareAsData(
	sides: Sides,
	format: 'yaml' | 'xml',
	settings: Settings,
	signal: AbortSignal,
): Promise<Comparison> {
	const convert = (lines: string[], memory: readonly string[] = []) => {
		const bytes = Buffer.from(lines.join('\n'));
		return runSandboxed<typeof convertTask>(
			'convert',
			{format, bytes, memory},
			{signal, size: bytes.length, subject: 'the differ'},
		);
	};

	const parse = async (json: string) =>
		(await interleave(parseJson(Buffer.from(json || '{}'), 'lenient'), signal)).document;
	// An element that repeats on either side is a list on both.
	const fresh = await convert(sides[1], format === 'xml' ? (await convert(sides[0])).memory : []);
	const old = await convert(sides[0], fresh.memory);
	return interleave(new Differ(rulesOf(settings)).compare(await parse(old.json), await parse(fresh.json)), signal);
}

/** Whether deepdiff's options make this change no difference. */
export function isInsignificant({op, old = '', new: fresh = ''}: Change, {ignoresCase, digits}: JobDiffer): boolean {
	if (op !== 'replace') return false;
	if (old.startsWith('"')) return ignoresCase === true && old.toLowerCase() === fresh.toLowerCase();
	if (digits === undefined || !/^-?\d/.test(old) || !/^-?\d/.test(fresh) || !/[.e]/i.test(old + fresh)) return false;
	const round = (text: string) => Number(Number(text).toFixed(Math.min(digits, 100)));
	return round(old) === round(fresh);
}
