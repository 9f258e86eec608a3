import {appendFileSync, existsSync, renameSync, rmSync, symlinkSync} from 'node:fs';
import {describe, expect, test} from 'vitest';
import {isKernelFile} from '../../source/io/stat.js';
import {scratch} from '../helpers/files.js';
import {linesOf, run, start} from '../helpers/program.js';
import {eventually} from '../helpers/wait.js';

describe('a file that gives no events', () => {
	test('is polled', async () => {
		expect(await run(['-g', '--deadline', '20', '/proc/uptime'])).toMatchObject({code: 0});
	});

	test('starts a run under --on-file, but only when it reads differently', async () => {
		const files = ['--on-file', '/proc/version', '--on-file', '/proc/uptime'];
		const program = start([...files, 'echo "after $JSONWATCH_CHANGED_FILES"']);
		await program.prints('after /proc/uptime');
		expect(program.stdout).not.toContain('version');
	});

	test.each([
		['/proc/loadavg', true],
		['/sys/class/net/lo/mtu', true],
		['/sys/class/net/not-yet/mtu', true],
		['/proc/sys', false],
		['/proc/self/cwd/package.json', false],
		['no/such/file', false],
	])('%s is one: %j', (path, expected) => {
		expect(isKernelFile(path)).toBe(expected);
	});
});

describe('file', () => {
	test.each([[[]], [['--poll-files']]])('follows writes, renames, deletion and return %j', async args => {
		const folder = scratch({'a/f.json': 0});
		const program = start(['-D', 'file', 'a/f.json', ...args], folder);
		await program.prints('0\n');
		folder.write('a/f.json', 1);
		await program.prints('-> 1');
		folder.save('a/f.json', 2);
		await program.prints('-> 2');
		rmSync(folder.path('a'), {recursive: true});
		await program.says('no such file');
		folder.save('a/f.json', 3);
		await program.prints('0\n: 0 -> 1\n: 1 -> 2\n: 2 -> 3\n');
	});

	test('follows a link that is swapped, as in a mounted ConfigMap', async () => {
		const folder = scratch({'v1/f.yaml': 'n: 1\n', 'v2/f.yaml': 'n: 2\n'});
		symlinkSync('v1', folder.path('data'));
		symlinkSync('data/f.yaml', folder.path('f.yaml'));
		const program = start(['-D', 'file', 'f.yaml'], folder);
		await program.prints('"n": 1');
		symlinkSync('v2', folder.path('next'));
		renameSync(folder.path('next'), folder.path('data'));
		await program.prints('.n: 1 -> 2');
		folder.write('v2/f.yaml', 'n: 3\n');
		await program.prints('.n: 2 -> 3');
	});

	test('half of a file is no change', async () => {
		const folder = scratch({f: '{"a":1,"b":1}'});
		const program = start(['-D', 'file', 'f'], folder);
		await program.prints('}\n');
		folder.write('f', '{"a":1,');
		await program.says('ends early');
		appendFileSync(folder.path('f'), '"b":2}');
		await program.prints(/\}\n\.b: 1 -> 2\n$/);
	});
});

describe('file -', () => {
	test('follows a stream, carries on after a bad line, and ends with it', async () => {
		const program = start(['-D', 'file', '-']);
		program.child.stdin.write('1\n{\n  "a": "\u00E9');
		await program.prints('1\n');
		program.child.stdin.end('"\n}\nwarning: 5 left\n{"a":2}{"a":3}');
		const {code, stdout, stderr} = await program.exited;
		expect([code, linesOf(stdout).slice(-2)]).toEqual([0, ['.a: "é" -> 2', '.a: 2 -> 3']]);
		expect(stderr).toMatch(/not JSON.*warning[^]*recovered/);
	});

	test('reads UTF-16', async () => {
		expect((await run(['-DI', 'file', '-'], {input: Buffer.from('\uFEFF"é"\r\n"ü"\r\n', 'utf16le')})).stdout).toBe(
			': "é" -> "ü"\n',
		);
	});

	test('a gate that the stream never opens fails', async () => {
		expect((await run(['--until', '. > 5', 'file', '-'], {input: '1\n2\n'})).code).toBe(2);
	});
});

