import {describe, expect, test} from 'vitest';
import {textOf} from '../../source/base/terminal/width.js';
import {documentPane} from '../../source/dashboard/panes/document-pane.js';
import {overlayFor} from '../../source/dashboard/panes/index.js';
import {logPane} from '../../source/dashboard/panes/log-pane.js';
import {layOut} from '../../source/dashboard/view/layout.js';
import {table} from '../helpers/text-table.js';
import {contextOf, viewAfter} from '../helpers/view.js';

const make = (length, shape) => Array.from({length}, (_, index) => shape(index));

/** The screen below the header, at 100x30. */
async function screenOf(versions, keys = '') {
	const context = {...(await contextOf(versions, {columns: 100, rows: 29, isText: true})), top: 1};
	const view = viewAfter(keys, context);
	const {lines, notes, tally = []} = documentPane.draw(view, context);
	return {
		rows: lines.map(line => textOf(line)),
		marked: lines.map(line => line.slice(2).flatMap(({text, style}) => (style ? `${style} ${text}` : []))),
		notes: textOf(notes),
		tally: textOf(tally),
		hasLog: layOut(view, context).hasLog,
		log: logPane.draw(view, context).lines.map(line => textOf(line).slice('00:00:00 '.length).trim()),
		overlay: view.overlay && overlayFor(view.overlay.key).draw(view, context),
	};
}

describe('the rows', () => {
	test.each([
		[10, true],
		[25, true],
		[26, false],
		[28, false],
	])('%d lines are shown whole, as under watch', async (count, hasLog) => {
		const screen = await screenOf([make(count, n => `line ${n}`)]);
		expect([screen.rows.length, screen.hasLog, screen.notes]).toEqual([
			count,
			hasLog,
			expect.not.stringMatching(/lines/),
		]);
	});

	test('lines as wide as the screen are not wrapped', async () => {
		const lines = make(28, n => `${n}`.padEnd(100, '.'));
		expect((await screenOf([lines])).rows).toEqual(lines);
	});

	test('of a longer text it says how much is left, and tab opens the log', async () => {
		const lines = [make(40, n => `line ${n}`)];
		expect((await screenOf(lines)).notes).toContain('↓12 lines');
		expect((await screenOf(lines, 'tab')).hasLog).toBe(true);
	});

	test('a long text stays at its top, unless a row gets into trouble', async () => {
		const pods = last => table('NAME|STATUS', ...make(60, n => `web-${n}|Running`), `db|${last}`);
		const lastRowAfter = async status => (await screenOf([pods('Pending'), pods(status)])).rows.at(-1);
		expect(await lastRowAfter('Running')).toContain('web-26');
		expect(await lastRowAfter('Error')).toMatch(/db +Error/);
	});

	test('the gutter tells trouble, a change and a mere age apart, and the changed words are marked', async () => {
		const heading = 'NAME|STATUS|RESTARTS|AGE';
		const {rows, marked, tally} = await screenOf([
			table(heading, 'a|Running|0|4s', 'b|Pending|0|4s', 'c|Running|0|4s', 'd|Running|1 (2s ago)|3d', 'e|Error|0|3d'),
			table(heading, 'a|Running|0|6s', 'b|Running|0|6s', 'c|OOMKilled|0|6s', 'd|Running|1 (4s ago)|3d', 'e|Error|0|3d'),
		]);
		expect(rows.slice(1).map(row => row[0])).toEqual(['·', '~', '!', '·', '!']);
		expect(tally).toContain('2 failing');
		expect(marked.slice(1)).toEqual([
			['routine 6s'],
			['new Running', 'routine 6s'],
			['newError OOMKilled', 'routine 6s'],
			['routine (4s'],
			['error Error'],
		]);
	});

	test('a cell that was emptied is no mere padding', async () => {
		const {rows} = await screenOf(['n1', ''].map(node => table('NAME|NODE|IP', `a|${node}|10.0.0.1`, 'b|n2|10.0.0.2')));
		expect(rows[1][0]).toBe('~');
	});

	test("a table's heading stays in view, and a line that has gone takes no row", async () => {
		const pods = from => table('NAME|STATUS', ...make(60 - from, n => `web-${n + from}|Running`));
		const {rows} = await screenOf([pods(0)], 'G');
		expect([rows[0], rows.at(-1)]).toEqual(['  NAME     STATUS', ' ›web-59   Running']);
		expect((await screenOf([pods(57), pods(58)])).rows).toHaveLength(3);
	});
});

