import {expect, test, vi} from 'vitest';
import {PollFailure} from '../../source/io/poll-failure.js';
import {Printer} from '../../source/print/printer.js';
import {fastForward, neverAborted, scriptedWatch, startFakeClock} from '../helpers/watch.js';

/** What a watch of these polls prints. With `writeError`, each write to stdout fails. */
async function printed(polls, flags = {}, {job = undefined, writeError = undefined} = {}) {
	const {watcher, run} = scriptedWatch(polls, {noDate: true, ...(!('color' in flags) && {noColor: true}), ...flags});
	new Printer(watcher.settings, neverAborted, job).attach(watcher);
	const output = {stdout: '', stderr: ''};
	const spies = (['stdout', 'stderr'] as const).map(name =>
		vi.spyOn(process[name], 'write').mockImplementation((text, done) => {
			output[name] += text;
			(done as unknown as (error) => void)(name === 'stdout' ? writeError : undefined);
			return true;
		}),
	);
	const stop = await run().finally(() => spies.map(spy => spy.mockRestore()));
	return {...output, stop};
}

const linesOf = text => text.split('\n').slice(0, -1);
const eventsOf = text => linesOf(text).map(line => JSON.parse(line));
const failed = new PollFailure('it broke');

test('text has the first document, one change on a line, and several indented', async () => {
	const {stdout, stderr} = await printed([{a: 1}, {a: 1}, {a: 2}, {b: 3}]);
	expect([stdout, stderr]).toEqual(['{\n  "a": 1\n}\n.a: 1 -> 2\n    - .a: 2\n    + .b: 3\n', '']);
});

test('a timestamp stands before one change, and above several', async () => {
	const {stdout} = await printed([{a: 1}, {a: 2}, {b: 3}], {noDate: [], noInitialValues: true});
	expect(stdout.replaceAll(/^\d{4}-\S+/gm, 'TIME')).toBe('TIME .a: 1 -> 2\nTIME\n    - .a: 2\n    + .b: 3\n');
});

test.each(['text', 'summary', 'unified', 'jsonl'])(
	'-I in %s leaves out a first document unless it is late',
	async format => {
		const flags = {format, noInitialValues: true};
		expect((await printed([{first: 1}], flags)).stdout).toBe('');
		expect((await printed([failed, {first: 1}], flags)).stdout).toContain('first');
	},
);

test.each(['text', 'summary', 'unified', 'jsonl', 'patch'])('%s lets no control character through', async format => {
	const {stdout} = await printed([{a: '\u001B]0;x\u0007'}, {'\u009B': '\u001B[2J\u009B'}], {format});
	expect(stdout).toContain('2J');
	expect(stdout.replaceAll('\n', '')).not.toMatch(/\p{Cc}/u);
});

test('jsonl has an event for each report, and a repeated error once', async () => {
	const {stdout} = await printed([{a: 1}, {a: 2}, failed, failed, {a: 2}], {format: 'jsonl'}, {job: 'api'});
	const common = {time: expect.stringMatching(/^\d{4}-.*Z$/), job: 'api'};
	expect(eventsOf(stdout)).toEqual([
		{...common, type: 'initial', document: {a: 1}},
		{...common, type: 'change', changes: [{op: 'replace', path: ['a'], label: '.a', old: 1, new: 2}]},
		{...common, type: 'error', message: 'it broke'},
		{...common, type: 'recovered'},
	]);
});

test('jsonl is valid JSON, and rounds no number', async () => {
	const {stdout} = await printed(['{"a":NaN}', '{"a":9007199254740993}'], {format: 'jsonl'});
	expect(eventsOf(stdout)).toMatchObject([{document: {a: 'NaN'}}, {changes: [{old: 'NaN'}]}]);
	expect(stdout).toContain('"new":9007199254740993');
});

test('patch has a line for each change, and nothing else', async () => {
	const {stdout} = await printed([{a: 1}, failed, {a: 2}], {format: 'patch'});
	expect(stdout).toBe('[{"op":"replace","path":"/a","value":2}]\n');
});

test('unified compares with the version before, without what is ignored', async () => {
	const polls = [1, 2, 3].map(a => ({clock: a, a}));
	const {stdout} = await printed(polls, {format: 'unified', ignore: '.clock', context: 0});
	const change = (old, fresh) => `--- script\n+++ script\n@@ -2 +2 @@\n-  "a": ${old}\n+  "a": ${fresh}\n`;
	expect(stdout).toBe(`--- /dev/null\n+++ script\n@@ -0,0 +1,3 @@\n+{\n+  "a": 1\n+}\n${change(1, 2)}${change(2, 3)}`);
});

test('a summary of many changes is short', async () => {
	const records = load => Array.from({length: 200}, (_, id) => ({id, load: load + id}));
	const {stdout} = await printed([records(1), records(1000)], {format: 'summary'});
	expect(stdout).toContain('load');
	expect(linesOf(stdout).length).toBeLessThan(10);
});

test('an error goes to stderr once for each outage, or each time with -v', async () => {
	const polls = [1, new PollFailure('broke at 10:00:01'), new PollFailure('broke at 10:00:02'), 1, failed, 1, failed];
	const {stdout, stderr} = await printed(polls, {}, {job: 'api'});
	expect([stdout, stderr.match(/api.*broke/g).length]).toEqual(['1\n', 3]);
	expect((await printed(polls, {verbose: true})).stderr.match(/broke/g)).toHaveLength(4);
});

test.each([
	[{}, 0],
	[{beep: true}, 1],
	[{beepOnChange: true}, 2],
])('%j rings the bell %d times', async (flags, count) => {
	expect((await printed([1, 2, 2, failed, 3], flags)).stderr.split('\u0007').length - 1).toBe(count);
});

test('--color adds colour', async () => {
	expect((await printed([1, 2], {color: true, noInitialValues: true})).stdout).toContain('\u001B[');
});

test('a closed output ends the watch, and a full disk fails it', async () => {
	const failing = code => printed([1, 2], {}, {writeError: Object.assign(new Error('no room'), {code})});
	expect((await failing('EPIPE')).stop).toMatchObject({kind: 'left', code: 0, types: ['initial']});
	await expect(failing('ENOSPC')).rejects.toThrow('output');
});

test('a repeated error is said again if it starts a long wait', async () => {
	startFakeClock();
	const polls = [1000, 1000, 60_000].map(retryAfter => new PollFailure('busy', {retryAfter}));
	expect((await fastForward(printed(polls))).stderr.match(/busy/g)).toHaveLength(2);
});
