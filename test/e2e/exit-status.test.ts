// Status 0 means that what was asked for happened, however the program ends.
import {describe, expect, test} from 'vitest';
import {scratch} from '../helpers/files.js';
import {executable, queueOf, run, start} from '../helpers/program.js';
import {answer, serve} from '../helpers/server.js';
import {openProgram, openTerminal} from '../helpers/terminal.js';
import {eventually} from '../helpers/wait.js';

const waiting = n => ({ready: false, n});
const ready = n => ({ready: true, n});

/** Each way to end: the polls that lead to it, given the last document, and the status without and with an unmet --until. */
const endings = [
	{name: '-c', args: ['-c2'], polls: last => [waiting(0), waiting(1), last(2)], plain: 0, unmet: 2},
	{name: '-c 0', args: ['-c0'], polls: last => [last(0)], plain: 0, unmet: 2},
	{name: '-g', args: ['-g'], polls: last => [waiting(0), last(1)], plain: 0, unmet: 2},
	{name: '-q', args: ['-q2'], polls: last => [last(0), last(0), last(0)], plain: 0, unmet: 2},
	{name: '--once', args: ['--once'], polls: last => [last(0)], plain: 0, unmet: 2},
	{name: '--deadline', args: ['--deadline', '1'], metArgs: ['--deadline', '1h'], plain: 124, unmet: 124},
	{name: '--fail-if', args: ['--fail-if', '.n == 0'], metArgs: ['--fail-if', '.n == 9'], plain: 3, unmet: 3},
	{name: 'the end of a stream', isStream: true, plain: 0, unmet: 2},
	{name: 'SIGINT', signal: 'SIGINT', plain: 130, unmet: 130},
	{name: 'SIGTERM', signal: 'SIGTERM', plain: 143, unmet: 143},
	{name: 'SIGHUP', signal: 'SIGHUP', plain: 129, unmet: 129},
	{name: 'q', key: 'q', only: 'dashboard', plain: 0, unmet: 2},
	{name: 'ctrl+c', key: '\u0003', only: 'dashboard', plain: 0, unmet: 2},
	{name: 'a closed pipe', closesPipe: true, only: 'lines', plain: 0, unmet: 2},
];

async function statusOf(mode, ending, gate) {
	const {polls = last => [last(0)], isStream, signal, key, closesPipe} = ending;
	const isMet = gate === 'met';
	const isReady = isMet || gate === 'held';
	const values = polls(isReady ? ready : waiting);
	const queue = queueOf(values);
	queue.write('stream', values.map(value => JSON.stringify(value)).join('\n'));
	const options = [
		...((isMet && ending.metArgs) || ending.args || []),
		...(gate === 'none' ? [] : ['--until', '.ready']),
		...(gate === 'held' ? ['--hold', '1h'] : []),
	];
	const args = ['-n0', ...options, ...(isStream ? ['file', '-'] : queue.command)];
	const untilIdle = () => eventually(() => expect(queue.isDrained()).toBe(true));

	if (mode === 'lines') {
		const program = start(args, {cwd: queue.cwd, input: queue.read('stream')});
		if (closesPipe) program.child.stdout.destroy();
		if (signal && !isMet) await untilIdle().then(() => program.child.kill(signal));
		return (await program.exited).code;
	}

	const terminal = openProgram('sh', ['-c', 'exec "$@" < stream', 'sh', process.execPath, executable, ...args], queue);
	if (signal && !isMet) await untilIdle().then(() => terminal.child.kill(signal));
	if (key && !isMet) await untilIdle().then(() => terminal.type(key));
	if (isStream && gate === 'none') await terminal.shows('ended').then(() => terminal.type('q'));
	return terminal.exited;
}

describe.each(['lines', 'dashboard'])('in %s', mode => {
	test.each(endings.filter(({only = mode}) => only === mode))('ending by $name', async ending => {
		// A gate that is true, but not yet for as long as --hold asks, ends as an unmet one does.
		const gates = ['none', 'unmet', 'met', 'held'];
		const statuses = await Promise.all(gates.map(gate => statusOf(mode, ending, gate)));
		expect(statuses).toEqual([ending.plain, ending.unmet, 0, ending.unmet]);
	});
});

/**
 * Polls on which `--until '.queue < 5'` could seem to be met, though it was not seen to be true on fresh data with
 * the failure check done. None may end the wait, and the poll after each must.
 */
const nearMisses = [
	{name: 'a failed poll', poll: {sh: `echo '{"queue":1}'; exit 1`}},
	{name: 'output that is cut short', poll: '{"queue":1'},
	{name: 'a killed command', poll: {sh: `echo '{"queue":1}'; kill -9 $$`}, args: ['--accept-exit', 'any']},
	{name: 'an empty poll', poll: '', args: ['--allow-empty']},
	{name: 'an error in --until', poll: [1]},
	{name: 'an error in --fail-if', poll: {queue: 1, rate: '12%'}, args: ['--fail-if', '.rate > 5']},
];

describe.each(['lines', 'dashboard'])('a wait in %s', mode => {
	test.each(nearMisses)('goes on after $name', async ({poll, args = []}) => {
		const queue = queueOf([{queue: 50}, poll, {sh: `: > reached; echo '{"queue":1}'`}]);
		const line = ['-n0', '--until', '.queue < 5', ...args, ...queue.command];
		const code = mode === 'lines' ? (await run(line, queue)).code : await openTerminal(line, queue).exited;
		expect([code, queue.has('reached')]).toEqual([0, true]);
	});
});