describe('the log', () => {
	const heading = 'NAME|READY|STATUS|AGE';
	test.each([
		[
			'names a row and its column, and keeps ages quiet',
			table(heading, 'web-1|1/1|Pending|4s', 'web-2|1/1|Running|9m2s'),
			table(heading, 'web-1|1/1|CrashLoopBackOff|6s', 'web-2|1/1|Running|9m4s'),
			['web-1  STATUS: Pending -> CrashLoopBackOff', '· AGE changed in 2, such as web-1  4s -> 6s'],
		],
		[
			'pairs rows by their names',
			table(heading, 'web-old|1/1|Running|3d', 'web-new|0/1|Creating|1d'),
			table(heading, 'web-new|1/1|Running|1d'),
			['- web-old', 'web-new  STATUS: Creating -> Running, READY: 0/1 -> 1/1'],
		],
		[
			'pairs other lines by their first word',
			['web-old 1/1 Running', 'web-new 0/1 Creating'],
			['web-new 1/1 Running'],
			['- web-old 1/1 Running', 'web-new  0/1 Creating -> 1/1 Running'],
		],
		[
			'gives a lone row of numbers no name',
			[' r  id  wa', ' 1  45   0'],
			[' r  id  wa', ' 1  44   0'],
			['.id: 45 -> 44'],
		],
		[
			'names a process by its program, and pairs it by its id',
			table('PID|RSS|COMMAND', '1|10|/sbin/init', '71|20|/usr/bin/redis-server *:1', '72|30|postgres: idle'),
			table('PID|RSS|COMMAND', '1|10|/sbin/init', '72|30|postgres: SELECT'),
			['- PID 71 redis-server', 'PID 72 postgres  COMMAND: postgres: idle -> postgres: SELECT'],
		],
		['passes over a rule that gets wider', ['x', '---+---'], ['x', '----+---'], []],
		[
			'tells an age that starts again',
			table(heading, 'db-0|1/1|Running|4d', 'db-1|1/1|Up 9 hours|4d'),
			table(heading, 'db-0|1/1|Running|2s', 'db-1|1/1|Up 2 seconds|4d'),
			['db-1  STATUS: Up 9 hours -> Up 2 seconds', 'db-0  AGE: 4d -> 2s'],
		],
		['shows the words that changed', ['sda   ONLINE   0   0   0'], ['sda   ONLINE   0   0   1'], ['sda …  0 -> 1']],
		['reads key: value lines', ['role:master', 'port: 1'], ['role:replica', 'port: 1'], ['role  master -> replica']],
		['takes a change of padding for none', ['a  b c'], ['a b  c'], []],
		['tells a line that moved', ['one x', 'two', 'three'], ['two', 'three', 'one x'], ['- one x', '+ one x']],
	])('%s', async (_, before, after, expected) => {
		expect((await screenOf([before, after])).log).toEqual(expected);
	});

	test('keeps a restart apart from the age beside it', async () => {
		const versions = make(12, n => table('NAME|RESTARTS', 'db|0', `web|${3 + (n >> 3)} (${(n % 8) + 1}s ago)`));
		expect((await screenOf(versions)).log[0]).toBe('web  RESTARTS: 3 (8s ago) -> 4 (1s ago)');
	});

	test('gives a counter its rate, and v charts it', async () => {
		const versions = make(5, poll => [`total_commands: ${1000 + poll * 50}`, 'role: master']);
		expect((await screenOf(versions)).log).toEqual(['· total_commands  1150 -> 1200 (50/s)  ×2']);
		const {overlay} = await screenOf(versions, 'v');
		expect([overlay.title, textOf(overlay.notes)]).toEqual([
			expect.stringMatching(/^total_commands/),
			expect.stringMatching(/min 1,?000.*now 1200 {2}50\/s/),
		]);
	});
});
