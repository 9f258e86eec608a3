import {basename} from 'node:path';
import {runProgram, shellProgram} from '../../sources/process.js';
import {Failure} from '../../work/failure.js';
import {digest} from './ids.js';
import {eventOf} from './message.js';
import {Refusal, withoutSecrets} from './refusal.js';
import type {Target} from './target.js';

/** `EX_DATAERR` of sysexits.h, with which a program says that it will never accept this event. */
const badInputStatus = 65;

/** `exec:<line>`: a shell line gets each event on stdin, and accepts it by exiting with 0. */
export function commandTarget(line: string): Target {
	if (!line.trim()) throw new Failure('needs a shell line after exec:.');
	const id = digest(['exec', line]);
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
				async send(letter, signal) {
					const options = {signal, input: eventOf(letter), maxSize: Infinity, isChatter: true};
					const {code, ending, stderr} = await runProgram(shellProgram(line), options);
					if (code === 0) return {};
					const said = withoutSecrets(stderr.trim().split(/\r?\n/).slice(-3).join('\n'), []);
					throw new Refusal(said ? `${ending}: ${said}` : ending, code === badInputStatus ? 'message' : 'temporary');
				},
			},
		],
	};
}
