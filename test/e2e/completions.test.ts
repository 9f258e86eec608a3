import {spawnSync} from 'node:child_process';
import {chmodSync} from 'node:fs';
import {describe, expect, test} from 'vitest';
import {scratch} from '../helpers/files.js';
import {run} from '../helpers/program.js';
import {openProgram} from '../helpers/terminal.js';

const shells = {
	bash: {args: ['--norc'], load: 'source ./script'},
	zsh: {args: ['-f'], load: 'autoload compinit; compinit -u -D; source ./script'},
	fish: {args: ['--no-config'], load: 'source ./script'},
	elvish: {args: ['-rc', 'script'], load: 'nop'},
};

describe.each(Object.entries(shells))('%s', (shell, {args, load}) => {
	test.skipIf(spawnSync(shell, ['--version']).error)('completes commands, flags, values and files', async () => {
		const script = (await run(['init', shell])).stdout;
		const folder = scratch({script, 'unique.json': '', 'bin/jsonwatch': '#!/bin/sh\necho "ran:" "$@" "."'});
		chmodSync(folder.path('bin/jsonwatch'), 0o755);
		// With no runtime folder to put its socket in, elvish starts no daemon that would outlive the test.
		const env = {HOME: folder.cwd, PATH: `${folder.path('bin')}:${process.env.PATH}`};
		const daemonless = shell === 'elvish' ? ['-sock', folder.path('none/sock'), '-db', folder.path('none/db')] : [];
		const terminal = openProgram(shell, [...daemonless, ...args], {cwd: folder.cwd, env, columns: 160, rows: 60});
		await terminal.shows(/[$#%>]/);
		await terminal.press(`${load}; echo lo''aded\r`, /^loaded/m);

		for (const [typed, completed] of [
			['repl', 'replay'],
			['-n 5 --tolera', '-n 5 --tolerance'],
			['--format pa', '--format patch'],
			['--input json init elv', '--input json init elvish'],
			['diff uniq', 'diff unique.json'],
			['-n 1 unique.j', '-n 1 unique.json'],
			['cat unique.j', 'cat unique.json'],
		]) {
			await terminal.press(`jsonwatch ${typed}\t`, `jsonwatch ${completed}`);
			// Elvish takes one enter to accept a completion.
			await terminal.press(shell === 'elvish' ? '\r\r' : '\r', `ran: ${completed} .`);
		}
	});
});

test('the PowerShell script registers every flag', async () => {
	expect((await run(['init', 'powershell'])).stdout).toMatch(/^Register-ArgumentCompleter[^]*'--ignore-order'/);
});
