import {expect, test} from 'vitest';
import {scratch} from '../helpers/files.js';
import {run} from '../helpers/program.js';

test('line modes start without reading Ink and React', async () => {
	const {cwd} = scratch({data: {a: 1}});
	const {stderr} = await run(['--once', 'file', 'data'], {cwd, env: {NODE_DEBUG: 'module'}});
	expect(stderr).toContain('dist/main.js');
	expect(stderr).not.toContain('dist/drawing.js');
});
