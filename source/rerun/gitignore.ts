// Says which paths git would ignore, without running git. The `ignore` package reads one ignore file. This finds
// the files that apply to a folder, and lets the nearest one win.
import {existsSync, readFileSync} from 'node:fs';
import {dirname, join, relative, resolve, sep} from 'node:path';
import ignore, {type Ignore} from 'ignore';

/** One ignore file, and the folder that its patterns are relative to. */
type RuleFile = {folder: string; text: string; byDepth: Ignore[]};

/** Files that are committed only so that an otherwise ignored folder exists. */
const placeholder = /^(\.gitignore|\.(git)?keep|readme(\.\w+)?)$/i;

function readText(path: string): string {
	try {
		return readFileSync(path, 'utf8');
	} catch {
		return '';
	}
}

/** In a worktree or submodule, `.git` is a file that names the real folder. */
function infoExcludeOf(root: string): string {
	const gitFolder = resolve(root, /^gitdir: (.*)/.exec(readText(join(root, '.git')))?.[1] ?? '.git');
	return resolve(gitFolder, readText(join(gitFolder, 'commondir')).trim(), 'info', 'exclude');
}

function testPath(file: RuleFile, path: string, isFolder: boolean) {
	const parts = relative(file.folder, path).split(sep);
	// The package would also ignore a path for its parents, though a nearer ignore file may include them again.
	file.byDepth[parts.length] ??= ignore({ignorecase: process.platform !== 'linux', allowRelativePaths: true})
		.add(file.text)
		.add(parts.slice(1).map((_, depth) => `!/${'*/'.repeat(depth + 1)}`));
	return file.byDepth[parts.length].test(parts.join('/') + (isFolder ? '/' : ''));
}

/** For each part of each `!` pattern, a name that it matches: `!src/*.[ch]` gives `src` and `x.c`. */
function namesIncludedAgain({text}: RuleFile): string[] {
	const parts = (text.match(/(?<=^!).*\S/gm) ?? []).flatMap(pattern => pattern.split('/').filter(Boolean));
	return parts.map(part =>
		part.replaceAll(
			/\\(.)|\[([^!^])[^\]]*]|\[.+?]|[*?]/g,
			(_, escaped?: string, first?: string) => escaped ?? first ?? 'x',
		),
	);
}

export class Gitignore {
	readonly #texts = new Map<string, string>();
	readonly #rules = new Map<string, RuleFile[]>();
	readonly #inRepository = new Map<string, boolean>();
	/** The ignore files that `refresh` reads by default, since they may be outside the watched folders. */
	readonly #polled = new Set<string>();

	/** Outside a repository, ignore files apply only in the folders that `isInProject` accepts. */
	constructor(readonly isInProject: (folder: string) => boolean) {}

	/** Whether a rule matches this absolute path itself. The caller must check its parent folders. */
	matches(path: string, isFolder: boolean): boolean {
		if (dirname(path) === path) return false;
		for (const file of this.#rulesIn(dirname(path))) {
			const {ignored, unignored} = testPath(file, path, isFolder);
			if (ignored || unignored) return ignored;
		}

		return false;
	}

	/** Whether git ignores this folder, a folder above it in its repository, or whatever is put in it, as `build/*` does. */
	ignoresAllIn(folder: string): boolean {
		const isRoot = (at: string) => dirname(at) === at || existsSync(join(at, '.git'));
		if (!isRoot(folder) && folder !== process.cwd() && this.#ignoresEveryName(folder)) return true;
		for (let at = folder; !isRoot(at); at = dirname(at)) if (this.matches(at, true)) return true;
		return false;
	}

	/** Makes `refresh` notice a .gitignore that appears in this folder or above. */
	pollRulesFrom(folder: string): void {
		this.#polled.add(join(folder, '.gitignore'));
		if (dirname(folder) !== folder) this.pollRulesFrom(dirname(folder));
	}

	/** Reads ignore files again. Returns true if the rules have changed. */
	refresh(paths: Iterable<string> = this.#polled): boolean {
		const changed = [...paths].filter(path => this.#texts.has(path) && this.#texts.get(path) !== readText(path));
		for (const path of changed) this.#texts.set(path, readText(path));
		if (changed.length > 0) this.#rules.clear();
		return changed.length > 0;
	}

	/** Not so if the rules ignore everything and then list what to keep, as `*` followed by `!*.js` does. */
	#ignoresEveryName(folder: string): boolean {
		const names = ['any-name', ...this.#rulesIn(folder).flatMap(file => namesIncludedAgain(file))];
		return names
			.filter(name => !placeholder.test(name))
			.every(name => this.matches(join(folder, name), false) && this.matches(join(folder, name), true));
	}

	#isInRepository(folder: string): boolean {
		const isInside =
			this.#inRepository.get(folder) ??
			(existsSync(join(folder, '.git')) || (dirname(folder) !== folder && this.#isInRepository(dirname(folder))));
		this.#inRepository.set(folder, isInside);
		return isInside;
	}

	#load(folder: string, path: string): RuleFile[] {
		const text = this.#texts.get(path) ?? readText(path);
		this.#texts.set(path, text);
		return text ? [{folder, text, byDepth: []}] : [];
	}

	/** Nearest first. */
	#rulesIn(folder: string): RuleFile[] {
		let rules = this.#rules.get(folder);
		if (rules) return rules;
		rules = [];
		if (this.#isInRepository(folder) || this.isInProject(folder)) {
			rules.push(...this.#load(folder, join(folder, '.gitignore')));
			if (existsSync(join(folder, '.git'))) {
				const path = infoExcludeOf(folder);
				this.#polled.add(path);
				rules.push(...this.#load(folder, path));
			} else if (dirname(folder) !== folder) rules.push(...this.#rulesIn(dirname(folder)));
		}

		this.#rules.set(folder, rules);
		return rules;
	}
}
