// The entry point of a sandbox thread: runs each task that io/sandbox.ts sends, and replies with its result or error.
import {parentPort} from 'node:worker_threads';
import {Failure, reasonOf} from './base/failure.js';
import {useSecrets} from './base/mask.js';
import {convert, jq} from './input/tasks.js';
import type {Reply, Request} from './io/sandbox.js';
import type {applyPureFilter} from './jobs/filters/apply.js';

const filter: typeof applyPureFilter = async input => (await import('./jobs/filters/apply.js')).applyPureFilter(input);
const tasks = {jq, convert, filter};

const reply = (message: Reply) => parentPort!.postMessage(message);

// jq aborts when its memory, which is fixed in the build, runs out.
const describe = (error: unknown) => reasonOf(error).replace(/^Aborted\(.*/, 'it needs more than 256 MiB of memory');

parentPort!.on('message', ({name, input, secrets}: Request) => {
	useSecrets(secrets);
	tasks[name](input).then(
		result => reply({result}),
		(error: unknown) =>
			reply(
				error instanceof Failure
					? {error: error.reason, isBroken: false, options: {code: error.code, hints: error.hints}}
					: {error: describe(error), isBroken: true},
			),
	);
});
