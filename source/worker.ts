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

const noAddressSpace =
	'the system refused the 10 GiB of address space that WebAssembly reserves. ' +
	'Raise "ulimit -v", or set NODE_OPTIONS=--disable-wasm-trap-handler.';

function describe(error: unknown): string {
	const reason = reasonOf(error);
	if (/WebAssembly\.\w+\(\).*allocate.* memory/.test(reason)) return noAddressSpace;
	// jq aborts when its memory, which is fixed in the build, runs out.
	return reason.replace(/^Aborted\(.*/, 'it needs more than 256 MiB of memory');
}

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
