// Applies the files in scripts/patches to libraries as they are bundled. Each file opens with what it gains.
import {readdirSync, readFileSync, realpathSync} from 'node:fs';
import {join} from 'node:path';
import {applyPatch, parsePatch} from 'diff';

/** An esbuild plugin. Throws at once if an upgrade has changed the lines that a patch expects. */
export function patchedLibraries(root) {
	const folder = join(root, 'scripts/patches');
	const patched = new Map();
	for (const name of readdirSync(folder)) {
		for (const patch of parsePatch(readFileSync(join(folder, name), 'utf8'))) {
			const path = realpathSync(join(root, 'node_modules', patch.newFileName.slice('b/'.length)));
			const contents = applyPatch(patched.get(path) ?? readFileSync(path, 'utf8'), patch);
			if (contents === false) throw new Error(`scripts/patches/${name} no longer applies to ${path}`);
			patched.set(path, contents);
		}
	}

	return {
		name: 'patched-libraries',
		setup: plugin =>
			plugin.onLoad({filter: /node_modules/}, ({path}) =>
				patched.has(path) ? {contents: patched.get(path)} : undefined,
			),
	};
}
