// --until, --fail-if and --hold, as a deploy script uses them.
import {spawn} from 'node:child_process';
import {chmodSync, readFileSync} from 'node:fs';
import {describe, expect, test} from 'vitest';
import {scratch} from '../helpers/files.js';
import {cleanEnv, executable, linesOf, play, queueOf, run, start} from '../helpers/program.js';
import {answer, inTurn, serve} from '../helpers/server.js';
import {openTerminal} from '../helpers/terminal.js';
import {eventually} from '../helpers/wait.js';

const once = (filter, value) => run(['--once', '-I', '--until', filter, 'file', '-'], {input: JSON.stringify(value)});

describe('a condition', () => {
	test.each(['.p > 100', '100 <= .p', '.p < 100', '[.p] | any(. >= 100)'])('%s refuses a string', async filter => {
		expect(await once(filter, {p: '20.1'})).toMatchObject({code: 2, stderr: expect.stringContaining('with quantity')});
	});

	test.each([
		['.a > .b', {a: 'b', b: 'a'}],
		['.a > 1 and .a <= 2 and .b < 0', {a: 2}],
		['[(.a, 3) > (1, 2)] == [true, true, false, true]', {a: 2}],
		['(."Use%" | quantity) > 90', {'Use%': '95%'}],
		['.s', {s: 'a\u2028null\u2028b\rfalse'}],
	])('%s is met by %j', async (filter, value) => {
		expect(await once(filter, value)).toMatchObject({code: 0, stderr: ''});
	});

	test('is alone in refusing: --jq orders as jq does', async () => {
		expect((await run(['--once', '--jq', '.p > 100', 'file', '-'], {input: '{"p":"2"}'})).stdout).toBe('true\n');
	});

	test('sees no document as null', async () => {
		const args = ['-DIn0', '--allow-empty', '--until', '. == null'];
		const {url, requests} = await serve(inTurn(answer('{"a":1}'), answer('', 204)));
		expect((await run([...args, 'url', url])).code).toBe(0);
		expect(requests).toHaveLength(2);
		expect((await play([{a: 1}, ''], args)).code).toBe(0);
	});
});

describe('--fail-if', () => {
	const gate = ['-DI', '--until', '.done', '--fail-if', '.failed'];

	test.each([
		[{failed: 1}, 3, '--fail-if .failed is true'],
		[{failed: 1, done: 1}, 3, '--fail-if .failed is true'],
		[{done: 1}, 0, 'done: --until .done is true'],
	])('ends the wait at %j with status %d', async (last, code, reason) => {
		const result = await play([{}, {sh: 'exit 1'}, last], gate);
		expect([result.code, linesOf(result.stderr).at(-1)]).toEqual([code, `jsonwatch: ${reason}`]);
	});

	test('is checked before anything runs', async () => {
		expect(await run(['--fail-if', '.a | quantity | nope', 'cmd', 'true'])).toMatchObject({
			code: 2,
			stderr: expect.stringMatching(/--fail-if has a wrong filter: nope\/0 is not defined at column 17/),
		});
	});
});

describe('--hold', () => {
	test('needs --until', async () => {
		expect((await run(['--hold', '1', 'cmd', 'true'])).stderr).toContain('Add --until');
	});

	test.each([
		['a false result', answer('{"ready":false}')],
		['a failed poll', answer('', 500)],
	])('counts again after %s', async (_, setback) => {
		const ready = answer('{"ready":true}');
		const late = (request, response) => setTimeout(() => setback(request, response), 400);
		const {url, requests} = await serve(inTurn(ready, late, ready));
		expect((await run(['-n', '0.02', '--until', '.ready', '--hold', '0.3', 'url', url])).code).toBe(0);
		expect(requests.at(-1).time - requests[2].time).toBeGreaterThanOrEqual(250);
	});

	test('polls once more at its end, whatever the interval', async () => {
		const queue = queueOf([{ready: true}, {ready: false}]);
		const program = start(['-DI', '-n', '1h', '--until', '.ready', '--hold', '0.1', ...queue.command], queue);
		await program.prints('.ready: true -> false');
		expect((await program.stop()).code).toBe(143);
	});

	test('is met by a stream that stays silent, and not by one that ends', async () => {
		const silent = start(['--until', '.ready', '--hold', '0.1', 'file', '-']);
		silent.child.stdin.write('{"ready":true}\n');
		expect((await silent.exited).code).toBe(0);
		expect(await run(['--until', '.ready', '--hold', '1h', 'file', '-'], {input: '{"ready":true}'})).toMatchObject({
			code: 2,
			stderr: expect.stringContaining('had not yet been true for 1h'),
		});
	});

	test('shows its count in the header', async () => {
		const folder = scratch({data: {ready: true}});
		const terminal = openTerminal(['--until', '.ready', '--hold', '1h', 'file', 'data'], folder);
		await terminal.shows(/true for [1-9]\d*s of 1h/);
		folder.save('data', {ready: false});
		await terminal.lacks('true for');
	});
});

