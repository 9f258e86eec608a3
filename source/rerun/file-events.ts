// Reports changes of files. They come from the system's events, through chokidar, or with --poll-files from the sweep
// in file-sweep.ts. Both ask targets.ts which paths count.
import {existsSync} from 'node:fs';
import {basename, dirname, resolve, sep} from 'node:path';
import type {FSWatcher} from 'chokidar';
import {codeOf, reasonOf} from '../base/failure.js';
import {sleep} from '../base/wake.js';
import {temporaryPrefix} from '../io/pipes.js';
import {trimSuffix} from '../options/keep.js';
import {readWhole, signatureOf} from '../sources/file.js';
import {FileSweep, sweepInterval} from './file-sweep.js';
import {partsBelow, pathAndRealPath, selfAndAncestors, Targets, type TargetOptions} from './targets.js';

/** How often to look for what sends no event: swapped links, and ignore files outside the watched folders. */
const fallbackCheckInterval = 500;
const kernelFileInterval = 1000;

export type Closer = () => void | Promise<void>;

export type FileChange = {
	path: string;
	/** When the change was noticed, as from `Date.now()`. */
	seenAt: number;
	/** The file did not exist before. */
	isNew?: boolean;
	/** Asks the ignore rules again: a tool may write its files first, and the .gitignore for them a moment later. */
	isIgnored?: () => boolean;
};

export type WatchOptions = TargetOptions & {
	/** Check files with stat, in place of the system's events. */
	pollFiles: boolean;
	/** Also report the files that git ignores. Their changes have `isIgnored`. */
	reportsIgnored: boolean;
	/** Absolute paths that never count, such as our own recording. */
	ownPaths: string[];
	onChange: (change: FileChange) => void;
	onError: (error: unknown) => void;
};

/** inotify reports its two limits with the codes for a full disk and for too many open files. */
const inotifyLimits: Record<string, string> = {
	ENOSPC:
		'the inotify limit on watches is reached. Raise fs.inotify.max_user_watches with sysctl, or watch less with --exclude',
	EMFILE:
		'the limit on inotify instances or open files is reached. Raise fs.inotify.max_user_instances with sysctl, or ulimit -n',
};

export function describeWatchError(error: unknown, platform = process.platform): string {
	const limit = platform === 'linux' ? inotifyLimits[codeOf(error) ?? ''] : undefined;
	return limit
		? `cannot watch all files, so saves may be missed: ${limit}. --poll-files has no such limit.`
		: `cannot watch files: ${reasonOf(error)}. Try --poll-files.`;
}

/** Whether this absolute path is one that we write ourselves. */
function isOwnPath(path: string, {ownPaths}: WatchOptions): boolean {
	return (
		path.endsWith(trimSuffix) ||
		path.startsWith(temporaryPrefix) ||
		[...selfAndAncestors(path)].some(at => ownPaths.includes(at))
	);
}

/**
 * Watches from the folder above each path, since a watch on the path itself is lost when an editor renames a new file
 * over it. Of that folder it sees only what leads to the paths, and what `isWanted` accepts.
 */
async function watchFromParents(
	paths: string[],
	isWanted: (path: string, isDirectory?: boolean) => boolean,
	onError: (error: unknown) => void,
): Promise<FSWatcher> {
	const pathsAndAncestors = new Set(paths.flatMap(path => [...selfAndAncestors(path)]));
	const folders = new Set(paths.map(path => [...selfAndAncestors(dirname(path))].find(at => existsSync(at))!));
	const roots = [...folders].filter(folder => ![...selfAndAncestors(folder)].slice(1).some(at => folders.has(at)));
	// It is an ES module, which not every supported Node can require.
	const {watch} = await import('chokidar');
	const watcher = watch(roots, {
		ignoreInitial: true,
		ignorePermissionErrors: true,
		atomic: false,
		ignored: (path, stats) =>
			!pathsAndAncestors.has(resolve(path)) &&
			!isWanted(resolve(path), stats?.isSymbolicLink() ? undefined : stats?.isDirectory()),
	}).on('error', onError);
	if (roots.length > 0) await new Promise<void>(ready => watcher.once('ready', ready));
	return watcher;
}

