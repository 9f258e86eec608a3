import {basename} from 'node:path';
import {maskArguments, maskLine} from '../base/mask-command.js';
import {maskSecrets} from '../base/mask.js';
import {shellWord} from '../base/terminal/escape.js';
import {preparePipes} from '../io/pipes.js';
import {defaultMaxSize, PollFailure} from '../io/poll-failure.js';
import type {ProcessFamily} from '../io/process-family.js';
import {exitFailure, maxTailBytes, runProgram, shellProgram, type Finished, type Program} from '../io/process.js';
import {canOpenTerminal, expectTerminals, type TerminalSize} from '../io/pseudo-terminal.js';
import {Tail} from '../io/tail.js';
import {
	expectsData,
	hasCondition,
	screenSize,
	wantsDashboard,
	watchesFiles,
	type Settings,
} from '../options/settings.js';
import {withChangedFiles} from './changed-files.js';
import {findData} from './mixed-output.js';
import type {PollContext, Reading, Source} from './source.js';

export type CommandOptions = {program?: Program; failsOnStderr?: boolean; isShortForm?: boolean};

const notFoundStatus = 127;
const brokenPipeStatus = 141;
const failedToAsk =
	/refused|denied|forbidden|unauthori[sz]ed|unable to connect|(cannot|could not|couldn't) connect|no such host|timed? ?out|error from server|must be logged in/i;
// What the dashboard's header, rule, footer and gutter take.
const frame = {columns: 2, rows: 3};

export function commandSource(words: readonly string[], settings: Settings, options: CommandOptions = {}): Source {
	preparePipes();
	const {shell, restart, tty, acceptExit, errexit, maxSize = defaultMaxSize} = settings;
	const {stopSignal = 'SIGTERM', stopTimeout = 5000} = settings;
	if (tty) expectTerminals();
	const line = words.join(' ');
	const program = options.program ?? (shell ? shellProgram(line) : {file: words[0], args: words.slice(1)});
	const stableOrder = lineOrderStabilizer();
	const isOnScreen = wantsDashboard(settings);
	const isTextLikely = options.isShortForm === true && !expectsData(settings);
	const hasTerminal = tty || (isTextLikely && isOnScreen && watchesFiles(settings) && canOpenTerminal());
	// Several commands in a row are told by the order of their lines. curl's progress meter would land inside its JSON.
	const isSequence = (shell || words[1] === '-c') && /[;\n]|&&|\|\|/.test(line) && !/\bcurl\b|json/i.test(line);
	/** Whether stderr shares stdout's pipe or terminal while the format is unknown. */
	let mixes = isTextLikely && !errexit && !acceptExit && (hasTerminal || (isOnScreen && isSequence));
	let leftovers: ProcessFamily | undefined;
	const onLeftovers = (family: ProcessFamily) => (leftovers = family);

	function paneSize(): TerminalSize {
		const {columns, rows} = screenSize();
		if (!isOnScreen) return {columns, rows};
		return {columns: Math.max(1, columns - frame.columns), rows: Math.max(1, rows - frame.rows)};
	}

	async function run(
		{signal, hurry, changedFiles, isText, onOutput, onPrompt, previous, divert}: PollContext,
		mergesStderr = false,
	): Promise<Finished> {
		await leftovers?.endLeftovers(hurry);
		const keepsTail = restart && isText !== false;
		const terminal = tty || (hasTerminal && isText !== false) ? {size: paneSize, onPrompt} : undefined;
		const stop = restart ? {signal: stopSignal, timeout: stopTimeout, hurry} : undefined;
		const runOptions = {
			signal,
			maxSize,
			mergesStderr,
			onOutput,
			divert,
			keepsTail,
			previous,
			terminal,
			stop,
			onLeftovers,
		};
		const start = (env?: Record<string, string>) => runProgram(program, {...runOptions, env});
		return watchesFiles(settings) ? withChangedFiles(changedFiles, start) : start();
	}

	function failureOf(finished: Finished): PollFailure | undefined {
		const {code, stdout, stderr} = finished;
		if (code === 0 || acceptExit?.(code, wasKilled(finished)))
			return options.failsOnStderr && stderr ? exitFailure(finished) : undefined;
		// From 126 on, a status means that the program could not run, or was killed. And kubectl prints an empty list
		// beside "connection refused", which is not worth reading.
		const mayHaveResult = code < 126 && stdout.length > 0 && !failedToAsk.test(stderr);
		const hint = {goal: 'To read its output all the same', option: 'accept-exit', value: String(code)};
		return exitFailure(finished, mayHaveResult ? [hint] : []);
	}

	/** A shell tells of a signal by its status. SIGPIPE is left out, since it ends many a pipeline that went well. */
	function wasKilled({code, ending}: Finished): boolean {
		const isUnderShell = shell || hasTerminal || options.program !== undefined;
		return ending.startsWith('killed') || (isUnderShell && code > 128 && code < 160 && code !== brokenPipeStatus);
	}

	async function readStdout(context: PollContext): Promise<Reading> {
		const finished = await run(context);
		const failure = failureOf(finished);
		if (failure) throw failure;
		return readingOf(finished);
	}

	/** Output that may hold data settles no format. From then on stderr is kept apart, and the next poll decides. */
	async function readMixed(context: PollContext): Promise<Reading> {
		const finished = await run(context, true);
		const {code, stdout} = finished;
		if (code === notFoundStatus && !stdout.subarray(0, -1).includes('\n'))
			throw exitFailure({...finished, stdout: Buffer.alloc(0), stderr: stdout.toString()});
		const data = await findData(stdout, context.signal);
		// A failure tells nothing of the format: it may be only the error message of a command that gives data.
		const reading = {...readingOf(finished), withStderr: stdout, isTentative: data !== undefined || code !== 0};
		if (data === undefined || (code !== 0 && data === stdout))
			return code === 0 ? reading : {...reading, format: 'text'};
		mixes = false;
		stableOrder.ofSeparate(stdout);
		return {...reading, bytes: data, failureUnlessText: failureOf(finished)};
	}

	/** As watch(1) shows a command: with its stderr, whatever its exit status. That holds only if it gives text. */
	async function readAsWatch(context: PollContext): Promise<Reading> {
		if (mixes && context.isText === undefined) return readMixed(context);
		const merged = new Tail(restart ? maxTailBytes : maxSize);
		let isDiverted = false;
		const divert = (chunk: Buffer) => {
			const isTaken = context.divert?.(chunk) ?? false;
			isDiverted = isTaken !== false;
			return isTaken;
		};

		const onOutput = (chunk: Buffer) => {
			if (!context.isText && !isDiverted) merged.add(chunk);
			context.onOutput?.(chunk);
		};

		const finished = await run({...context, onOutput, divert}, context.isText);
		const failure = failureOf(finished);
		// A mistyped shell line is an error, as a mistyped program is.
		const hasNeverRun = finished.code === notFoundStatus && finished.stdout.length === 0 && !context.isText;
		// Text that was cut short could meet a condition by what it lacks.
		const mayMislead = hasCondition(settings) && wasKilled(finished);
		if (failure && (errexit || acceptExit || hasNeverRun || mayMislead)) throw failure;
		const reading = {...readingOf(finished), failureUnlessText: failure};
		if (context.isText) return {...reading, bytes: stableOrder.ofMerged(finished.stdout)};
		return finished.stderr ? {...reading, withStderr: stableOrder.ofSeparate(merged.bytes())} : reading;
	}

	return {
		kind: 'command',
		isShortForm: options.isShortForm,
		title: titleOf(words, shell || words.length === 1),
		origin: basename(
			maskLine(line)
				.split(/\s+/)
				.find(word => /^[\w./~-]+$/.test(word)) ?? 'command',
		),
		read: context => (options.isShortForm && context.isText !== false ? readAsWatch(context) : readStdout(context)),
	};
}

const readingOf = ({stdout, code}: Finished): Reading => ({
	bytes: stdout,
	status: `exit ${code}`,
	isFailing: code !== 0,
});

/**
 * Until the output is known to be text, stdout and stderr have a pipe each, and the order between their lines is only
 * that of their arrival. Once they share a pipe, the true order of the same lines must not look like a change.
 */
function lineOrderStabilizer() {
	let guessed: Buffer | undefined;
	const sorted = (bytes: Buffer) => bytes.toString('latin1').split('\n').sort().join('\n');
	const ofMerged = (bytes: Buffer) => {
		if (guessed?.length !== bytes.length || sorted(guessed) !== sorted(bytes)) guessed = undefined;
		return guessed ?? bytes;
	};

	return {ofMerged, ofSeparate: (bytes: Buffer) => (guessed = ofMerged(bytes))};
}

/** The command as it would be typed, with its secrets masked. */
function titleOf(words: readonly string[], isShellLine: boolean): string {
	return isShellLine ? maskLine(words.join(' ')) : maskSecrets(maskArguments(words).map(shellWord).join(' '));
}
