// Finds changed files without the system's events, for --poll-files. It walks the watched trees over and over, and
// compares each file's stat with the last one. The walk is cut into short slices with a pause after each, so its share
// of the CPU is bounded, and more files only make a sweep take longer.
import {readdirSync, type Dirent, type Stats} from 'node:fs';
import {sep} from 'node:path';
import {setImmediate} from 'node:timers/promises';
import {tryStat} from '../io/stat.js';

/** The pause between slices, in milliseconds. A tree that fits in one slice is checked this often. */
export const sweepInterval = 100;
const pathsPerSlice = 1000;
/** Listing a folder takes about as long as checking this many files. */
const folderCost = 4;
/** On a slow file system a slice ends early, after this many milliseconds, so that keys and polls are not held up. */
const maxSliceTime = 40;
/** The files that changed last are checked in every slice, since they are likely to change again. */
const maxRecentFiles = 32;
/** A slice that meets this many new paths is not followed by a pause, so that a new tree is read at full speed. */
const manyNewPaths = 20;

export type SweepOptions = {
	/** Absolute paths of files and folders. They need not exist. */
	roots: string[];
	/** Asked once about each path below the roots, and again after `reloadRules`. */
	isWanted: (path: string, isDirectory?: boolean) => boolean;
	/** A file was written, created or deleted. */
	onChange: (path: string, isNew: boolean) => void;
	onError: (error: unknown) => void;
};

type FileState = Pick<Stats, 'ino' | 'size' | 'mtimeMs' | 'ctimeMs'>;

/** What the last sweep found at a path. It has `file` or `children`, or neither if it is missing or ignored. */
type Entry = {
	path: string;
	file?: FileState;
	children?: Map<string, Entry>;
	isWanted: boolean;
	/** The rules, and the kind of path, for which `isWanted` was decided. */
	rulesVersion?: number;
	isDirectory?: boolean;
	/** Set until a path that was there before we watched it has been read. Only what changed after this time is reported. */
	watchedSince?: number;
};

function tryList(path: string): Dirent[] | undefined {
	try {
		return readdirSync(path, {withFileTypes: true});
	} catch {
		return undefined;
	}
}

const isSameFileState = (a: FileState, b: FileState) =>
	a.mtimeMs === b.mtimeMs && a.ctimeMs === b.ctimeMs && a.size === b.size && a.ino === b.ino;

export class FileSweep {
	/** Resolves once the files have been read, so that no later change can be missed. */
	static async start(options: SweepOptions): Promise<FileSweep> {
		const sweep = new FileSweep(options);
		while (!sweep.#runSlice()) await setImmediate();
		sweep.#schedule(sweepInterval);
		return sweep;
	}

	readonly #options: SweepOptions;
	readonly #roots: Map<string, Entry>;
	readonly #recentFiles = new Set<Entry>();
	#walk: Generator<void, void> | undefined;
	#timer: NodeJS.Timeout | undefined;
	#sliceEnd = 0;
	#pathsLeft = 0;
	#newPaths = 0;
	#changes = 0;
	/** Whether the current sweep runs without pauses. */
	#isFastSweep = false;
	/** A whole slow sweep lies between two fast ones, so files that never stop changing do not take a whole core. */
	#mayStartFastSweep = true;
	#rulesVersion = 0;
	#rulesChangedAt = 0;

	private constructor(options: SweepOptions) {
		this.#options = options;
		this.#roots = new Map(
			options.roots.map(path => [path, {path, isWanted: true, rulesVersion: 0, watchedSince: Infinity}]),
		);
	}

	reloadRules(): void {
		this.#rulesVersion++;
		this.#rulesChangedAt = Date.now();
	}

	/** Checks every file now. */
	flush(): void {
		this.#walk = undefined;
		while (!this.#runSlice());
	}

	close(): void {
		clearTimeout(this.#timer);
		this.#timer = undefined;
	}

	#schedule(pause: number): void {
		this.#timer = setTimeout(() => {
			this.#newPaths = 0;
			try {
				for (const entry of [...this.#recentFiles]) this.#check(entry);
				this.#advance();
			} catch (error) {
				this.#walk = undefined;
				this.#isFastSweep = false;
				this.#options.onError(error);
			}

			const skipsPause = this.#isFastSweep || this.#newPaths >= manyNewPaths;
			if (this.#timer) this.#schedule(skipsPause ? 0 : sweepInterval);
		}, pause);
	}

	/**
	 * A change starts a fast sweep. Otherwise the files of one checkout would turn up slice by slice, and each slice
	 * would start a poll.
	 */
	#advance(): void {
		this.#changes = 0;
		const isFinished = this.#runSlice();
		if (this.#changes > 0 && this.#mayStartFastSweep) {
			this.#walk = undefined;
			this.#isFastSweep = true;
			this.#mayStartFastSweep = false;
		} else if (isFinished) {
			this.#mayStartFastSweep = !this.#isFastSweep;
			this.#isFastSweep = false;
		}
	}

	/** Returns true if the sweep has reached its end. */
	#runSlice(): boolean {
		this.#sliceEnd = performance.now() + maxSliceTime;
		this.#pathsLeft = pathsPerSlice;
		this.#walk ??= this.#visit(this.#roots.values(), []);
		const {done = false} = this.#walk.next();
		if (done) this.#walk = undefined;
		return done;
	}

