import {expect, test} from 'vitest';
import {scratch} from '../helpers/files.js';
import {run} from '../helpers/program.js';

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
