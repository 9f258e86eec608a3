import {execFileSync} from 'node:child_process';
import {expect, test} from 'vitest';
import {Targets} from '../../source/rerun/targets.js';
import {scratch} from '../helpers/files.js';

function triggering(folder, texts, names, exclude = []) {
	const targets = new Targets(texts.map(folder.path), {exclude, usesGitignore: true});
	return names.filter(name => targets.triggers(folder.path(name)));
}

test('ignores what git ignores', () => {
	const folders = [
		'',
		'build/',
		'top/',
		'src/',
		'src/build/',
		'src/top/',
		'src/lib/',
		'src/lib/build/',
		'doc/a/',
		'out/',
	];
	const names = folders.flatMap(at => ['a.c', 'a.log', 'A.LOG', 'keep.log', 'mine', 'a.pdf'].map(name => at + name));
	const folder = scratch(Object.fromEntries(names.map(name => [name, ''])));
	const env = {PATH: process.env.PATH, GIT_CONFIG_NOSYSTEM: '1'};
	const git = (...args) => execFileSync('git', args, {cwd: folder.cwd, env, stdio: 'pipe'}).toString();
	git('init');
	folder.write('.gitignore', '*.log\r\nbuild/\n/top\ndoc/**/*.pdf\nout/*\n!out/a.c\n!build/a.c\n');
	folder.write('src/.gitignore', '!keep.log\n/a.c\n');
	folder.write('src/lib/.gitignore', '!build/\n!mine\n');
	folder.write('.git/info/exclude', 'mine\n');
	const seen = git('ls-files', '-o', '--exclude-standard').split('\n');
	const expected = names.filter(name => seen.includes(name));
	expect(triggering(folder, ['.'], names)).toEqual(expected);
	expect(triggering(folder, ['src/lib'], names)).toEqual(expected.filter(name => name.startsWith('src/lib/')));
});

test.each([
	{'.gitignore': '*\n!*/\n!*.js\n'},
	{'.gitignore': '*\r\n!*/\r\n!*.[ch]\r\n'},
	{'.gitignore': '*\n!*/\n!/src/lib/*.js\n'},
	{'.gitignore': '*\n!*/\n', 'src/lib/.gitignore': '!*.c\n'},
	{'.gitignore': '*\n!src\n!lib\n!Make?ile\n'},
	{'.gitignore': '/*\n!/src\n/src/*\n!/src/lib\n'},
	{'.gitignore': '**\n!**/\n!**/*.js\nlib/deep/\n'},
	{'.gitignore': 'src/**\n!src/**/\n!src/**/a.*\n'},
	{'.gitignore': 'src/*\n!src/a.c\n!src/lib/\n'},
	{'.gitignore': '*.*\n!*.js\n'},
	{'.gitignore': '*\n!*/\n!\\#b \n'},
	{'src/.gitignore': '*\n!*.js\n!lib/\n'},
	{'.git/info/exclude': '*\n!*/\n!*.js\n'},
])('in a subfolder, keeps what git keeps under %j', rules => {
	const names = ['src/', 'src/lib/', 'src/lib/deep/'].flatMap(at =>
		['a.js', 'a.c', 'Makefile', '#b'].map(name => at + name),
	);
	const folder = scratch(Object.fromEntries(names.map(name => [name, ''])));
	const options = {cwd: folder.cwd, env: {PATH: process.env.PATH, GIT_CONFIG_NOSYSTEM: '1'}, stdio: 'pipe'};
	execFileSync('git', ['init'], options);
	for (const [name, text] of Object.entries(rules)) folder.write(name, text);
	const ignored = execFileSync('git', ['check-ignore', ...names], options)
		.toString()
		.split('\n');
	for (const base of ['.', 'src', 'src/lib']) {
		const below = names.filter(name => base === '.' || name.startsWith(`${base}/`));
		expect(triggering(folder, [base], below), base).toEqual(below.filter(name => !ignored.includes(name)));
	}
});

test.each([
	{'.gitignore': 'out/*\n!out/.gitkeep\n'},
	{'.gitignore': '*.js\n!a.js\nout/*\n'},
	{'out/.gitignore': '*\n!.gitignore\n'},
])('all of a named folder counts if git keeps no more than a placeholder in it: %j', rules => {
	const folder = scratch({'.git/HEAD': '', 'out/a': '', ...rules});
	expect(triggering(folder, ['out'], ['out/a', 'out/b/c'])).toEqual(['out/a', 'out/b/c']);
});

test.each([
	['.', ['a.js']],
	['a.log', ['a.log']],
	['*.log', ['a.log']],
	['**/*.js', ['a.js']],
	['**', ['a.js']],
	['build', ['build/a.js']],
	['out', ['out/a']],
	['a~', ['a~']],
])('what is named counts, though git ignores it: %s', (text, expected) => {
	const folder = scratch({'.git/HEAD': '', '.gitignore': '*.log\nbuild\nout/*\n', 'build/a.js': '', 'out/a': ''});
	expect(triggering(folder, [text], ['a.js', 'a.log', 'build/a.js', 'out/a', 'a~'])).toEqual(expected);
});

test('excludes names at any depth, and paths from their start', () => {
	const folder = scratch({'build/keep': ''});
	const names = ['build/a', 'build/x/build/a', 'build/.a.log', 'build/gen/a.js', 'build/x/gen/a.js', 'build/x/y/a'];
	const exclude = ['build/', '*.log', folder.path('build/gen/*.js'), '**/y/**'];
	expect(triggering(folder, ['build'], names, exclude)).toEqual(['build/a', 'build/x/gen/a.js']);
});

test('the files of editors never count', () => {
	const names = ['.a.swp', '.a.swx', '4913', 'a~', '.#a', '#a#', 'a___jb_tmp___', '.a.kate-swp', 'a.swift', 'a.swf'];
	expect(triggering(scratch(), ['.'], names)).toEqual(['a.swift', 'a.swf']);
});

test('ignored folders are not watched', () => {
	const folder = scratch({'.gitignore': 'build/\n', 'build/a': '', 'node_modules/a': '', 'gen/a': '', 'src/a': ''});
	const targets = new Targets([folder.cwd], {exclude: ['gen'], usesGitignore: true});
	const watched = ['build', 'node_modules', 'gen', 'src'].filter(name => targets.needsWatching(folder.path(name)));
	expect(watched).toEqual(['src']);
});
