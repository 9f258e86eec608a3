import {describe, expect, test} from 'vitest';
import {scratch} from '../helpers/files.js';
import {linesOf, run} from '../helpers/program.js';
import {answer, inTurn, serve} from '../helpers/server.js';
import {openTerminal} from '../helpers/terminal.js';

const env = {TZ: 'UTC'};
const order = (status, depth) => ({status, queue: {depth}});
const day = {
	'13:50': order('new', 1),
	'14:05': order('paid', 1),
	'14:10': order('paid', 70),
	'14:30': order('shipped', 70),
};

/** A recording whose polls were at these times of one day. A string is a poll that fails. */
async function recordingOf(polls = day) {
	const folder = scratch();
	folder.write('clock.cjs', 'Date.now = () => Date.parse(process.env.CLOCK);');
	for (const [time, value] of Object.entries(polls)) {
		folder.write('data', value);
		const wrapper = [
			'env',
			`CLOCK=2031-04-05T${time}:00Z`,
			'sh',
			'-c',
			'NODE_OPTIONS="$NODE_OPTIONS -r ./clock.cjs" exec "$@"',
			'sh',
		];
		await run(['--once', '--record', 'rec', '--input', 'json', 'file', 'data'], {...folder, env, wrapper});
	}

	return {...folder, replay: (...flags) => run(['replay', 'rec', ...flags], {...folder, env})};
}

test('--from and --to tell a span, from the document as it then was', async () => {
	const {replay} = await recordingOf();
	const {stdout} = await replay('--from', '14:07', '--to', '14:20');
	expect(stdout).toBe(
		`${JSON.stringify(order('paid', 1), undefined, 2)}\n2031-04-05T14:10:00+0000 .queue.depth: 1 -> 70\n`,
	);
	expect((await replay('--from', '2031-04-05T14:20:00+0000', '-DI')).stdout).toBe('.status: "paid" -> "shipped"\n');
	expect(linesOf((await replay('--to', '14:05', '--format', 'patch')).stdout)).toHaveLength(1);

	expect((await replay('--at', '14:12', '--jq', '.queue.depth')).stdout).toBe('70\n');
	expect(await replay('--at', '13:00', '--jq', '.status')).toMatchObject({
		stdout: '"new"\n',
		stderr: expect.stringContaining('starts at'),
	});

	expect((await replay('-D', '--jq', '.status')).stdout).toBe('"new"\n: "new" -> "paid"\n: "paid" -> "shipped"\n');
	expect((await replay('-DI', '--ignore', 'status')).stdout).toBe('.queue.depth: 1 -> 70\n');
	expect((await replay('-DI', '--only', '.queue', '--format', 'summary')).stdout).toBe('  .queue.depth: 1 -> 70\n');

	for (const [flags, message] of [
		[['--to', '13:00'], 'the recording starts at 2031-04-05 13:50:00, which is after --to'],
		[['--from', '2031-04-05 14:20', '--to', '2031-04-05 14:00'], 'is before --from'],
		[['--at', 'noon'], 'expected a time such as 5m'],
		[['--jq', '.status | error'], 'new'],
	])
		expect(await replay(...flags)).toMatchObject({code: 2, stderr: expect.stringContaining(message)});
});

test('a summary is the log, with an outage that was under way at its start', async () => {
	const {replay} = await recordingOf({'13:50': order('new', 1), '13:55': '{', '14:05': order('paid', 1)});
	expect(linesOf((await replay('-I', '--from', '14:00', '--format', 'summary')).stdout)).toEqual([
		expect.stringMatching(/^2031-04-05T14:00:00\+0000 ! .*JSON/),
		'2031-04-05T14:05:00+0000   recovered after 5m',
		'2031-04-05T14:05:00+0000   .status: new -> paid',
	]);
});

describe('on a terminal', () => {
	test('--at opens there, with the whole span on the timeline', async () => {
		const {cwd} = await recordingOf();
		const terminal = openTerminal(['replay', 'rec', '--at', '14:12'], {cwd, env});
		await terminal.shows(/13:50 ▁+▃▁*◆▁+▃ 14:30 +version 3\/4/);
	});

	test('a long recording says that it is being read', async () => {
		const folder = scratch();
		folder.write('values', Array.from({length: 5001}, (_, at) => at).join('\n'));
		await run(['-I', '--record', 'rec', 'file', '-'], {...folder, input: folder.read('values')});
		const terminal = openTerminal(['replay', 'rec'], {cwd: folder.cwd, env});
		await terminal.shows(/version 5001\/5001/);
		await terminal.press('q', 'reading 5,001 versions');
	});

	test('--jq and a span apply too', async () => {
		const {cwd} = await recordingOf();
		const terminal = openTerminal(['replay', 'rec', '--from', '14:07', '--jq', '{status}'], {cwd, env});
		await terminal.shows(/version 2\/2[^]*"status": "shipped" +← "paid"[^]*Changes 1/);
	});

	test('a gate says that it is waiting', async () => {
		const {url} = await serve(answer('{"done":false}'));
		await openTerminal(['--until', '.done', url]).shows(/waiting for --until +updated/);
	});

	test('a failed poll dims the document, and the log says what its body said', async () => {
		const down = {error: 'db is gone', state: 'DOWN'};
		const replies = [answer('{"ok":1}'), answer(JSON.stringify(down), 503)];
		const {url} = await serve(inTurn(...replies));
		const terminal = openTerminal(['-n', '0.2', url]);
		await terminal.shows('Service Unavailable: DOWN (db is gone).');
		expect(terminal.cellAt('"ok"').isDim()).toBeTruthy();
	});
});
