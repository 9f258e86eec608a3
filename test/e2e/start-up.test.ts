import {execFile} from 'node:child_process';
import {chmodSync, chownSync, cpSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync} from 'node:fs';
import {dirname} from 'node:path';
import {promisify} from 'node:util';
import {describe, expect, test} from 'vitest';
import manifest from '../../package.json';
import {scratch} from '../helpers/files.js';
import {cleanEnv, executable, run} from '../helpers/program.js';

test('line modes start without reading Ink and React', async () => {
	const {cwd} = scratch({data: {a: 1}});
	const {stderr} = await run(['--once', 'file', 'data'], {cwd, env: {NODE_DEBUG: 'module'}});
	expect(stderr).toContain('dist/main.js');
	expect(stderr).not.toContain('dist/drawing.js');
});

test('JSONWATCH_DEBUG adds a readable stack trace to an error', async () => {
	const args = ['--interval', 'soon', 'demo'];
	expect((await run(args)).stderr).toMatch(/^jsonwatch: [^\n]*\n$/);
	expect((await run(args, {env: {JSONWATCH_DEBUG: '1'}})).stderr).toMatch(/^jsonwatch: [^]*\n +at readSettings /);
});

/** A copy of the build. As in the package, it has no bytecode unless `isClone`. */
function copyOfBuild({isClone = false} = {}) {
	const folder = scratch({'home/.profile': ''});
	cpSync(dirname(executable), folder.path('dist'), {
		recursive: true,
		filter: path => isClone || !path.endsWith('.bytecode'),
	});
	const cache = folder.path('home/.cache/jsonwatch');
	return {
		...folder,
		cache,
		cacheFile: () => `${cache}/${readdirSync(cache)[0]}`,
		/** Runs it, checks what it prints, and returns whether it used bytecode. */
		async usesBytecode({env = {HOME: folder.path('home')}, name = 'jsonwatch', preload} = {}) {
			if (preload) folder.write('preload.cjs', preload);
			const args = [...(preload ? ['--require', './preload.cjs'] : []), 'dist/cli.js', '--version'];
			const options = {cwd: folder.cwd, env: {...cleanEnv, NODE_DEBUG: 'module', ...env}};
			const {stdout, stderr} = await promisify(execFile)(process.execPath, args, options);
			expect(stdout).toBe(`${name} ${manifest.version}\n`);
			return /main\.js" (with|without) bytecode/.exec(stderr)[1] === 'with';
		},
	};
}

describe('bytecode', () => {
	test("a clone uses the build's, and writes nothing to the home folder", async () => {
		const build = copyOfBuild({isClone: true});
		expect(await build.usesBytecode()).toBe(true);
		expect(build.has('home/.cache')).toBe(false);
	});

	test('a package saves its own on first use, for the user alone', async () => {
		const build = copyOfBuild();
		expect([await build.usesBytecode(), await build.usesBytecode()]).toEqual([false, true]);
		expect(readdirSync(build.cache)).toHaveLength(1);
		expect([build.cache, build.cacheFile()].map(path => statSync(path).mode & 0o777)).toEqual([0o700, 0o600]);
		await build.usesBytecode({env: {XDG_CACHE_HOME: build.path('other')}});
		expect(readdirSync(build.path('other/jsonwatch'))).toHaveLength(1);
	});

	const flip = place => bytes => bytes.map((byte, index) => (index === place(bytes.length) ? byte ^ 1 : byte));
	test.each([
		['empty', bytes => bytes.subarray(0, 0)],
		['cut short', bytes => bytes.subarray(0, -1000)],
		['changed in the middle', flip(length => length >> 1)],
		['changed in its last byte', flip(length => length - 1)],
		['without a header, as 1.1 wrote it', bytes => bytes.subarray(bytes.indexOf('\n') + 1)],
	])('a file that is %s is ignored, and replaced in the cache', async (_, damage) => {
		const build = copyOfBuild({isClone: true});
		const spoil = path => writeFileSync(path, damage(readFileSync(path)));
		spoil(build.path('dist/main.js.bytecode'));
		expect(await build.usesBytecode()).toBe(false);
		spoil(build.cacheFile());
		expect([await build.usesBytecode(), await build.usesBytecode()]).toEqual([false, true]);
	});

	test.each([
		['version', 'v20.19.99'],
		['platform', 'freebsd'],
		['arch', 'riscv64'],
		['execPath', '/bin/sh'],
	])('it is ignored by a Node with another %s', async (key, value) => {
		const preload = `Object.defineProperty(process, '${key}', {value: '${value}'})`;
		expect(await copyOfBuild({isClone: true}).usesBytecode({preload})).toBe(false);
	});

	test('it is ignored after an edit of the bundle that keeps its length', async () => {
		const build = copyOfBuild({isClone: true});
		build.write('dist/main.js', build.read('dist/main.js').replaceAll('`jsonwatch ${', '`JSONWATCH ${'));
		expect(await build.usesBytecode({name: 'JSONWATCH'})).toBe(false);
	});

	test('a cache that others can write to is ignored', async () => {
		const build = copyOfBuild();
		await build.usesBytecode();
		chmodSync(build.cacheFile(), 0o666);
		expect(await build.usesBytecode()).toBe(false);
	});

	test.runIf(process.geteuid() === 0)("another user's cache is neither read nor written, as under sudo", async () => {
		const build = copyOfBuild();
		await build.usesBytecode();
		chownSync(build.cacheFile(), 1234, 1234);
		expect(await build.usesBytecode()).toBe(false);
		rmSync(build.path('home/.cache'), {recursive: true});
		chownSync(build.path('home'), 1234, 1234);
		await build.usesBytecode();
		expect(build.has('home/.cache')).toBe(false);
	});

	test('the program runs with no home folder, or one where no cache can be made', async () => {
		const build = copyOfBuild();
		for (const env of [{}, {HOME: 'home'}, {HOME: build.path('home/.profile')}, {HOME: build.path('missing')}])
			expect(await build.usesBytecode({env})).toBe(false);
		expect([build.has('home/.cache'), build.has('missing')]).toEqual([false, false]);
	});
});
