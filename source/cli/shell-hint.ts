import {PollFailure} from '../io/poll-failure.js';
import {extend, type Source} from '../sources/source.js';
import type {Invocation} from './arguments/parse.js';
import {isForShell, lineToType, shellLineOf} from './arguments/shell-line.js';

/** What to do about a command that wanted to ask the user something. It cannot, since the keys and screen are ours. */
function terminalHint(message: string, typed: readonly string[]): string | undefined {
	if (/\bsudo: (a terminal is required|no tty present|no password was provided)/.test(message))
		return `sudo cannot ask here. Type: sudo env "PATH=$PATH" ${lineToType(typed)}`;
	if (/Permission denied \(\S*(publickey|password)|Host key verification failed/.test(message))
		return 'ssh cannot ask anything here. Run it once by itself, and use a key: ssh-copy-id HOST; ssh-add';
	const lacksTerminal = /\/dev\/tty\b.*(No such device|not configured)/i.test(message);
	return lacksTerminal ? `to give the command a terminal: ${lineToType(['--tty', ...typed])}` : undefined;
}

/**
 * When a program fails for lack of a terminal, or names an argument that a shell would have expanded, as `ls '*.log'`
 * does, says once what to type. The hint is no part of the poll's result, since a command line must not be recorded or
 * sent.
 */
export function withShellHint(source: Source, invocation: Invocation, notice: (text: string) => Promise<void>): Source {
	if (source.kind !== 'command') return source;
	const {operands, leadingOptions, isShortForm, settings} = invocation;
	const suspects = isShortForm && !settings.shell ? operands.slice(1).filter(word => isForShell(word)) : [];
	const said = new Set<string>();

	async function sayOnce(text: string | undefined): Promise<void> {
		if (text === undefined || said.has(text)) return;
		said.add(text);
		await notice(text);
	}

	function hintIfNamedIn(message: string | Buffer): Promise<void> {
		if (suspects.some(word => message.includes(word)))
			return sayOnce(`to have a shell read the arguments: ${lineToType([...leadingOptions, shellLineOf(operands)])}`);
		const typed = [...leadingOptions, ...(isShortForm ? [] : ['cmd']), ...operands];
		return sayOnce(terminalHint(message.slice(-4096).toString(), typed));
	}

	const waiting = 'the command seems to wait for a key, and gets none. Give it an option that does not ask.';
	const onPrompt = () => void sayOnce(waiting).catch(() => undefined);
	return extend(source, {
		async read(context) {
			said.delete(waiting);
			const reading = await source.read({...context, onPrompt}).catch(async (error: unknown) => {
				if (error instanceof PollFailure) await hintIfNamedIn(error.reason);
				throw error;
			});
			if (reading.isFailing) await hintIfNamedIn(reading.withStderr ?? reading.bytes);
			return reading;
		},
	});
}
