// The entry point. It parses the command line and hands over to the file of that command in this folder: watch.ts for
// `cmd`, `url`, `file` and `demo`, run.ts for jobs, and diff.ts, replay.ts or repair.ts. Each returns the exit status.
import {setMaxListeners} from 'node:events';
import {writeSync} from 'node:fs';
import manifest from '../../package.json' with {type: 'json'};
import {deadlineStatus, Failure, isDebugging, reasonOf, stackOf, Interrupt} from '../base/failure.js';
import {maskSecrets} from '../base/mask.js';
import {escapeLines} from '../base/terminal/escape.js';
import {after} from '../base/timers.js';
import {formatTime} from '../base/units.js';
import {endLeftovers} from '../io/process-family.js';
import {formatMessage, OutputClosed, write} from '../io/write.js';
import {findCommand, shells, type CommandName} from '../options/commands.js';
import {parseAs} from '../options/settings.js';
import {choice} from '../options/values.js';
import {parseArguments, unknownCommand, type Invocation} from './arguments/parse.js';
import {interruptOnSignals, surviveHangUp} from './exit.js';

const debugHint = '. For a stack trace, set JSONWATCH_DEBUG=1.';

/** Runs the program and ends the process. Every error is printed here, with a stack only if JSONWATCH_DEBUG is set. */
export async function main(argv: string[], defaultCommand?: CommandName): Promise<never> {
	// Without a listener, Node throws write errors. Each write's callback gets them anyway.
	for (const stream of [process.stdout, process.stderr]) stream.on('error', () => undefined);
	process.on('uncaughtException', exitWith);
	surviveHangUp();
	// Every job and target listens for the end. Node would warn of a leak from the eleventh on.
	setMaxListeners(0);
	const controller = interruptOnSignals();
	try {
		const invocation = parseArguments(argv, defaultCommand);
		const {deadline} = invocation.settings;
		if (deadline) {
			const message = `the deadline of ${formatTime(deadline)} has passed`;
			after(deadline, () => controller.abort(new Interrupt(deadlineStatus, message)));
		}

		process.exit(await dispatch(invocation, controller.signal).finally(endLeftovers));
	} catch (error) {
		exitWith(controller.signal.aborted && !(error instanceof Interrupt) ? controller.signal.reason : error);
	}
}

function exitWith(error: unknown): never {
	if (error instanceof OutputClosed) process.exit(0);
	const isExpected = error instanceof Failure || error instanceof Interrupt;
	const message = isExpected ? error.message : `unexpected error: ${reasonOf(error)}${isDebugging ? '' : debugHint}`;
	// Printed in the last exit handler, after the dashboard has restored the terminal.
	process.on('exit', () => {
		try {
			if (message) writeSync(process.stderr.fd, formatMessage(message));
			if (message && isDebugging) writeSync(process.stderr.fd, `${escapeLines(maskSecrets(stackOf(error)))}\n`);
		} catch {
			// stderr is closed.
		}
	});
	process.exit(error instanceof Interrupt ? error.status : 2);
}

/** Loads only the mode that was asked for. */
async function dispatch(invocation: Invocation, signal: AbortSignal): Promise<number> {
	const {command, operands, settings} = invocation;
	const print = async (text: string) => write(process.stdout, [text, '\n'], signal).then(() => 0);
	const help = async (topic?: CommandName) => print((await import('./help.js')).helpFor(topic));
	const wantsShortHelp = settings.help && !command && !invocation.leadingOptions.includes('--help');
	if (wantsShortHelp) return print((await import('./help.js')).shortHelp());
	if (settings.help) return help(command);
	if (settings.version) return print(`jsonwatch ${manifest.version}`);

	switch (command) {
		case undefined: {
			throw new Failure(
				'nothing to watch. Name a command, a URL or a file, or try jsonwatch demo. See jsonwatch --help.',
			);
		}

		case 'help': {
			if (operands.length > 0 && !findCommand(operands[0])) throw unknownCommand(operands[0]);
			return help(findCommand(operands[0])?.name);
		}

		case 'init': {
			const shell = parseAs('init', () => choice(shells)(operands[0]));
			return print((await import('./completions.js')).completionsFor(shell));
		}

		case 'diff': {
			return (await import('./diff.js')).diffFiles(invocation, signal);
		}

		case 'replay': {
			return (await import('./replay.js')).replay(invocation, signal);
		}

		case 'repair': {
			return (await import('./repair.js')).repair(invocation, signal);
		}

		case 'run': {
			return (await import('./run.js')).runJobs(invocation, signal);
		}

		default: {
			return (await import('./watch.js')).watch(invocation, signal);
		}
	}
}
