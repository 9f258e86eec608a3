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
	test.each(['.p > 100', '100 <= .p', '[.p] | any(. >= 100)'])('%s refuses a string', async filter => {
		expect(await once(filter, {p: '20.1'})).toMatchObject({code: 2, stderr: expect.stringContaining('with quantity')});
	});

	test.each([
		['.a > .b', {a: 'b', b: 'a'}],
		['.a > 1 and .a <= 2', {a: 2}],
		['[(.a, 3) > (1, 2)] == [true, true, false, true]', {a: 2}],
		['(."Use%" | quantity) > 90', {'Use%': '95%'}],
		['any(.[]; .ms > 50)', [{ms: 'timeout'}, {ms: 120}]],
		['any(.use | quantity > 90)', [{}, {use: '97%'}]],
		['.s', {s: 'a\u2028null\u2028b\rfalse'}],
	])('%s is met by %j', async (filter, value) => {
		expect(await once(filter, value)).toMatchObject({code: 0, stderr: ''});
	});

	test.each(['timeout', '', '-'])('passes over %j where jq finds it not below a number, and warns once', async ms => {
		const {code, stderr} = await play(
			[[{ms}], [{ms}, {ms: 60}], [{ms}, {ms: 12}]],
			['-DI', '--until', 'any(.[]; .ms < 50)'],
		);
		expect([code, linesOf(stderr)]).toEqual([0, [expect.stringContaining('orders a string and a number')]]);
	});

	test.each([
		['all(.items[]; .ok)', {items: []}, 'a list was empty, and all of nothing is true. Last seen: .items = [].'],
		['.items | all', {items: []}, 'a list was empty'],
		['.errors < 5', {}, 'missing or NaN, which jq puts below every number. Last seen: .errors is missing.'],
		['5 >= .errors', {errors: null}, 'missing or NaN'],
		['.errors | nan < 5', {errors: 1}, 'missing or NaN'],
		['.ready', {ready: 'False'}, 'it gave "False"'],
		['map(select(.ok))', [{ok: false}], 'it gave []'],
	])('%s is still met by %j, and stderr says what was odd', async (filter, value, doubt) => {
		expect(await once(filter, value)).toMatchObject({code: 0, stderr: expect.stringContaining(doubt)});
	});

	test.each([
		['true', ['sh', '-c', 'echo down; exit 2'], 'the command is failing (exit 2)'],
		['.', ['echo', 'False'], 'it is always true'],
	])('%s is still met by the text of %j, and stderr says what was odd', async (filter, command, doubt) => {
		expect(await run(['--once', '--until', filter, ...command])).toMatchObject({
			code: 0,
			stderr: expect.stringContaining(doubt),
		});
	});

	test.each([
		['. != "Pending"', `--until 'any(test("Pending")) | not'`],
		['. == "Pending" | not', `--until 'any(test("Pending")) | not'`],
		['. > 5', `--until 'any(test("Ready"))'`],
		['test("Done")', `--until 'any(test("Done"))'`],
		['.[] | test("Done")', `--until 'any(test("Done"))'`],
	])('%s is not met by text, and gives the line to type', async (filter, line) => {
		const {code, stderr} = await run(['--once', '--until', filter, 'printf', 'Pending\\nDone\\n']);
		expect([code, stderr]).toEqual([2, expect.stringContaining(line)]);
	});

	test.each(['any(. == "Done")', '.[1] != "Pending"', '. == ["Pending", "Done"]', 'any(..; . == "Done")'])(
		'%s is met by text',
		async filter => {
			expect(await run(['--once', '-I', '--until', filter, 'printf', 'Pending\\nDone\\n'])).toMatchObject({
				code: 0,
				stderr: '',
			});
		},
	);

	test.each([
		['--until', 'and', '(.a > 0) and .b'],
		['--fail-if', 'or', '(.a > 0) or .b'],
	])('warns that only the last %s counts, and shows %s', async (option, _, joined) => {
		const {stderr} = await run(['--once', option, '.a > 0', option, '.b', 'echo', '{}']);
		expect(stderr).toContain(`only the last ${option} counts. To check each, type: ${option} '${joined}'`);
	});

	test('is alone in refusing: --jq orders as jq does', async () => {
		expect((await run(['--once', '--jq', '.p > 100', 'file', '-'], {input: '{"p":"2"}'})).stdout).toBe('true\n');
	});

	test('on the time is checked again though the document is the same', async () => {
		const {url, requests} = await serve(answer('{}'));
		const filter = `now > ${Date.now() / 1000 + 4}`;
		expect((await run(['-n', '0.2', '--until', filter, '--deadline', '60', 'url', url])).code).toBe(0);
		expect(requests.length).toBeGreaterThan(0);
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
		[{failed: 1}, 3, '--fail-if .failed is true. Last seen: .failed = 1.'],
		[{failed: 1, done: 1}, 3, '--fail-if .failed is true. Last seen: .failed = 1.'],
		[{done: 1}, 0, 'done: --until .done is true'],
	])('ends the wait at %j with status %d', async (last, code, reason) => {
		const result = await play([{}, {sh: 'exit 1'}, last], gate);
		expect([result.code, linesOf(result.stderr).at(-1)]).toEqual([code, `jsonwatch: ${reason}`]);
	});

	const statusOf = async (filter, value, ...options) =>
		(
			await run(['--once', '--until', '.done', '--fail-if', filter, ...options, 'file', '-'], {
				input: JSON.stringify({done: true, ...value}),
			})
		).code;

	test.each([
		// It cannot be worked out.
		['.rate > 5', {rate: '12%'}, 2],
		['.rate | quantity > 5', {rate: 'many'}, 2],
		['.errors[]', {errors: 3}, 2],
		['any(.disks[]; .use | quantity > 90)', {disks: [{}, {use: 'full'}]}, 2],
		// A value is only missing.
		['.errors[]', {}, 0],
		['.error | test("fatal")', {}, 0],
		['.error | startswith("fatal")', {}, 0],
		['.error | ascii_downcase == "fatal"', {}, 0],
		['.failed / .total > 0.1', {total: 5}, 0],
		['.rate > 5', {rate: ''}, 0],
		['any(.disks[]; .use | quantity > 90)', {disks: [{}, {use: '-'}, {use: '7%'}]}, 0],
		['.disks | map(.free | quantity) | min < 10', {disks: [{}]}, 0],
		// A missing value hides no failure.
		['any(.disks[]; .use | quantity > 90)', {disks: [{}, {use: '97%'}]}, 3],
		['.disks | map(.use | quantity) | max > 90', {disks: [{}, {use: '97%'}]}, 3],
		['[.pods[] | select(.reason | test("Err"))] != []', {pods: [{}, {reason: 'ErrImagePull'}]}, 3],
	])('%s on %j gives status %d', async (filter, value, code) => {
		expect(await statusOf(filter, value)).toBe(code);
	});

	test('that runs out of time lets no poll succeed', async () => {
		expect(await statusOf('last(repeat(1)) == 2', {}, '--timeout', '0.5')).toBe(2);
	});

	test('that cannot be worked out is no success without --until either', async () => {
		const {code, stderr} = await run(['--once', '--fail-if', '.rate > 5', 'echo', '{"rate":"12%"}']);
		expect([code, linesOf(stderr).at(-1)]).toEqual([
			2,
			'jsonwatch: --fail-if .rate > 5 could not be checked after one poll. Last seen: .rate = "12%".',
		]);
	});

	test('is checked before anything runs', async () => {
		expect(await run(['--fail-if', '.a | quantity | nope', 'cmd', 'true'])).toMatchObject({
			code: 2,
			stderr: expect.stringMatching(/--fail-if has a wrong filter: nope\/0 is not defined at column 17/),
		});
	});
});