describe("the manual's gates", () => {
	/** Runs the recipe that has these words against a server that gives the replies in turn. `kubectl` asks that server. */
	async function recipe(words, replies) {
		const {url, requests} = await serve(inTurn(...replies));
		const commands = readFileSync('docs/recipes.md', 'utf8').match(/^jsonwatch (.*\\\n)*.*/gm);
		const line = commands
			.find(command => command.includes(words))
			.replace('jsonwatch', `"${process.execPath}" "${executable}" -n 0.02`)
			.replace('http://localhost:8080', url)
			.replace(/--hold \w+/, '--hold 0.2');
		const folder = scratch({
			kubectl: `#!${process.execPath}\nfetch('${url}').then(reply => reply.text()).then(text => process.stdout.write(text))`,
		});
		chmodSync(folder.path('kubectl'), 0o755);
		const child = spawn('sh', ['-c', line], {
			env: {...cleanEnv, PATH: `${folder.cwd}:${cleanEnv.PATH}`},
			stdio: 'ignore',
		});
		await eventually(() => expect(child.exitCode).not.toBeNull());
		return {code: child.exitCode, polls: requests.length};
	}

	const json = (value, status) => answer(JSON.stringify(value), status, {'content-type': 'application/json'});
	const job = status => json({apiVersion: 'batch/v1', kind: 'Job', metadata: {name: 'migrate'}, spec: {}, status});
	const condition = (type, status, reason) => ({type, status, reason, lastTransitionTime: '2026-01-19T18:51:06Z'});

	test('a job', async () => {
		const early = [job({}), job({active: 1, ready: 0}), job({active: 1, failed: 1})];
		const complete = job({failed: 1, succeeded: 1, conditions: [condition('Complete', 'True')]});
		const failed = job({failed: 7, conditions: [condition('Failed', 'True', 'BackoffLimitExceeded')]});
		expect(await recipe('get job', [...early, complete])).toEqual({code: 0, polls: 4});
		expect(await recipe('get job', [...early, failed])).toEqual({code: 3, polls: 4});
	});

	test('a rollout', async () => {
		const deployment = (observedGeneration, replicas, updatedReplicas, availableReplicas, progressing) =>
			json({
				apiVersion: 'apps/v1',
				kind: 'Deployment',
				metadata: {name: 'web', generation: 2},
				spec: {replicas: 3},
				status: {observedGeneration, replicas, updatedReplicas, availableReplicas, conditions: [progressing]},
			});
		const going = condition('Progressing', 'True', 'ReplicaSetUpdated');
		const stuck = condition('Progressing', 'False', 'ProgressDeadlineExceeded');
		const early = [deployment(1, 3, 3, 3, stuck), deployment(2, 4, 1, 3, going), deployment(2, 4, 3, 3, going)];
		expect(await recipe('get deployment web -o', [...early, deployment(2, 3, 3, 3, going)])).toEqual({
			code: 0,
			polls: 4,
		});
		expect(await recipe('get deployment web -o', [...early, deployment(2, 4, 1, 3, stuck)])).toEqual({
			code: 3,
			polls: 4,
		});
	});

	test('a health check', async () => {
		const [down, up] = [json({status: 'DOWN'}, 503), json({status: 'UP'})];
		const {code, polls} = await recipe('"UP"', [down, up, down, up]);
		expect(code).toBe(0);
		expect(polls).toBeGreaterThan(4);
	});

	test('a pod that is gone', async () => {
		const pod = json({
			apiVersion: 'v1',
			kind: 'Pod',
			metadata: {name: 'web-1', deletionTimestamp: '2026-01-19T18:51:06Z'},
		});
		expect(await recipe('--ignore-not-found', [pod, pod, answer('')])).toEqual({code: 0, polls: 3});
	});
});
