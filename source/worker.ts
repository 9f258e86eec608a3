// The entry point of a sandbox thread: runs each task that sandbox.ts sends, and replies with its result or error.
import {parentPort} from 'node:worker_threads';
import {useSecrets} from './base/mask.js';
import {Failure, reasonOf} from './base/failure.js';
import {tasks, type Reply, type Request} from './input/tasks.js';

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