/** Follows one path through saves, deletion and return, and swapped links. */
export async function watchFile(path: string, options: WatchOptions): Promise<Closer> {
	let signature = signatureOf(path);
	const check = () => {
		const last = signature;
		signature = signatureOf(path);
		if (signature !== last) options.onChange({path, seenAt: Date.now()});
	};

	if (options.pollFiles) {
		const timer = setInterval(check, sweepInterval);
		return () => clearInterval(timer);
	}

	const paths = pathAndRealPath(path);
	const watcher = (await watchFromParents(paths, () => false, options.onError)).on('raw', check).on('all', check);
	// The system sends no event when a link higher up in the path is swapped, or a folder above is replaced.
	const timer = setInterval(check, fallbackCheckInterval);
	return () => {
		clearInterval(timer);
		return watcher.close();
	};
}

/** Follows a file under /proc or /sys. Only reading it tells that it has changed. */
export async function watchKernelFile(path: string, {onChange}: WatchOptions): Promise<Closer> {
	const read = () => readWhole(path).catch(() => Buffer.alloc(0));
	const stopper = new AbortController();
	async function loop(last: Buffer): Promise<void> {
		for (;;) {
			await sleep(kernelFileInterval, stopper.signal);
			const bytes = await read();
			stopper.signal.throwIfAborted();
			if (!bytes.equals(last)) onChange({path, seenAt: Date.now()});
			last = bytes;
		}
	}

	loop(await read()).catch(() => undefined);
	return () => stopper.abort();
}

export type TargetWatch = {
	/** Whether a change of this file starts a poll. */
	triggers: (path: string) => boolean;
	/** Reports now the changes that a sweep has not reached yet. */
	flush?: () => void;
	close: Closer;
};

/** What events and sweeps have in common. All paths are absolute. */
type Subscription = {
	roots: string[];
	isWanted: (path: string, isDirectory?: boolean) => boolean;
	onChange: (path: string, isNew: boolean) => void;
	onError: (error: unknown) => void;
};

type Backend = Pick<TargetWatch, 'flush' | 'close'> & {
	/** Called when the ignore rules have changed, and `isWanted` may give other answers. */
	reloadRules: () => void;
};

/** Follows files, folders and globs, and the files that appear in them. Folders that cannot count are not watched. */
export async function watchTargets(texts: string[], options: WatchOptions): Promise<TargetWatch> {
	const targets = new Targets(texts, options);
	const watched = options.reportsIgnored ? new Targets(texts, {...options, usesGitignore: false}) : targets;
	const triggers = (path: string) => !isOwnPath(resolve(path), options) && watched.triggers(resolve(path));
	let backend: Backend | undefined = undefined;
	const refreshRules = (paths?: string[]) => targets.refresh(paths) && watched === targets && backend?.reloadRules();
	const subscription: Subscription = {
		roots: targets.bases,
		isWanted: (path, isDirectory) => !isOwnPath(path, options) && watched.needsWatching(path, isDirectory),
		onChange(path, isNew) {
			if (basename(path) === '.gitignore') refreshRules([path]);
			if (!triggers(path)) return;
			const shown = partsBelow(process.cwd(), path)?.join(sep) ?? path;
			options.onChange({path: shown, seenAt: Date.now(), isNew, isIgnored: () => !targets.triggers(path)});
		},
		onError: options.onError,
	};

	backend = options.pollFiles ? await FileSweep.start(subscription) : await listenForEvents(subscription);
	const timer = setInterval(refreshRules, fallbackCheckInterval);
	return {
		triggers,
		flush: () => backend.flush?.(),
		close() {
			clearInterval(timer);
			return backend.close();
		},
	};
}

async function listenForEvents({roots, isWanted, onChange, onError}: Subscription): Promise<Backend> {
	// chokidar drops a change that follows another within 50 ms, so each file is checked once more after that.
	const rechecks = new Map<string, NodeJS.Timeout>();
	const report = (path: string, isNew = false) => {
		const signature = signatureOf(path);
		const recheck = () => (rechecks.delete(path) && signatureOf(path) !== signature ? report(path) : undefined);
		clearTimeout(rechecks.get(path));
		rechecks.set(path, setTimeout(recheck, 60));
		onChange(path, isNew);
	};

	const open = async () =>
		(await watchFromParents(roots, isWanted, onError)).on('all', (event, path) => {
			if (!event.endsWith('Dir')) report(resolve(path), event === 'add');
		});

	let isClosed = false;
	let current = open();
	await current;
	return {
		// New rules may include folders that are not watched yet. The old watch stays until the new one is ready.
		reloadRules() {
			if (isClosed) return;
			current = current.then(async old => {
				try {
					const fresh = await open();
					await old.close();
					return fresh;
				} catch (error) {
					onError(error);
					return old;
				}
			});
		},
		async close() {
			isClosed = true;
			await (await current).close();
			for (const recheck of rechecks.values()) clearTimeout(recheck);
		},
	};
}
