// What can be checked of the code for Windows on another system.
import {chmodSync, readdirSync, readlinkSync, rmSync, symlinkSync} from 'node:fs';
import {expect, onTestFinished, test, vi} from 'vitest';
import {RecordingFile} from '../../source/history/recording/file.js';
import {replaceFile} from '../../source/history/recording/replace.js';
import {findProgram} from '../../source/io/executable.js';
import {findChromium} from '../../source/jobs/browser/installed.js';
import {isGlob, Targets} from '../../source/rerun/targets.js';
import {scratch} from '../helpers/files.js';
import {run} from '../helpers/program.js';

/** On Windows every file counts as executable. */
function programs(files) {
	const folder = scratch(files);
	for (const name of Object.keys(files)) chmodSync(folder.path(name), 0o755);
	return folder;
}

test('a program is found by its extension, in the order of the PATH', () => {
	const folder = programs({
		'a/npm': '',
		'a/npm.cmd': '',
		'b/npm.exe': '',
		'b/go.bat': '',
		'b/go.exe': '',
		'b/notes': '',
	});
	const find = name => findProgram(name, 'win32', `"${folder.path('a')}";;${folder.path('b')}`);
	const found = ['a/npm.cmd', 'b/go.exe', 'b/go.bat', 'a/npm.cmd'].map(folder.path);
	expect(['npm', 'go', 'go.bat', folder.path('a/npm')].map(find)).toEqual(found);
	expect(['notes', folder.path('b/notes')].map(find)).toEqual([undefined, undefined]);
});

test('a Store alias is found, though it cannot be followed', () => {
	const folder = scratch();
	// As with an alias, stat fails on a link to itself, and lstat does not.
	for (const name of ['winget.exe', 'winget']) symlinkSync(name, folder.path(name));
	symlinkSync('absent', folder.path('broken.exe'));
	expect(findProgram('winget', 'win32', folder.cwd)).toBe(folder.path('winget.exe'));
	expect(findProgram('broken', 'win32', folder.cwd)).toBeUndefined();
	expect(findProgram('winget', 'linux', folder.cwd)).toBeUndefined();
});

test.each([
	['win32', String.raw`lib\**\*.js`, [], ['lib/a.js', 'lib/old/b.js', 'lib/[id]/c.js']],
	['win32', String.raw`lib\*.js`, [], ['lib/a.js']],
	['win32', String.raw`lib\{a,z}.js`, [], ['lib/a.js']],
	['win32', 'lib', [String.raw`**\old`, String.raw`**\*.css`], ['lib/a.js', 'lib/[id]/c.js']],
	['linux', String.raw`lib\*.js`, [], []],
])('backslashes on %s: %s without %j', (platform, glob, exclude, expected) => {
	const folder = scratch();
	const spy = vi.spyOn(process, 'platform', 'get').mockReturnValue(platform);
	onTestFinished(() => spy.mockRestore());
	const text = folder.cwd.replaceAll('/', platform === 'win32' && glob !== 'lib' ? '\\' : '/');
	const targets = new Targets([text + text[0] + glob], {exclude, usesGitignore: false});
	const names = ['lib/a.js', 'lib/a.css', 'lib/old/b.js', 'lib/[id]/c.js', 'd.js'];
	expect(names.filter(name => targets.triggers(folder.path(name)))).toEqual(expected);
	// Among slashes, a backslash still escapes a bracket.
	expect(isGlob(String.raw`lib/\[id\]/c.js`)).toBe(false);
});

test('a batch file goes to cmd.exe, with its arguments as text', async () => {
	const folder = programs({
		'as-windows.cjs': "Object.defineProperty(process, 'platform', {value: 'win32'});",
		'bin/tool.cmd': '',
		'cmd.sh': '#!/bin/sh\nprintf "%s\\n" "$*"\n',
	});
	const env = {
		NODE_OPTIONS: '--require ./as-windows.cjs',
		PATH: folder.path('bin'),
		PATHEXT: '.exe;.cmd',
		comspec: folder.path('cmd.sh'),
	};
	const once = (...words) => run(['--once', '--input', 'text', ...words], {...folder, env});
	const {stdout, stderr} = await once('tool', 'test', 'a & b', 'say "hi"', '%HOME%');
	expect(stderr).toBe('');
	expect(stdout).toContain(`/c ""${folder.path('bin/tool.cmd')}" "test" "a & b" "say ""hi""" `);
	expect(stdout).toContain('"%%cd:~,%HOME%%cd:~,%"');
	expect(await once('tool', 'a\nb')).toMatchObject({code: 2, stderr: expect.stringContaining('line breaks')});
	expect(await once('cmd', 'absent')).toMatchObject({code: 2, stderr: expect.stringContaining('command not found')});
});

test('Chrome is found where its installer puts it, and the advice suits the system', () => {
	const folder = programs({'Google/Chrome/Application/chrome.exe': ''});
	expect(findChromium('win32', {ProgramFiles: folder.cwd})).toBe(folder.path('Google/Chrome/Application/chrome.exe'));
	expect(() => findChromium('win32', {})).toThrow('run: winget install');
	expect(() => findChromium('linux', {JSONWATCH_BROWSER: 'absent'})).toThrow('run: sudo apt install');
});

const owner = watch => ({type: 'owner', jobsFile: '/jobs.yaml', watch});

function openPaths() {
	return readdirSync('/proc/self/fd').flatMap(fd => {
		try {
			return readlinkSync(`/proc/self/fd/${fd}`);
		} catch {
			return [];
		}
	});
}

test('a trim closes the recording before it renames the copy over it', async () => {
	const folder = scratch();
	const old = await RecordingFile.open(folder.path('rec'), 'append');
	old.append([owner('old')]);
	let current, openAtRename;
	const write = async copy => {
		copy.append([owner('kept')]);
		return () => ([current, openAtRename] = [copy, openPaths().filter(path => path.startsWith(folder.cwd))]);
	};

	await replaceFile(old, write, 'win32');
	onTestFinished(() => current.close());
	expect(openAtRename).toEqual([folder.path('rec')]);
	current.append([owner('later')]);
	expect(folder.read('rec').match(/old|kept|later/g)).toEqual(['kept', 'later']);
	await expect(RecordingFile.open(folder.path('rec'), 'append')).rejects.toThrow('in use');
});

test('if the rename is refused, the recording is open and locked as before', async () => {
	const folder = scratch();
	const file = await RecordingFile.open(folder.path('rec'), 'append');
	onTestFinished(() => file.close());
	file.append([owner('old')]);
	const refuse = () => {
		// A delivery that ends at this moment asks this before it appends.
		expect(file.outsideChange()).toBe('replaced');
		rmSync(folder.path('absent'));
	};

	await expect(file.closeFor(refuse)).rejects.toThrow('ENOENT');
	file.append([owner('later')]);
	expect(folder.read('rec').match(/old|later/g)).toEqual(['old', 'later']);
	await expect(RecordingFile.open(folder.path('rec'), 'append')).rejects.toThrow('in use');
});