describe('an empty poll', () => {
	const statusOf = async (filter, ...options) =>
		(await run(['--once', '--until', filter, ...options, 'cmd', 'true'])).code;

	test.each(['.queue < 5', '.state != "pending"', '.busy | not', '. < 5', '.[0] == null', '.n as $n | $n < 5'])(
		'does not meet %s',
		async filter => expect(await statusOf(filter, '--allow-empty')).toBe(2),
	);

	test.each(['. == null', 'not', 'length == 0', '. == null or .queue < 5', '.done or . == null', 'isempty(values)'])(
		'meets %s',
		async filter => expect(await statusOf(filter, '--allow-empty')).toBe(0),
	);

	test.each([
		['all(.[]; .STATUS == "Running")', 2],
		['map(select(.STATUS != "Running")) | length == 0', 2],
		['length == 0', 0],
	])('before any table gives %s the status %d', async (filter, code) => {
		expect(await statusOf(filter, '--input', 'table')).toBe(code);
	});

	test('after a table is a table with no rows', async () => {
		const args = ['-DI', '--input', 'table', '--until', 'all(.STATUS != "Terminating")'];
		expect((await play(['', 'NAME  STATUS\nweb   Terminating\n', ''], args)).code).toBe(0);
	});
});

describe("a wait's last line", () => {
	const pod = (name, phase, ready) => ({
		kind: 'Pod',
		metadata: {name},
		status: {
			phase,
			conditions: [
				{type: 'Initialized', status: 'True'},
				{type: 'Ready', status: ready},
			],
		},
	});
	const pods = {items: [pod('web-1', 'Running', 'True'), pod('db-0', 'Pending', 'False')]};

	test.each([
		[
			'.state == "up" and .load.now < 3',
			{state: 'down', load: {now: 7}, other: 1},
			'Last seen: .state = "down", .load.now = 7.',
		],
		['.state as $s | $s == "up"', {state: 'down', other: 1}, 'Last seen: .state = "down".'],
		['. == 3', 2, 'Last seen: . = 2.'],
		['.items | length > 2', pods, 'Last seen: .items has 2 elements.'],
		['.token == "x"', {token: 'hunter2'}, 'Last seen: .token = "***".'],
		[
			'all(.items[]; .status.phase == "Running")',
			pods,
			'Still waiting for 1 of 2 in .items: db-0 (status.phase = "Pending").',
		],
		[
			'.items | all(any(.status.conditions[]; .type == "Ready" and .status == "True"))',
			pods,
			'Still waiting for 1 of 2 in .items: db-0 (status.conditions: type = "Ready", status = "False").',
		],
		[
			'.parts[].up',
			{parts: {db: {up: true}, cache: {up: false}}},
			'Still waiting for 1 of 2 in .parts: cache (up = false).',
		],
		[
			'any(.[]; . > 9)',
			[1, 2, 3, 4, 5, 6, 7],
			'Not true of 7 of 7: [0] (1), [1] (2), [2] (3), [3] (4), [4] (5) and 2 more.',
		],
	])('for %s says what it saw', async (filter, value, lastSeen) => {
		expect((await once(filter, value)).stderr).toContain(`was not true after one poll. ${lastSeen}\n`);
	});

	test('at the deadline says what it saw, and that the last poll failed', async () => {
		const queue = queueOf([{queue: 50}, {sh: 'echo gone >&2; exit 1'}]);
		const {code, stderr} = await run(['-n0', '--until', '.queue < 5', '--deadline', '3', ...queue.command], queue);
		expect([code, linesOf(stderr).at(-1)]).toEqual([
			124,
			'jsonwatch: the deadline of 3s has passed. Last seen: .queue = 50. The last poll failed: exit status 1: gone',
		]);
	});

	test('at the deadline names each job that was still waiting', async () => {
		const job = (name, n) => `name: ${name}\ncommand: echo ${n}\nuntil: . == 1\n`;
		const folder = scratch({'jobs.yaml': `${job('met', 1)}---\n${job('late', 2)}`});
		const {code, stderr} = await run(['run', 'jobs.yaml', '--state-dir', 'state', '--deadline', '4'], folder);
		expect([code, linesOf(stderr).at(-1)]).toEqual([
			124,
			'jsonwatch: the deadline of 4s has passed. late: Last seen: . = 2.',
		]);
	});
});

