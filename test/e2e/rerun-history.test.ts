import {rmSync} from 'node:fs';
import {describe, expect, test} from 'vitest';
import {describeSavedFiles} from '../../source/watch/saved-files.js';
import {scratch} from '../helpers/files.js';
import {openTerminal} from '../helpers/terminal.js';

/** The dashboard on a script that runs again when anything in its folder is saved. */
function rerun(script, args = []) {
	const folder = scratch({'src/script': script});
	const terminal = openTerminal(['--on-file', 'src', ...args, 'sh', 'src/script'], folder);
	return Object.assign(terminal, {folder, save: text => folder.save('src/script', text)});
}

describe('--restart', () => {
	test('logs each restart, and keeps the output of each run', async () => {
		const terminal = rerun('echo apple; sleep 600', ['--restart']);
		await terminal.shows('apple');
		terminal.save('echo banana; sleep 600');
		await terminal.shows(/banana[^]*Changes 1[^]*\d\d:\d\d:\d\d +restarted after src\/script\n/);
		terminal.save('echo cherry; sleep 600');
		await terminal.shows(/cherry[^]*Changes 2/);
		await terminal.press('[', /not live.*stopped[^]*banana/);
		expect(terminal.text()).not.toMatch(/passed|failed|running/);
		await terminal.press('[', /not live[^]*apple/);
		await terminal.press(']', /not live[^]*banana/);
		await terminal.press(']', /running[^]*cherry/);
		await terminal.press('r', /Changes 3[^]*restarted\n/);
		await terminal.press('[', /not live[^]*cherry/);
	});

	test('keeps a stopped run in order with the data that follows', async () => {
		const terminal = rerun('echo apple; sleep 600', ['--restart']);
		await terminal.shows('apple');
		terminal.save(`echo '{"n": 1}'`);
		await terminal.shows(/exit 0[^]*"n": 1/);
		terminal.save(`echo '{"n": 2}'`);
		await terminal.shows('.n: 1 -> 2');
		await terminal.press('[', /not live[^]*"n": 1/);
		await terminal.press('[', /stopped[^]*apple/);
	});
});

describe('an earlier run', () => {
	test('has its own verdict and status, though all printed the same', async () => {
		const terminal = rerun('echo same; exit 3');
		await terminal.shows('✗ failed, exit 3');
		terminal.save('echo same');
		await terminal.shows('✓ passed, after src/script\n');
		terminal.save('echo same; exit 4');
		await terminal.shows(/Changes 3[^]*exit 4, after/);
		await terminal.press('[', /✓ passed +not live.*exit 0/);
		await terminal.press('[', /✗ failed +not live.*exit 3/);
	});

	test('is trouble on the timeline if it failed, even the first', async () => {
		const terminal = rerun('echo broken; exit 1');
		await terminal.shows('✗ failed, exit 1');
		terminal.save('echo mended');
		await terminal.shows(/!.* now[^]*mended/);
	});

	test('keeps its output if it timed out', async () => {
		const terminal = rerun('echo quick', ['--timeout', '2']);
		await terminal.shows('✓ passed');
		terminal.save('echo stuck; sleep 600');
		await terminal.shows('timed out');
		terminal.save('echo mended');
		await terminal.shows(/passed[^]*mended/);
		await terminal.press('[', /✗ failed +not live[^]*stuck/);
	});
});

describe('the file that started a run', () => {
	test('is the saved one, while the command is told of a file that is gone too', async () => {
		const terminal = rerun('echo "got" $JSONWATCH_CHANGED_FILES', ['--debounce', '1']);
		terminal.folder.write('src/old', '');
		await terminal.shows('✓ passed');
		terminal.folder.write('src/old', 'more');
		await terminal.shows('after src/old');
		rmSync(terminal.folder.path('src/old'));
		terminal.folder.write('src/new', '');
		await terminal.shows(/got (src\/(old|new) ?){2}[^]*after src\/new\n/);
	});

	test.each([
		[['sedEfdazf', 'a'], /\/a$/],
		[['a.tmp.1', 'a', 'b'], /\/a and 1 other file$/],
		[['deleted'], /\/deleted$/],
	])('of %j', (names, expected) => {
		const folder = scratch({a: '', b: ''});
		expect(describeSavedFiles(names.map(name => folder.path(name)))).toMatch(expected);
	});
});