describe('--on-file', () => {
	/** Each run writes down the files that started it, and waits while `hold` exists. */
	async function watchRuns(args, files, input, before = '', command = ['cmd']) {
		const folder = scratch({
			...Object.fromEntries(Object.entries(files).map(([name, text]) => [`work/${name}`, text])),
			runs: '',
		});
		const line =
			'echo "[$JSONWATCH_CHANGED_FILES]" | sort | tr "\\n" " " >> ../runs; echo >> ../runs; while [ -e ../hold ]; do sleep 0.02; done; echo $$';
		const program = start([...args, '--shell', ...command, before + line], {cwd: folder.path('work'), input});
		const runs = () =>
			linesOf(folder.read('runs')).map(
				text =>
					text
						.match(/[\w./]+/g)
						?.sort()
						.join() ?? '',
			);
		const ran = (...expected) => eventually(() => expect(runs()).toEqual(['', ...expected]));
		await program.prints(/\d/);
		return {folder, program, ran, touch: name => folder.write(`work/${name}`, String(Math.random()))};
	}

	test.each([[[]], [['--poll-files']]])(
		'takes new files, but not .git, node_modules or the recording %j',
		async args => {
			const {ran, touch} = await watchRuns(['--on-file', '.', '--record', 'rec', ...args], {a: '', '.git/x': ''});
			touch('.git/x');
			touch('node_modules/p/x');
			touch('a');
			await ran('a');
			touch('new/deep/b');
			await ran('a', 'new/deep/b');
		},
	);

	test('takes globs, and files that do not exist yet', async () => {
		const {ran, touch} = await watchRuns(['--on-file', 'src/**/*.ts', '--on-file', 'later/c'], {'src/a.ts': ''});
		touch('src/a.md');
		touch('src/sub/b.ts');
		await ran('src/sub/b.ts');
		touch('later/c');
		await ran('src/sub/b.ts', 'later/c');
	});

	test.each(['a\nb\n', 'a\0b\0'])('reads the list %j from stdin, and follows saves by rename', async list => {
		const {ran, folder} = await watchRuns(['--on-file', '-'], {a: '', b: ''}, list);
		folder.save('work/b', '1');
		await ran('b');
		folder.save('work/b', '22');
		await ran('b', 'b');
	});

	test('a command finds all changed paths in a file, also those that no variable can hold', async () => {
		const names = Array.from({length: 600}, (_, index) => `${'long'.repeat(50)}-${index}`);
		const folder = scratch({'work/first': ''});
		const line =
			'cat "$JSONWATCH_CHANGED_FILES_PATH" >> ../all; echo "$JSONWATCH_CHANGED_FILES_PATH" > ../path; echo $$';
		const program = start(['--on-file', 'work', '--debounce', '1', '--shell', 'cmd', `cd work; ${line}`], folder);
		await program.prints(/\d/);
		for (const name of names) folder.write(`work/${name}`, '');
		await eventually(() =>
			expect(new Set(linesOf(folder.read('all')))).toEqual(new Set(names.map(name => `work/${name}`))),
		);
		await eventually(() => expect(existsSync(folder.read('path').trim())).toBe(false));
	});

	test('a burst is one run, and saves during a run give exactly one more', async () => {
		const {ran, touch, folder, program} = await watchRuns(['--on-file', '.', '--debounce', '1'], {a: '', b: '', c: ''});
		folder.write('hold', '');
		for (const name of 'aba') touch(name);
		await ran('a,b');
		for (const name of 'bcb') touch(name);
		rmSync(folder.path('hold'));
		await ran('a,b', 'b,c');
		await program.prints(/->[^]*->/);
		touch('a');
		await ran('a,b', 'b,c', 'a');
	});

	test('the ignored files that it writes, what is excluded and what editors leave start no run', async () => {
		const files = {a: '', '.gitignore': 'build/\n', 'build/log': ''};
		const args = ['--on-file', '.', '--exclude', '*.tmp', '--on-file', '!gen'];
		const {ran, touch} = await watchRuns(args, files, undefined, 'echo $$ >> build/log; ');
		for (const name of ['.a.swp', '4913', 'a~', 'deep/x.tmp', 'deep/gen/x', 'a']) touch(name);
		await ran('a');
	});

	test('the short form leaves out what git ignores, and follows edits of .gitignore', async () => {
		const files = {'.gitignore': 'one/\n', 'one/a': '', 'two/a': ''};
		const {ran, touch, folder} = await watchRuns(['--on-file', '.'], files, undefined, '', []);
		folder.write('work/.gitignore', 'two/\n');
		await ran('.gitignore');
		touch('two/a');
		touch('one/a');
		await ran('.gitignore', 'one/a');
	});

	test('--no-gitignore lets ignored files start a run', async () => {
		const {ran, touch} = await watchRuns(
			['--on-file', '.', '--no-gitignore'],
			{'.gitignore': 'a\n'},
			undefined,
			'',
			[],
		);
		touch('a');
		await ran('a');
	});

	test.each([
		'echo $$ >> build/log',
		': > build/log',
		'echo $$ > build/log-$$',
		't=$(mktemp -p build); sleep 0.2; rm $t',
	])('a command does not start itself for ever with: %s', async line => {
		const args = ['--on-file', '.', '--debounce', '20ms'];
		const {touch, folder, program} = await watchRuns(args, {a: '', 'build/keep': ''}, undefined, `${line}; `);
		await program.says(/seems to write build\/.*--exclude build\//);
		touch('a');
		await eventually(() => expect(folder.read('runs')).toContain('[a] '));
		expect(linesOf(program.stderr)).toHaveLength(1);
	});

	test('splits a line that is no file, and warns of what is missing', async () => {
		const {ran, touch, program} = await watchRuns(['--on-file', '-'], {a: '', b: '', 'c d': ''}, 'a b typo\nc d\n');
		await program.says('no such file or folder to watch: "typo".');
		touch('b');
		await ran('b');
	});

	test('--exclude holds for --on-file-from', async () => {
		const {ran, touch} = await watchRuns(['--on-file-from', 'ls', '--exclude', '*.o'], {'a.c': '', 'a.o': ''});
		for (const name of ['a.o', 'b.o', 'b.c']) touch(name);
		await ran('b.c');
	});

	test('--on-file-from makes its list anew', async () => {
		const {ran, touch} = await watchRuns(['--on-file-from', 'ls *.c'], {'a.c': ''});
		touch('b.c');
		await ran('b.c');
		touch('b.c');
		await ran('b.c', 'b.c');
	});
});