describe('--hold', () => {
	const gate = ['--until', '.ready', '--hold', '1'];
	const events = (text, isEnded) => (_, response) => {
		response.writeHead(200, {'content-type': 'text/event-stream'}).write(text);
		if (isEnded) response.end();
	};

	test('does not count time without a connection', async () => {
		const {url, requests} = await serve(
			inTurn(events('retry: 2000\ndata: {"ready":true}\n\n', true), events('data: {"ready":false}\n\n')),
		);
		const program = start(['-DI', ...gate, 'url', url]);
		await program.prints('.ready: true -> false');
		expect([requests.length, (await program.stop()).code]).toEqual([2, 143]);
	});

	test('is met by a server that ends each connection after its event', async () => {
		const {url} = await serve(events('retry: 300\ndata: {"ready":true}\n\n', true));
		expect((await run([...gate, 'url', url])).code).toBe(0);
	});

	test('reads what came during a suspend before it ends', async () => {
		const program = start(['-D', ...gate, 'file', '-']);
		program.child.stdin.write('{"ready":true}\n');
		await program.prints('ready');
		program.child.kill('SIGSTOP');
		// A second watch is the clock: when its hold is over, so is that of the first.
		await run(['-n', '0.1', '--until', 'true', '--hold', '1.2', 'echo', '1']);
		program.child.stdin.write('{"ready":false}\n');
		program.child.kill('SIGCONT');
		await program.prints('.ready: true -> false');
		expect((await program.stop()).code).toBe(143);
	});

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
			kubectl: `#!${process.execPath}\nfetch('${url}').then(async reply => {process.exitCode = Number(!reply.ok); process.stdout.write(await reply.text())})`,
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
		const ready = deployment(2, 3, 3, 3, going);
		const {code, polls} = await recipe('get deployment web -o', [...early, ready]);
		expect([code, polls > 4]).toEqual([0, true]);
		const crashed = deployment(2, 3, 3, 0, stuck);
		expect(await recipe('get deployment web -o', [...early, ready, crashed])).toEqual({code: 3, polls: 5});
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

	test('every pod', async () => {
		const pod = status => ({metadata: {name: 'web-1'}, status: {conditions: [condition('Ready', status)]}});
		const lists = [[], [{metadata: {name: 'web-1'}, status: {}}], [pod('False')], [pod('True')]];
		expect(
			await recipe(
				'get pods -l',
				lists.map(items => json({items})),
			),
		).toEqual({code: 0, polls: 4});
	});

	test('a line of text', async () => {
		const logs = ['', 'starting\n', 'starting\nListening on :80\n'];
		expect(
			await recipe(
				'kubectl logs',
				logs.map(text => answer(text)),
			),
		).toEqual({code: 0, polls: 3});
	});

	test('a command that succeeds', async () => {
		expect(await recipe('--until true', [answer('no', 503), answer('no', 503), answer('')])).toEqual({
			code: 0,
			polls: 3,
		});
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
