// Ink as it is bundled, with the patches in scripts/patches. The tests of components use it unpatched.
import {execFileSync} from 'node:child_process';
import {dirname, join} from 'node:path';
import {expect, test} from 'vitest';
import {executable} from '../helpers/program.js';
import {openDashboard} from '../helpers/terminal.js';

test('Ink does not keep every text that it has measured and truncated', () => {
	const script = `
		const {ink, react} = require(process.argv[1]);
		const stdout = new (require('node:stream').Writable)({write: (chunk, encoding, done) => done()});
		const {rerender} = ink.render(null, {stdout, debug: true, patchConsole: false});
		async function heapAfter(from, to) {
			for (let frame = from; frame < to; frame++) {
				rerender(react.createElement(ink.Text, {wrap: 'truncate'}, String(frame).padEnd(10_000, '─')));
				await new Promise(setImmediate);
			}
			gc();
			return process.memoryUsage().heapUsed;
		}
		heapAfter(0, 50).then(async before => console.log(String((await heapAfter(50, 350)) - before)));`;
	const bundle = join(dirname(executable), 'drawing.js');
	const growth = execFileSync(process.execPath, ['--expose-gc', '-e', script, bundle], {encoding: 'utf8'});
	// The texts are 6 MB, and there are two caches.
	expect(Number.parseInt(growth, 10)).toBeLessThan(4_000_000);
});

test('a wide character that lies across the cut is left out, and the ellipsis is dim', async () => {
	const dashboard = await openDashboard([1], [], {columns: 40});
	await dashboard.press(`/${'語'.repeat(30)}x\u0001y`, `/y${'語'.repeat(18)}…`);
	const ellipsis = dashboard.xterm.buffer.active.getLine(dashboard.xterm.rows - 1).getCell(38);
	expect([ellipsis.getChars(), Boolean(ellipsis.isDim())]).toEqual(['…', true]);
});

test('components have the colours of the painted rows, whatever Chalk would make of the environment', async () => {
	const dashboard = await openDashboard([1], ['--color'], {env: {FORCE_COLOR: '0', NO_COLOR: '1'}});
	await dashboard.press('?', 'Switch pane');
	expect(['Keys', 'r space'].map(text => dashboard.cellAt(text).getFgColor())).toEqual([31, 31]);
	expect(dashboard.cellAt('Every').isBold()).toBeTruthy();
});