	/** Checks these paths and all below them. Yields at the end of each slice. */
	*#visit(entries: Iterable<Entry>, ancestors: string[]): Generator<void, void> {
		for (const entry of entries) {
			if (this.#pathsLeft <= 0 || performance.now() > this.#sliceEnd) yield;
			if (entry.rulesVersion !== this.#rulesVersion && !this.#roots.has(entry.path)) this.#applyRules(entry);
			if (!entry.isWanted) continue;
			const folder = this.#check(entry);
			this.#pathsLeft -= folder ? folderCost : 1;
			const identity = folder && `${folder.dev}:${folder.ino}`;
			// Links are followed, and one may lead back to a folder above it.
			if (identity && !ancestors.includes(identity)) {
				const children = this.#updateChildren(entry);
				entry.watchedSince = undefined;
				yield* this.#visit(children.values(), [...ancestors, identity]);
			} else entry.watchedSince = undefined;
		}
	}

	#applyRules(entry: Entry): void {
		const isWanted = this.#options.isWanted(entry.path, entry.isDirectory);
		if (isWanted && !entry.isWanted) entry.watchedSince = this.#rulesChangedAt;
		// A folder that was replaced by an ignored file has lost its files.
		if (!isWanted) this.#forget(entry, entry.rulesVersion === undefined);
		entry.isWanted = isWanted;
		entry.rulesVersion = this.#rulesVersion;
		this.#newPaths++;
	}

	/** Reports a change at this path. If it is a folder, returns its stats. */
	#check(entry: Entry): Stats | undefined {
		const stats = tryStat(entry.path);
		const isFolder = stats?.isDirectory();
		if (entry.children ? !isFolder : entry.file && isFolder !== false) this.#forget(entry, true);
		if (!stats || isFolder) return stats;
		if (entry.file && isSameFileState(entry.file, stats)) return undefined;

		const {ino, size, mtimeMs, ctimeMs} = stats;
		const isNew = !entry.file && entry.watchedSince === undefined;
		entry.file = {ino, size, mtimeMs, ctimeMs};
		if (ctimeMs < (entry.watchedSince ?? -Infinity)) return undefined;
		this.#recentFiles.delete(entry);
		this.#recentFiles.add(entry);
		if (this.#recentFiles.size > maxRecentFiles) this.#recentFiles.delete(this.#recentFiles.values().next().value!);
		this.#report(entry.path, isNew);
		return undefined;
	}

	/** A folder is listed in every sweep, since on some shared file systems its own times do not change. */
	#updateChildren(folder: Entry): Map<string, Entry> {
		const children = (folder.children ??= new Map<string, Entry>());
		const listing = tryList(folder.path);
		if (!listing) return children;
		const prefix = folder.path.endsWith(sep) ? folder.path : folder.path + sep;
		for (const item of listing) {
			const isDirectory = item.isSymbolicLink() ? undefined : item.isDirectory();
			const known = children.get(item.name);
			if (!known) {
				const path = prefix + item.name;
				// A root inside another root has its own entry, and must not be reported twice.
				const isWanted = !this.#roots.has(path);
				children.set(item.name, {path, isWanted, isDirectory, watchedSince: folder.watchedSince});
			} else if (known.isDirectory !== isDirectory) Object.assign(known, {isDirectory, rulesVersion: undefined});
		}

		if (children.size > listing.length) {
			const names = new Set(listing.map(item => item.name));
			for (const [name, child] of children) {
				if (names.has(name)) continue;
				children.delete(name);
				this.#forget(child, true);
			}
		}

		return children;
	}

	/** Drops what is known of this path and all below it. */
	#forget(entry: Entry, isDeleted: boolean): void {
		const {file, children} = entry;
		entry.file = entry.children = undefined;
		this.#recentFiles.delete(entry);
		for (const child of children?.values() ?? []) this.#forget(child, isDeleted);
		if (file && isDeleted) this.#report(entry.path, false);
	}

	#report(path: string, isNew: boolean): void {
		this.#changes++;
		this.#options.onChange(path, isNew);
	}
}
