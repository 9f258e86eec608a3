import {existsSync, realpathSync} from 'node:fs';
import {dirname, isAbsolute, relative, resolve, sep} from 'node:path';
import type {FSWatcher} from 'chokidar';
import picomatch from 'picomatch';
import {trimSuffix} from '../options/keep.js';
import {temporaryPrefix} from '../sources/changed-files.js';
import {signatureOf} from '../sources/file.js';

export type Closer = () => void | Promise<void>;

export type WatchOptions = {
	usePolling: boolean;
	/** Absolute paths that never count, such as our own recording. */
	excluded: string[];
	onChange: (path: string) => void;
	onError: (error: unknown) => void;
};

type Glob = {base: string; matches: (path: string) => boolean; depth: number};

const skippedFolder = /(^|[\\/])(\.git|node_modules)([\\/]|$)/;

function* selfAndAncestors(path: string): Generator<string> {
	for (let at = path; ; at = dirname(at)) {
		yield at;
		if (dirname(at) === at) return;
	}
}

/** Whether this absolute path is one that we write ourselves. */
export function isExcluded(path: string, {excluded}: WatchOptions): boolean {
	return (
		path.endsWith(trimSuffix) ||
		path.startsWith(temporaryPrefix) ||
		[...selfAndAncestors(path)].some(at => excluded.includes(at))
	);
}

/**
 * Watches from the folder above each path, since a watch on the path itself is lost when an editor renames a new file
 * over it. Of that folder it sees only what leads to the paths, and what `isWanted` accepts.
 */
async function watchAround(
	paths: string[],
	isWanted: (path: string) => boolean,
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
		ignored: path => !onTheWay.has(resolve(path)) && !isWanted(resolve(path)),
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
		if (signature !== last) options.onChange(path);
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

function toGlob(pattern: string): Glob {
	const {base, glob} = picomatch.scan(pattern);
	return {
		base: resolve(base),
		matches: picomatch(glob),
		depth: glob.includes('**') ? Infinity : glob.split('/').length,
	};
}

/** Follows files, folders and globs, and the files that appear in them. */
export async function watchTargets(targets: string[], options: WatchOptions): Promise<Closer> {
	const isGlob = (target: string) => picomatch.scan(target).isGlob && !existsSync(target);
	const globs = targets.filter(target => isGlob(target)).map(target => toGlob(target));
	const literals = new Set(targets.filter(target => !isGlob(target)).map(target => resolve(target)));

	/** How the path is spelled below a base, unless it lies elsewhere or in a folder that never counts. */
	const below = (base: string, path: string) => {
		const rest = relative(base, path);
		return rest.split(sep)[0] === '..' || isAbsolute(rest) || skippedFolder.test(rest) ? undefined : rest.split(sep);
	};

	const isCovered = (path: string, test: (glob: Glob, parts: string[]) => boolean) => {
		const ancestors = [...selfAndAncestors(path)];
		if (isExcluded(path, options)) return false;
		if (ancestors.some(at => literals.has(at) && below(at, path))) return true;
		return globs.some(glob => {
			const parts = below(glob.base, path);
			return parts !== undefined && test(glob, parts);
		});
	};

	const isWanted = (path: string) => isCovered(path, (glob, parts) => parts.length <= glob.depth);
	const watcher = await watchAround([...literals, ...globs.map(({base}) => base)], isWanted, options);

	// chokidar drops a change that follows another within 50 ms, so each file is looked at once more after that.
	const rechecks = new Map<string, NodeJS.Timeout>();
	const report = (path: string) => {
		const signature = signatureOf(path);
		const recheck = () => (rechecks.delete(path) && signatureOf(path) !== signature ? report(path) : undefined);
		clearTimeout(rechecks.get(path));
		rechecks.set(path, setTimeout(recheck, 60));
		options.onChange(below(process.cwd(), path)?.join(sep) ?? path);
	};

	watcher.on('all', (event, changed) => {
		const path = resolve(changed);
		if (!event.endsWith('Dir') && isCovered(path, (glob, parts) => glob.matches(parts.join('/')))) report(path);
	});
	return () => {
		for (const timer of rechecks.values()) clearTimeout(timer);
		return watcher.close();
	};
}
