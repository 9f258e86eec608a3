// Decides which paths below the files, folders and globs of --on-file start a poll, and which are worth watching.
import {existsSync, realpathSync} from 'node:fs';
import {basename, dirname, isAbsolute, join, relative, resolve, sep} from 'node:path';
import picomatch from 'picomatch';
import {tryStat} from '../io/stat.js';
import {Gitignore} from './gitignore.js';

export type TargetOptions = {
	/** The globs of --exclude. */
	exclude: readonly string[];
	usesGitignore: boolean;
};

type Target = {
	base: string;
	/** A bare name in --exclude matches only below here, so `build` does not exclude all of /home/build/project. */
	root: string;
	glob?: {matches: (path: string) => boolean; depth: number; namesFiles: boolean};
};

const skippedFolders = new Set(['.git', 'node_modules']);

const editorFiles = [
	/^\.(.*\.)?sw([a-p]x?|x)$/, // Vim's swap files
	/^(4913|5036|5159)$/, // Vim's test of whether it may write in a folder
	/~$/, // Backups of Vim, Emacs, nano and JetBrains
	/^\.#|^#.*#$/, // Emacs
	/___jb_(tmp|old|bak)___$/, // JetBrains
	/\.kate-swp$/,
	/^\.goutputstream-/, // GNOME
	/^\.subl.*\.tmp$/, // Sublime Text
	/\.crswap$/, // Editors in Chrome
	/^\.~lock\..*#$|^~\$/, // LibreOffice and Microsoft Office
	/^\.DS_Store$/,
];

export function* selfAndAncestors(path: string): Generator<string> {
	for (let at = path; ; at = dirname(at)) {
		yield at;
		if (dirname(at) === at) return;
	}
}

/** The names that lead from a folder down to a path, unless the path lies elsewhere. */
export function partsBelow(folder: string, path: string): string[] | undefined {
	const rest = relative(folder, path);
	return rest.split(sep)[0] === '..' || isAbsolute(rest) ? undefined : rest.split(sep).filter(Boolean);
}

/** Undefined if nothing is there. */
export const isFolder = (path: string) => tryStat(path)?.isDirectory();

/** The absolute path and, if it exists, where its links lead. */
export const pathAndRealPath = (path: string) =>
	existsSync(path) ? [resolve(path), realpathSync(path)] : [resolve(path)];

/**
 * picomatch reads a backslash as an escape, but on Windows it parts folders. There it escapes only a bracket, and
 * only in a pattern that has slashes for its folders.
 */
function withSlashes(pattern: string): string {
	if (process.platform !== 'win32') return pattern;
	return pattern.replaceAll(pattern.includes('/') ? /\\(?![()[\]{}])/g : /\\/g, '/');
}

export const isGlob = (text: string) => picomatch.scan(withSlashes(text)).isGlob && !existsSync(text);

const splitGlob = (text: string) =>
	isGlob(text) ? picomatch.scan(withSlashes(text), {unescape: true}) : {base: text, glob: ''};

function toTarget(text: string): Target {
	const {base, glob} = splitGlob(text);
	const root = isAbsolute(text) && isFolder(base) ? resolve(base) : process.cwd();
	if (!glob) return {base: resolve(base), root};
	const depth = glob.includes('**') ? Infinity : glob.split('/').length;
	return {base: resolve(base), root, glob: {matches: picomatch(glob), depth, namesFiles: /[^*]/.test(basename(glob))}};
}

