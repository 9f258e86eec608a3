// Loaded only when a watch depends on files.
import {existsSync, realpathSync} from 'node:fs';
import {resolve} from 'node:path';
import type {Settings} from '../options/settings.js';
import {defaultDebounce, readWhole} from '../sources/file.js';
import {expectSuccess, runProgram, shellProgram} from '../sources/process.js';
import {defaultMaxSize} from '../sources/source.js';
import {Failure, reasonOf} from '../work/failure.js';
import {after, withTimeLimit} from '../work/timers.js';
import {sleep} from '../work/wake.js';
import {isExcluded, watchFile, watchTargets, type Closer, type WatchOptions} from './file-events.js';
import type {Watcher} from './watcher.js';

const relistEvery = 1000;

/** Starts polls when files change. Resolves once no later save can be missed, with the function that stops it. */
export async function startTriggers(watcher: Watcher, signal: AbortSignal): Promise<Closer> {
	const {settings, source} = watcher;
	const {debounce = defaultDebounce, onFile, onFileFrom} = settings;
	const burst = gatherBursts(debounce, files => watcher.schedule.trigger(files));
	const options: WatchOptions = {
		usePolling: settings.pollFiles,
		excluded: [settings.record, settings.stateDir].flatMap(path => (path ? spellingsOf(path) : [])),
		onChange: burst.add,
		onError: error => void watcher.notice(`cannot watch files: ${reasonOf(error)}. Try --poll-files.`),
	};

	const closers: Closer[] = [burst.cancel];
	if (source.path) closers.push(await watchFile(source.path, options));
	const listed = onFile.includes('-') ? splitList(await readWhole('-')) : [];
	if (onFile.includes('-') && listed.length === 0) throw new Failure('--on-file - got no paths on stdin.');
	if (onFile.length > 0) closers.push(await watchTargets([...onFile.filter(path => path !== '-'), ...listed], options));
	if (onFileFrom) closers.push(await followList(onFileFrom, watcher, options, signal));
	return async () => {
		for (const close of closers) await close();
	};
}

/** A recording may be a link to a file in a watched folder. */
function spellingsOf(path: string): string[] {
	return existsSync(path) ? [resolve(path), realpathSync(path)] : [resolve(path)];
}

function splitList(bytes: Buffer): string[] {
	return [...new Set(bytes.toString().split(bytes.includes(0) ? '\0' : /\r?\n/))].filter(Boolean);
}

/** A burst of saves ends after a quiet time. One that never ends is still passed on now and then. */
function gatherBursts(quiet: number, onBurst: (files: Iterable<string>) => void) {
	let files = new Set<string>();
	let latest = Infinity;
	let cancel = () => {};
	const flush = () => {
		onBurst(files);
		files = new Set();
	};

	return {
		add: (file: string) => {
			if (files.size === 0) latest = performance.now() + Math.max(3000, quiet * 10);
			files.add(file);
			cancel();
			cancel = after(Math.min(quiet, latest - performance.now()), flush);
		},
		cancel: () => cancel(),
	};
}

async function runList(command: string, {timeout}: Settings, signal: AbortSignal): Promise<string[]> {
	const timedOut = () => new Failure('timed out');
	const finished = await withTimeLimit({signal, milliseconds: timeout || 300_000, timedOut}, limited =>
		runProgram(shellProgram(command), {signal: limited, maxSize: defaultMaxSize}),
	);
	// grep and its like exit with 1, and say nothing, when the list is empty.
	if (finished.code !== 1 || finished.stderr) expectSuccess(finished);
	return splitList(finished.stdout);
}

/** Watches the files that a command lists, and makes the list again and again. A file that joins it has changed. */
async function followList(
	command: string,
	watcher: Watcher,
	options: WatchOptions,
	parent: AbortSignal,
): Promise<Closer> {
	const complain = (error: unknown) => `--on-file-from failed: ${reasonOf(error)}`;
	let paths = await runList(command, watcher.settings, parent).catch((error: unknown) => {
		parent.throwIfAborted();
		throw new Failure(complain(error));
	});
	let close = await watchTargets(paths, options);
	const stopper = new AbortController();
	const {signal} = stopper;

	async function relist(): Promise<void> {
		const fresh = await runList(command, watcher.settings, signal);
		const known = new Set(paths);
		const added = fresh.filter(path => !known.has(path));
		if (added.length === 0 && fresh.length === paths.length) return;
		const closeOld = close;
		close = await watchTargets(fresh, options);
		paths = fresh;
		await closeOld();
		for (const path of added) if (!isExcluded(resolve(path), options)) options.onChange(path);
	}

	async function loop(): Promise<void> {
		for (let said = ''; !signal.aborted;) {
			const complaint = await sleep(relistEvery, signal)
				.then(relist)
				.then(() => '', complain);
			if (complaint && complaint !== said && !signal.aborted) await watcher.notice(complaint);
			said = complaint;
		}
	}

	const looping = loop().catch(() => undefined);
	return async () => {
		stopper.abort();
		await looping;
		await close();
	};
}
