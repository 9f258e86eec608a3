import {basename} from 'node:path';
import {Failure} from '../base/failure.js';
import {shellProgram} from '../io/process.js';
import {shortHash} from './ids.js';
import {payloadOf} from './message.js';
import {runDeliveryProgram} from './run-delivery-program.js';
import type {Target} from './target.js';

/** `EX_DATAERR` of sysexits.h, with which a program says that it will never accept this event. */
const badInputStatus = 65;

/** `exec:<line>`: a shell line gets each event on stdin, and accepts it by exiting with 0. */
export function execTarget(line: string): Target {
	if (!line.trim()) throw new Failure('needs a shell line after exec:.');
	const id = shortHash(['exec', line]);
	// The rest of the line may hold a token.
	const program = /^\s*([\w./~-]+)(\s|$)/.exec(line)?.[1];
	const name = program ? `the command "${basename(program)}"` : 'the command';
	return {
		id,
		runsCommand: true,
		warnings: [],
		// Each of a thousand jobs may have a command.
		limits: {concurrency: {group: 'exec', max: 16}},
		recipients: [
			{
				id,
				name,
				send: (notification, signal) =>
					runDeliveryProgram(shellProgram(line), payloadOf(notification), signal, badInputStatus),
			},
		],
	};
}