/** As in .gitignore, a pattern with no slash before its end is a name at any depth. A folder excludes its files too. */
function toExclusion(pattern: string): (path: string, root: string) => boolean {
	const trimmed = withSlashes(pattern).replace(/(?<=.)\/+$/, '');
	if (!trimmed.includes('/') || trimmed.startsWith('**/')) {
		const matches = picomatch(trimmed.includes('/') ? trimmed : `**/${trimmed}`, {dot: true});
		return (path, root) =>
			relative(root, path)
				.split(sep)
				.filter(name => name !== '' && name !== '..')
				.some((_, index, names) => matches(names.slice(0, index + 1).join('/')));
	}

	const {base, glob} = splitGlob(trimmed);
	const matches = glob ? picomatch(glob, {dot: true}) : undefined;
	return path => {
		const parts = partsBelow(resolve(base), path);
		if (!parts || !matches) return parts !== undefined;
		return parts.some((_, index) => matches(parts.slice(0, index + 1).join('/')));
	};
}

export class Targets {
	readonly gitignore: Gitignore | undefined;
	readonly #byBase = new Map<string, Target[]>();
	readonly #exclusions: Array<ReturnType<typeof toExclusion>>;
	/** For each base, whether git ignores the base itself. The user asked for it, so .gitignore does not apply in it. */
	readonly #isBaseIgnored = new Map<string, boolean>();

	constructor(texts: readonly string[], {exclude, usesGitignore}: TargetOptions) {
		for (const target of texts.map(text => toTarget(text)))
			this.#byBase.set(target.base, [...(this.#byBase.get(target.base) ?? []), target]);
		this.#exclusions = exclude.map(pattern => toExclusion(pattern));
		const isInProject = (folder: string) =>
			[...selfAndAncestors(folder)].some(at => at === process.cwd() || this.#byBase.has(at));
		this.gitignore = usesGitignore ? new Gitignore(isInProject) : undefined;
	}

	get bases(): string[] {
		return [...this.#byBase.keys()];
	}

	/** Whether a change of the file at this absolute path starts a poll. */
	triggers(path: string): boolean {
		return this.#covers(path, false, true);
	}

	/** Whether this is a file that may start a poll, a .gitignore, or a folder that may hold either. */
	needsWatching(path: string, isDirectory = isFolder(path)): boolean {
		if (this.gitignore && basename(path) === '.gitignore') return this.#covers(dirname(path), true, false);
		return (isDirectory === undefined ? [false, true] : [isDirectory]).some(kind => this.#covers(path, kind, false));
	}

	/** Reads ignore files again. Returns true if the rules have changed. */
	refresh(paths?: string[]): boolean {
		if (!this.gitignore?.refresh(paths)) return false;
		this.#isBaseIgnored.clear();
		return true;
	}

	#covers(path: string, isDirectory: boolean, mustMatchGlob: boolean): boolean {
		const targets = [...selfAndAncestors(path)].flatMap(at => this.#byBase.get(at) ?? []);
		return targets.some(target => {
			const {base, root, glob} = target;
			const parts = partsBelow(base, path)!;
			if (glob && (mustMatchGlob ? !glob.matches(parts.join('/')) : parts.length > glob.depth)) return false;
			if (this.#exclusions.some(excludes => excludes(path, root))) return false;
			// A path that the user named counts, even if it looks like an editor's file or git ignores it.
			if (parts.length === 0) return true;
			if (parts.some(name => skippedFolders.has(name))) return false;
			if (!isDirectory && editorFiles.some(pattern => pattern.test(basename(path)))) return false;
			return !this.#isIgnored(target, parts, isDirectory);
		});
	}

	#isIgnored({base, glob}: Target, parts: string[], isDirectory: boolean): boolean {
		const {gitignore} = this;
		if (!gitignore) return false;
		if (!this.#isBaseIgnored.has(base)) {
			gitignore.pollRulesFrom(base);
			this.#isBaseIgnored.set(base, gitignore.ignoresAllIn(base));
		}

		if (this.#isBaseIgnored.get(base)) return false;
		let at = base;
		return parts.some((name, index) => {
			at = join(at, name);
			const isFile = index === parts.length - 1 && !isDirectory;
			// `logs/*.log` asks for these files, though git ignores them.
			return !(isFile && glob?.namesFiles) && gitignore.matches(at, !isFile);
		});
	}
}
