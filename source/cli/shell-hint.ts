import {maskSecrets} from '../base/mask.js';
import {PollFailure} from '../io/poll-failure.js';
import {extend, type Source} from '../sources/source.js';
import type {Invocation} from './arguments/parse.js';
import {isForShell, lineToType, shellLineOf} from './arguments/shell-line.js';

/**
 * When a program fails and names an argument that a shell would have expanded, as `ls '*.log'` does, says once what to
 * type. The hint is no part of the poll's result, since a command line must not be recorded or sent.
 */
export function withShellHint(source: Source, invocation: Invocation, notice: (text: string) => Promise<void>): Source {
	const {operands, leadingOptions, isShortForm, settings} = invocation;
	let suspects = isShortForm && !settings.shell ? operands.slice(1).filter(word => isForShell(word)) : [];
	if (suspects.length === 0) return source;

	async function hintIfNamedIn(message: string | Buffer): Promise<void> {
		if (!suspects.some(word => message.includes(word))) return;
		suspects = [];
		const line = lineToType([...leadingOptions, shellLineOf(operands.map(word => maskSecrets(word)))]);
		await notice(`to have a shell read the arguments: ${line}`);
	}

	return extend(source, {
		async read(context) {
			const reading = await source.read(context).catch(async (error: unknown) => {
				if (error instanceof PollFailure) await hintIfNamedIn(error.reason);
				throw error;
			});
			if (reading.isFailing) await hintIfNamedIn(reading.withStderr ?? reading.bytes);
			return reading;
		},
	});
}