test.each([
	['paused', terminal => terminal.press('p', 'paused'), terminal => terminal.type('p')],
	['suspended', terminal => terminal.child.kill('SIGSTOP'), terminal => terminal.child.kill('SIGCONT')],
])('--hold does not end on a stream that turned false while it was %s', async (_, stop, resume) => {
	let stream;
	const {url} = await serve((_request, response) => {
		stream = response.writeHead(200, {'content-type': 'text/event-stream'});
		stream.write('data: {"ready":true}\n\n');
	});
	const terminal = openTerminal(['--until', '.ready', '--hold', '3', 'url', url]);
	await terminal.shows('true for');
	await stop(terminal);
	// A second watch is the clock: when its hold is over, so is that of the first.
	await run(['--until', 'true', '--hold', '3.2', 'echo', '1']);
	await new Promise(resolve => stream.write('data: {"ready":false}\n\n', resolve));
	resume(terminal);
	await terminal.shows('"ready": false');
	terminal.type('q');
	expect(await terminal.exited).toBe(2);
});

test.each([
	['any', 'kill -9 $$', 2],
	['any', 'exit 137', 0],
	['137', 'kill -9 $$', 0],
])('--accept-exit %s after %s gives status %d', async (codes, ending, code) => {
	expect((await run(['--once', '--accept-exit', codes, 'cmd', 'sh', '-c', `echo 1; ${ending}`])).code).toBe(code);
});

test('the text of a command that was killed meets no condition', async () => {
	expect((await run(['--once', '--until', 'all(. == "ok")', 'sh', '-c', 'echo ok; kill -9 $$'])).code).toBe(2);
});

test.each([
	['found 2 problems', true],
	['The connection to the server was refused', false],
])('--accept-exit is advised after %j: %s', async (message, isAdvised) => {
	const {stderr} = await run(['--once', 'cmd', 'sh', '-c', `echo '{"items":[]}'; echo ${message} >&2; exit 1`]);
	expect(stderr.includes('--accept-exit 1')).toBe(isAdvised);
});

test('an unmet gate says so, also after the dashboard has gone', async () => {
	const terminal = openTerminal(['--until', '.ready', 'file', 'data'], scratch({data: waiting(0)}));
	await terminal.shows('"ready": false');
	terminal.type('q');
	expect([await terminal.exited, terminal.history().trim()]).toEqual([
		2,
		'jsonwatch: --until .ready was not true when the watch was stopped (quit)',
	]);
});

test.each([[['-g']], [['-q', '99']]])('quitting while %j waits is no success', async args => {
	const terminal = openTerminal([...args, 'file', 'data'], scratch({data: 1}));
	await terminal.shows('version 1/1');
	terminal.type('q');
	expect(await terminal.exited).toBe(2);
});

test('the list of jobs is a gate too', async () => {
	const folder = scratch({'jobs.yaml': 'name: gate\ncommand: echo false\nuntil: .\n---\ncommand: echo 1'});
	const terminal = openTerminal(['run', 'jobs.yaml', '--state-dir', 'state'], folder);
	await terminal.shows(/gate +ok/);
	terminal.type('q');
	expect([await terminal.exited, terminal.history().trim()]).toEqual([
		2,
		'jsonwatch: gate: --until . was not true when the watch was stopped (quit)',
	]);
});

test('a job that another copy has is no answer to a gate', async () => {
	const folder = scratch({'jobs.yaml': 'command: echo false'});
	const args = ['run', 'jobs.yaml', '--state-dir', 'state'];
	await start(args, folder).prints('NEW');
	expect(await run([...args, '--once', '--until', '.'], folder)).toMatchObject({
		code: 2,
		stderr: expect.stringContaining('in use'),
	});
});

test('when the pipe is closed, the change still reaches hooks and targets', async () => {
	const {url, requests} = await serve(answer('ok'));
	const queue = queueOf([1, 2]);
	const program = start(['-In0', '--on-change', 'cat > heard', '--notify', url, ...queue.command], queue);
	program.child.stdout.destroy();
	expect([(await program.exited).code, requests.length, queue.has('heard')]).toEqual([0, 1, true]);
});

test('diff tells of differences though nobody reads them', async () => {
	const program = start(['diff', 'a', 'b'], scratch({a: 1, b: 2}));
	program.child.stdout.destroy();
	expect((await program.exited).code).toBe(1);
});

describe('stdin', () => {
	test.each([
		[['--once'], '', 2, /ended with no document/],
		[[], ' // nothing\n', 2, /ended with no document/],
		[['--allow-empty'], '', 0, /^$/],
		[['--input', 'jsonl'], '', 0, /^$/],
		[['--once'], '{"a":', 2, /ends early/],
		[[], '{"a":1}\n{"a":[\n{"b":2}', 2, /ends early[^]*ended with a value that could not be read/],
		[[], '{"a":1}\n"cut', 2, /closing quote/],
		[['-g'], '1 1', 2, /nothing had changed/],
		[['-c5'], '1 2', 0, /^$/],
	])('with %j and %j gives status %d', async (args, input, code, message) => {
		const result = await run([...args, 'file', '-'], {input});
		expect([result.code, result.stderr]).toEqual([code, expect.stringMatching(message)]);
	});

	test.each([
		['text', 'a\nb\n', '["a","b"]'],
		['jsonl', '{"a":1}\n{"a":2}\n', '[{"a":1},{"a":2}]'],
		['jsonl', '', '[]'],
	])('is all one poll under --once --input %s', async (format, input, document) => {
		const {code, stdout} = await run(['--once', '--input', format, '--format', 'jsonl', 'file', '-'], {input});
		expect([code, stdout]).toEqual([0, expect.stringContaining(`"document":${document}}`)]);
	});
});
