import {existsSync, realpathSync} from 'node:fs';
import {basename, dirname, resolve, sep} from 'node:path';
import type {FSWatcher} from 'chokidar';
import {trimSuffix} from '../options/keep.js';
import {temporaryPrefix} from '../sources/changed-files.js';
import {signatureOf} from '../sources/file.js';
import {partsBelow, selfAndAncestors, Targets, type TargetOptions} from './targets.js';

export type Closer = () => void | Promise<void>;

export type FileChange = {
	path: string;
	/** When we last heard of it, by the wall clock. */
	seenAt: number;
	/** The file did not exist before. */
	isNew?: boolean;
	/** A tool may write its files first, and the .gitignore that hides them a moment later. */
	stillCounts?: () => boolean;
};

export type WatchOptions = TargetOptions & {
	usePolling: boolean;
	/** Absolute paths that never count, such as our own recording. */
	ownPaths: string[];
	onChange: (change: FileChange) => void;
	onError: (error: unknown) => void;
};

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
async function watchAround(
	paths: string[],
	isWanted: (path: string, isDirectory?: boolean) => boolean,
	options: WatchOptions,
): Promise<FSWatcher> {
	const onTheWay = new Set(paths.flatMap(path => [...selfAndAncestors(path)]));
	const folders = new Set(paths.map(path => [...selfAndAncestors(dirname(path))].find(at => existsSync(at))!));
	const roots = [...folders].filter(folder => ![...selfAndAncestors(folder)].slice(1).some(at => folders.has(at)));
	// It is an ES module, which not every supported Node can require.
	const {watch} = await import('chokidar');
	const watcher = watch(roots, {
		ignoreInitial: true,
		ignorePermissionErrors: true,
		atomic: false,
		usePolling: options.usePolling,
		ignored: (path, stats) =>
			!onTheWay.has(resolve(path)) &&
			!isWanted(resolve(path), stats?.isSymbolicLink() ? undefined : stats?.isDirectory()),
	}).on('error', options.onError);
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

	const paths = existsSync(path) ? [resolve(path), realpathSync(path)] : [resolve(path)];
	const watcher = (await watchAround(paths, () => false, options)).on('raw', check).on('all', check);
	// No event tells of a link swapped higher up, or of a folder that was replaced.
	const timer = setInterval(check, 500);
	return () => {
		clearInterval(timer);
		return watcher.close();
	};
}

export type TargetWatch = {
	/** Whether a change of this file starts a poll. */
	triggers: (path: string) => boolean;
	close: Closer;
};

/** Follows files, folders and globs, and the files that appear in them. Ignored folders are not watched at all. */
export async function watchTargets(texts: string[], options: WatchOptions): Promise<TargetWatch> {
	const targets = new Targets(texts, options);
	const triggers = (path: string) => !isOwnPath(resolve(path), options) && targets.triggers(resolve(path));
	const isWanted = (path: string, isDirectory?: boolean) =>
		!isOwnPath(path, options) && targets.needsWatching(path, isDirectory);

	// chokidar drops a change that follows another within 50 ms, so each file is looked at once more after that.
	const rechecks = new Map<string, NodeJS.Timeout>();
	const report = (path: string, isNew = false) => {
		const signature = signatureOf(path);
		const recheck = () => (rechecks.delete(path) && signatureOf(path) !== signature ? report(path) : undefined);
		clearTimeout(rechecks.get(path));
		rechecks.set(path, setTimeout(recheck, 60));
		const shown = partsBelow(process.cwd(), path)?.join(sep) ?? path;
		options.onChange({path: shown, seenAt: Date.now(), isNew, stillCounts: () => triggers(path)});
	};

	const open = async () =>
		(await watchAround(targets.bases, isWanted, options)).on('all', (event, changed) => {
			const path = resolve(changed);
			if (basename(path) === '.gitignore' && targets.refresh([path])) reopen();
			if (!event.endsWith('Dir') && triggers(path)) report(path, event === 'add');
		});

	let isClosed = false;
	let current = open();
	/** New rules may let in folders that are not watched yet. The old watch stays until the new one is ready. */
	const reopen = () => {
		if (isClosed) return;
		current = current.then(async old => {
			try {
				const fresh = await open();
				await old.close();
				return fresh;
			} catch (error) {
				options.onError(error);
				return old;
			}
		});
	};

	await current;
	const timer = setInterval(() => targets.refresh() && reopen(), 500);
	return {
		triggers,
		async close() {
			isClosed = true;
			clearInterval(timer);
			await (await current).close();
			for (const recheck of rechecks.values()) clearTimeout(recheck);
		},
	};
}
