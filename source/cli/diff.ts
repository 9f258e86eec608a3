// The `diff` command: compares two files once. The status is 1 if they differ, as with diff(1).
import {Failure, failureIn} from '../base/failure.js';
import {interleave} from '../base/slices.js';
import {paint} from '../base/terminal/style.js';
import {unlessAborted} from '../base/timers.js';
import {Differ} from '../diff/differ.js';
import {changeLines} from '../diff/lines.js';
import {findUnmatched, hasPatterns, canCheckPatterns} from '../diff/unmatched.js';
import {newline} from '../document/bytes.js';
import {asListOfOne} from '../document/parse.js';
import {inputModeFor} from '../input/input-parser.js';
import {checkFilter} from '../input/jq/jq.js';
import {Reader, type Selected} from '../input/reader.js';
import {say, unlessClosed, write} from '../io/write.js';
import {rulesOf, wantsColor, type Settings} from '../options/settings.js';
import {Printer} from '../print/printer.js';
import {contentsOf, defaultContext, formatUnified} from '../print/unified.js';
import {readWhole} from '../sources/file.js';
import type {InputMode} from '../sources/source.js';
import type {Changes} from '../watch/events.js';
import {Tracker} from '../watch/tracker.js';
import type {Invocation} from './arguments/parse.js';

export async function diffFiles({operands, settings}: Invocation, signal: AbortSignal): Promise<number> {
	if (operands.every(path => path === '-')) throw new Failure('only one of the two files can be stdin.');
	if (settings.jq) await checkFilter(settings.jq, signal, '--jq');

	const [before, after] = await readBoth(operands, settings, signal);
	// If one file has several values and the other has one, both are compared as lists. The tracker converts only the old
	// side.
	if (before.shape.isListed && !after.shape.isListed)
		after.document = await interleave(asListOfOne(after.document), signal);

	const rules = rulesOf(settings);
	const documents = [before, after]
		.map(({document}) => document)
		.filter(document => hasPatterns(rules) && canCheckPatterns(document));
	if (documents.length > 0) {
		for (const warning of await interleave(findUnmatched(rules, documents, after.shape.isText), signal))
			await say(warning, signal);
	}

	const tracker = new Tracker(new Differ(rules));
	const time = Date.now();
	tracker.commit(await interleave(tracker.track(before, time), signal));
	const outcome = await interleave(tracker.track(after, time), signal);
	if (outcome.type !== 'change') return 0;

	const {format = 'text', context = defaultContext} = settings;
	let lines: Iterable<string>;
	if (format === 'text') {
		lines = linesWithoutTime(outcome.changes, settings);
	} else if (format === 'unified') {
		const sides = contentsOf(tracker.version, outcome.version, rules).map((content, side) => ({
			...content,
			name: operands[side],
			lacksLastBreak: [before, after][side].lacksLastBreak,
		}));
		lines = formatUnified(sides[0], sides[1], context, wantsColor(settings));
	} else {
		lines = new Printer({...settings, noDate: true}, signal).format({...outcome, time});
	}

	// The status is 1 even if stdout was closed.
	await unlessClosed(write(process.stdout, lines, signal));
	return 1;
}

/** `lacksLastBreak`: it is text, and a patch must say that its last line has no line break. */
type ParsedFile = Selected & {lacksLastBreak: boolean};

async function readBoth(paths: string[], settings: Settings, signal: AbortSignal): Promise<ParsedFile[]> {
	const inputs: Array<{path: string; bytes: Buffer; mode: InputMode}> = [];
	for (const [side, path] of paths.entries()) {
		const bytes = await unlessAborted(readWhole(path, settings.maxSize), signal);
		// Stdin has no name to tell its format by, and YAML reads JSON too.
		inputs.push({
			path,
			bytes,
			mode: inputModeFor(settings, {kind: 'file', path: path === '-' ? paths[1 - side] : path}),
		});
	}

	async function parse({path, bytes, mode}: (typeof inputs)[number], other?: ParsedFile): Promise<ParsedFile> {
		const reader = new Reader(settings, mode, {kind: 'file'});
		reader.resume(other);
		try {
			const selected = await reader.read({bytes}, signal);
			const endsInBreak = bytes.length === 0 || bytes.at(-1) === newline || bytes.at(-1) === 0;
			return {...selected, lacksLastBreak: selected.shape.isText && !settings.jq && !endsInBreak};
		} catch (error) {
			throw failureIn(path === '-' ? 'stdin' : path, error);
		}
	}

	const before = await parse(inputs[0]);
	if (inputs.some(({mode}) => mode !== 'xml')) return [before, await parse(inputs[1])];
	// An element that repeats in either file is a list in both.
	const after = await parse(inputs[1], before);
	return [await parse(inputs[0], after), after];
}

function* linesWithoutTime(changes: Changes, settings: Settings): Generator<string, void, void> {
	const {labels} = settings;
	const color = wantsColor(settings);
	for (const line of changeLines(changes({labels}), labels)) yield `${paint(line, color)}\n`;
}
