import {Differ} from '../diff/differ.js';
import {changeLines} from '../diff/lines.js';
import {asListOfOne} from '../document/parse.js';
import type {Invocation} from '../options/parse.js';
import {rulesOf, wantsColor, type Settings} from '../options/settings.js';
import {Printer} from '../outputs/printer.js';
import {unlessClosed, write} from '../outputs/write.js';
import {checkFilter} from '../sandbox/jq.js';
import {readWhole} from '../sources/file.js';
import {paint} from '../terminal/style.js';
import type {Changes} from '../watcher/events.js';
import {formatFor, Reader, type Selected} from '../watcher/reader.js';
import {Tracker} from '../watcher/tracker.js';
import {Failure, reasonOf} from '../work/failure.js';
import {interleave} from '../work/slices.js';
import {unlessAborted} from '../work/timers.js';

export async function diffFiles({operands, settings}: Invocation, signal: AbortSignal): Promise<number> {
	if (operands.every(path => path === '-')) throw new Failure('only one of the two files can be stdin.');
	if (settings.jq) await checkFilter('--jq', settings.jq, signal);

	const before = await read(operands[0], operands[1], settings, signal);
	const after = await read(operands[1], operands[0], settings, signal);
	// Beside several values, a single one is a list of one. The tracker sees to that only for the earlier side.
	if (before.shape.isListed && !after.shape.isListed)
		after.document = await interleave(asListOfOne(after.document), signal);

	const tracker = new Tracker(new Differ(rulesOf(settings)));
	const time = Date.now();
	tracker.commit(await interleave(tracker.track(before, time), signal));
	const outcome = await interleave(tracker.track(after, time), signal);
	if (outcome.type !== 'change') return 0;

	const {changes, count} = outcome;
	const isText = (settings.format ?? 'text') === 'text';
	const report = {type: 'change', time, count, changes} as const;
	const lines = isText ? bareLines(changes, settings) : new Printer(settings, signal).format(report);
	// The files differ, whether or not anyone reads how.
	await unlessClosed(write(process.stdout, lines, signal));
	return 1;
}

async function read(path: string, other: string, settings: Settings, signal: AbortSignal): Promise<Selected> {
	const bytes = await unlessAborted(readWhole(path, settings.maxSize), signal);
	// Stdin has no name to tell its format by, and YAML reads JSON too.
	const format = formatFor(settings, {kind: 'file', path: path === '-' ? other : path});
	try {
		return await new Reader(settings, format, {kind: 'file'}).read({bytes}, signal);
	} catch (error) {
		throw new Failure(`${path === '-' ? 'stdin' : path}: ${reasonOf(error)}`);
	}
}

function* bareLines(changes: Changes, settings: Settings): Generator<string, void, void> {
	const {labels} = settings;
	const color = wantsColor(settings);
	for (const line of changeLines(changes({labels}), labels)) yield `${paint(line, color)}\n`;
}
