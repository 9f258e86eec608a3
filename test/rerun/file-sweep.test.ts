import {mkdirSync, renameSync, rmSync, statSync, symlinkSync, utimesSync} from 'node:fs';
import {relative} from 'node:path';
import {expect, onTestFinished, test} from 'vitest';
import {watchTargets} from '../../source/rerun/file-events.js';
import {scratch} from '../helpers/files.js';
import {eventually} from '../helpers/wait.js';

async function sweep(folder, targets = ['.'], exclude = []) {
	const seen = [];
	const watch = await watchTargets(targets.map(folder.path), {
		pollFiles: true,
		usesGitignore: true,
		exclude,
		ownPaths: [],
		onChange: ({path, isNew}) => seen.push((isNew ? '+' : '') + relative(folder.cwd, path)),
		onError: error => seen.push(String(error)),
	});
	onTestFinished(watch.close);
	/** The changes since the last call. A new file has a plus sign. */
	const changes = () => {
		watch.flush();
		return seen.splice(0).sort();
	};

	return {seen, changes};
}

test('reports each write, new file and deletion once', async () => {
	const folder = scratch({a: '', 'src/b': '', 'src/deep/c': '', d: ''});
	const {changes} = await sweep(folder, ['.', 'src', 'src/b']);
	expect(changes()).toEqual([]);
	folder.write('a', '1');
	folder.save('src/b', '');
	folder.write('new/deep/e', '');
	rmSync(folder.path('d'));
	expect(changes()).toEqual(['+new/deep/e', 'a', 'd', 'src/b']);
	renameSync(folder.path('src'), folder.path('lib'));
	expect(changes()).toEqual(['+lib/b', '+lib/deep/c', 'src/b', 'src/deep/c']);
	expect(changes()).toEqual([]);
});

test('follows a path that appears, and turns from a file into a folder and back', async () => {
	const folder = scratch();
	const {changes} = await sweep(folder, ['later/x']);
	folder.write('later/x', '');
	expect(changes()).toEqual(['+later/x']);
	rmSync(folder.path('later/x'));
	folder.write('later/x/y', '');
	expect(changes()).toEqual(['+later/x/y', 'later/x']);
	rmSync(folder.path('later/x'), {recursive: true});
	folder.write('later/x', '');
	expect(changes()).toEqual(['+later/x', 'later/x/y']);
});

test('notices a write that keeps the size and the modification time', async () => {
	const folder = scratch({a: '1'});
	utimesSync(folder.path('a'), 1, 1);
	const {ctimeMs} = statSync(folder.path('a'));
	const {changes} = await sweep(folder);
	await eventually(() => {
		folder.write('a', '2');
		utimesSync(folder.path('a'), 1, 1);
		expect(statSync(folder.path('a')).ctimeMs).not.toBe(ctimeMs);
	});
	expect(changes()).toEqual(['a']);
});

test('follows links, but not in a circle', async () => {
	const folder = scratch({'outside/a': ''});
	mkdirSync(folder.path('work'));
	for (const [name, target] of Object.entries({out: '../outside', self: '.', later: '../b'})) {
		symlinkSync(target, folder.path(`work/${name}`));
	}

	const {changes} = await sweep(folder, ['work']);
	folder.write('outside/a', '1');
	folder.write('b', '');
	expect(changes()).toEqual(['+work/later', 'work/out/a']);
});

test('keeps to the ignore rules, and to edits of them', async () => {
	const folder = scratch({'.gitignore': 'build/\n', 'build/old': '', 'build/edited': '', 'src/a': ''});
	const {changes} = await sweep(folder, ['.'], ['*.log']);
	for (const name of ['build/new', 'a.log', '.a.swp', 'node_modules/a', 'src/a']) folder.write(name, '1');
	expect(changes()).toEqual(['src/a']);
	const written = Date.now();
	await eventually(() => expect(Date.now()).toBeGreaterThan(written + 1));
	folder.write('.gitignore', 'src/\n');
	expect([...changes(), ...changes()]).toEqual(['.gitignore']);
	folder.write('build/edited', '2');
	folder.write('src/a', '22');
	expect(changes()).toEqual(['build/edited']);
});

test('finds every change in a tree that takes many slices', async () => {
	const names = Array.from({length: 3000}, (_, index) => `${index % 30}/${index}`);
	const folder = scratch(Object.fromEntries(names.map(name => [name, ''])));
	const {seen} = await sweep(folder);
	const changed = names.filter((_, index) => index % 7 === 0);
	for (const name of changed) folder.write(name, '1');
	await eventually(() => expect(seen.toSorted()).toEqual(changed.toSorted()));
});
