// Starts polls when files change: sets up the watches for a file source, --on-file and --on-file-from, and debounces
// their changes. Loaded only when a watch depends on files.
import {existsSync} from 'node:fs';
import {Failure, reasonOf} from '../base/failure.js';
import {after, withTimeLimit} from '../base/timers.js';
import {sleep} from '../base/wake.js';
import {defaultMaxSize} from '../io/poll-failure.js';
import {expectSuccess, runProgram, shellProgram} from '../io/process.js';
import {isKernelFile} from '../io/stat.js';
import type {Settings} from '../options/settings.js';
import {defaultDebounce, readWhole} from '../sources/file.js';
import type {Watcher} from '../watch/watcher.js';
import {
	describeWatchError,
	watchFile,
	watchKernelFile,
	watchTargets,
	type Closer,
	type FileChange,
	type WatchOptions,
} from './file-events.js';
import {guardAgainstLoops, pollsForIgnoredFiles} from './loop-guard.js';
import {isGlob, pathAndRealPath} from './targets.js';

const relistInterval = 1000;

/** Starts polls when files change. Resolves once no later save can be missed, with the function that stops it. */
export async function startTriggers(watcher: Watcher, signal: AbortSignal): Promise<Closer> {
	const {settings, source} = watcher;
	const {debounce = defaultDebounce, onFile, onFileFrom} = settings;
	const isNegated = (text: string) => /^![^(]/.test(text) && !existsSync(text);
	const named = onFile.filter(text => text !== '-' && !isNegated(text));
	if (onFile.length > 0 && onFile.every(isNegated) && !onFileFrom && !source.path) {
		throw new Failure('--on-file names only files to leave out.', {
			hints: [{goal: 'To watch all the others', option: 'on-file', value: '.'}],
		});
	}

	const guard = guardAgainstLoops(watcher);
	const burst = debounceChanges(debounce, guard.pass);
	const reportedErrors = new Set<string>();
	const options: WatchOptions = {
		pollFiles: settings.pollFiles,
		exclude: [...settings.exclude, ...onFile.filter(isNegated).map(text => text.slice(1))],
		usesGitignore: !settings.noGitignore,
		reportsIgnored: pollsForIgnoredFiles(watcher),
		// A recording may be a link to a file in a watched folder.
		ownPaths: [settings.record, settings.stateDir].flatMap(path => (path ? pathAndRealPath(path) : [])),
		onChange: burst.add,
		onError(error) {
			// At a limit, the watch of every further folder fails in the same way.
			const message = describeWatchError(error);
			if (!reportedErrors.has(message)) void watcher.notice(message);
			reportedErrors.add(message);
		},
	};

	const closers: Closer[] = [burst.cancel, guard.close];
	if (source.path && !isKernelFile(source.path)) closers.push(await watchFile(source.path, options));
	const listed = onFile.includes('-') ? splitList(await readWhole('-')) : [];
	if (onFile.includes('-') && listed.length === 0) throw new Failure('--on-file - got no paths on stdin.');
	await warnOfMissing([...named, ...listed], watcher);
	const kernelFiles = named.filter(text => isKernelFile(text) && !isGlob(text));
	for (const path of kernelFiles) closers.push(await watchKernelFile(path, options));
	const targets = [...named.filter(text => !kernelFiles.includes(text)), ...listed];
	if (targets.length > 0) closers.push((await watchTargets(targets, options)).close);
	if (onFileFrom) closers.push(await watchListedFiles(onFileFrom, watcher, options, signal));
	return async () => {
		for (const close of closers) await close();
	};
}

/** Splits a list of paths at NULs or line breaks. A line may also hold several paths, as from `echo *.py`. */
function splitList(bytes: Buffer): string[] {
	const text = bytes.toString();
	const splitLine = (line: string) => {
		const words = line.split(/[ \t]+/);
		// A listed file with a space in its name may just have been deleted.
		return !existsSync(line) && words.some(word => existsSync(word) || isGlob(word)) ? words : [line];
	};

	return [...new Set(bytes.includes(0) ? text.split('\0') : text.split(/\r?\n/).flatMap(splitLine))].filter(Boolean);
}

async function warnOfMissing(paths: string[], watcher: Watcher): Promise<void> {
	const missing = paths.filter(path => !existsSync(path) && !isGlob(path));
	if (missing.length === 0) return;
	const names = missing
		.slice(0, 3)
		.map(path => `"${path}"`)
		.join(', ');
	const more = missing.length > 3 ? ` and ${missing.length - 3} more` : '';
	await watcher.notice(`no such file or folder to watch: ${names}${more}. A poll starts if one appears.`);
}

/** Collects changes until none has come for `quietTime`. If they never stop, they are passed on at a deadline. */
function debounceChanges(quietTime: number, onBurst: (changes: FileChange[]) => void) {
	let files = new Map<string, FileChange>();
	let deadline = Infinity;
	let cancel = () => {};
	const flush = () => {
		onBurst([...files.values()]);
		files = new Map();
	};

	return {
		add: (change: FileChange) => {
			if (files.size === 0) deadline = performance.now() + Math.max(3000, quietTime * 10);
			files.set(change.path, {...change, isNew: (files.get(change.path) ?? change).isNew});
			cancel();
			cancel = after(Math.min(quietTime, deadline - performance.now()), flush);
		},
		cancel: () => cancel(),
	};
}

async function runListCommand(command: string, {timeout}: Settings, signal: AbortSignal): Promise<string[]> {
	const timedOut = () => new Failure('timed out');
	const finished = await withTimeLimit({signal, milliseconds: timeout || 300_000, timedOut}, limited =>
		runProgram(shellProgram(command), {signal: limited, maxSize: defaultMaxSize}),
	);
	// Tools such as grep exit with 1, with nothing on stderr, when the list is empty.
	if (finished.code !== 1 || finished.stderr) expectSuccess(finished);
	return splitList(finished.stdout);
}

/** Watches the files that a command lists, and reruns the command every second. A newly listed file counts as changed. */
async function watchListedFiles(
	command: string,
	watcher: Watcher,
	options: WatchOptions,
	parent: AbortSignal,
): Promise<Closer> {
	const describeFailure = (error: unknown) => `--on-file-from failed: ${reasonOf(error)}`;
	let paths = await runListCommand(command, watcher.settings, parent).catch((error: unknown) => {
		parent.throwIfAborted();
		throw new Failure(describeFailure(error));
	});
	await warnOfMissing(paths, watcher);
	let watch = await watchTargets(paths, options);
	const stopper = new AbortController();
	const {signal} = stopper;

	async function relist(): Promise<void> {
		const fresh = await runListCommand(command, watcher.settings, signal);
		const known = new Set(paths);
		const added = fresh.filter(path => !known.has(path));
		if (added.length === 0 && fresh.length === paths.length) return;
		const old = watch;
		watch = await watchTargets(fresh, options);
		paths = fresh;
		// The new watch takes the files as they are now, so earlier changes must come from the old one.
		old.flush?.();
		await old.close();
		for (const path of added) if (watch.triggers(path)) options.onChange({path, seenAt: Date.now()});
	}

	async function loop(): Promise<void> {
		for (let lastMessage = ''; !signal.aborted;) {
			const message = await sleep(relistInterval, signal)
				.then(relist)
				.then(() => '', describeFailure);
			if (message && message !== lastMessage && !signal.aborted) await watcher.notice(message);
			lastMessage = message;
		}
	}

	const looping = loop().catch(() => undefined);
	return async () => {
		stopper.abort();
		await looping;
		await watch.close();
	};
}
