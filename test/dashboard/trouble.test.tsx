// What the screen and the summary say of trouble.
import {describe, expect, test} from 'vitest';
import {textOf} from '../../source/base/terminal/width.js';
import {summaryLines} from '../../source/print/summary.js';
import {describeTrouble} from '../../source/summary/trouble.js';
import {documentFor, make} from '../helpers/fields.js';
import {condition, container, deployment, event, now, pod} from '../helpers/kubernetes.js';
import {openScreen} from '../helpers/screen.js';
import {reportOf} from '../helpers/view.js';

const {ready, unready, waiting, looping} = container;
const longReason = `no node has room: ${'one lacks memory, '.repeat(4)}and the last is cordoned`;
const incident = {
	items: [
		pod({name: 'agent', app: unready()}),
		pod({name: 'db-0', app: waiting('ErrImagePull', longReason)}),
		pod({name: 'hungry', others: {cache: looping(5, 'OOMKilled')}}),
		pod({name: 'web-1'}),
	],
};

describe('a list in trouble', () => {
	test('has two levels, a tally in the rule, and each reason in its row', async () => {
		const screen = await openScreen([incident], {columns: 120, now});
		await screen.shows(/─ 4 records 2 failing 1 not ready ─/);
		expect(screen.rows().slice(4, 9)).toEqual([
			'name status ready restartCount age why',
			'? ▸ agent Running 0/1 0 60m not ready for 60m',
			expect.stringMatching(/^! ▸ db-0 ErrImagePull 0\/1 0 60m no node has room/),
			'! ▸ hungry CrashLoopBackOff 1/2 5 60m cache was OOMKilled, 9s ago',
			'▸ web-1 Running 1/1 0 60m',
		]);
	});

	test('has each reason under its row on a narrow screen, and all of it first in an open row', async () => {
		const screen = await openScreen([incident], {columns: 64, rows: 30, now});
		await screen.shows(/▸ hungry CrashLoopBackOff 1\/2 5.*\ncache was OOMKilled, 9s ago\n▸ web-1/);
		await screen.press('j j j enter', /▾ db-0 .*\nno node has room[^{]*cordoned\n\{/);
	});

	test('! shows only that, the worst first, and then everything again', async () => {
		const screen = await openScreen([incident], {columns: 120, now});
		const names = () => screen.rows().flatMap(row => /▸ (\S+)/.exec(row)?.[1] ?? []);
		await screen.press('!', 'trouble only');
		expect(names()).toEqual(['db-0', 'hungry', 'agent']);
		await screen.press('!', 'web-1');
		expect(names()).toEqual(['agent', 'db-0', 'hungry', 'web-1']);
	});

	test('keeps its tally when it is scrolled', async () => {
		const screen = await openScreen([make(90, n => ({name: `job-${n}`, state: n === 0 ? 'failed' : 'done'}))]);
		await screen.press('G', 'job-89');
		expect(screen.rows()[1]).toContain('90 records 1 failing');
	});

	test.each([[[]], [['state']]])('counts truly from poll to poll while %j is ignored', async ignore => {
		const jobs = (failing, tick) =>
			make(250, n => ({name: `job-${n}`, state: n < failing ? 'failed' : 'done', tick: n === 9 ? tick : 0}));
		const screen = await openScreen([jobs(30, 0)], {rules: {ignore}});
		await screen.shows('30 failing');
		await screen.poll(jobs(33, 1), '33 failing');
		await screen.poll(jobs(2, 2), '250 records 2 failing');
	});

	test('gets its mark when the time to start is over, with no new poll', async () => {
		const created_at = new Date(Date.now() - 29_000).toISOString();
		const screen = await openScreen([make(4, n => ({name: `vm-${n}`, ready: n > 0, created_at}))]);
		await screen.shows(/1 not ready[^]*\? ▸ vm-0/);
	});

	test('gives a long state its room before a column that is the same in every row', async () => {
		const status = 'UPDATE_ROLLBACK_IN_PROGRESS';
		const stacks = make(4, n => ({
			name: `s-${n}`,
			status: n ? 'OK' : status,
			depth: n,
			lag: n * 2,
			namespace: 'production',
		}));
		const screen = await openScreen([stacks], {columns: 64});
		await screen.shows(status);
		expect(screen.rows().join()).not.toContain('production');
	});
});

test('a text table has the same levels, tally and key', async () => {
	const lines = [
		'NAME     READY   STATUS        RESTARTS     AGE',
		'agent    0/1     Running       0            5m',
		'fresh    0/1     Running       0            5s',
		'hungry   1/2     Running       5 (3s ago)   5m',
		'job      0/1     Completed     0            5m',
		'sim      0/1     OutOfMemory   0            5m',
	];
	const screen = await openScreen([lines], {isText: true});
	await screen.shows('5 rows 2 failing 1 not ready');
	await screen.press('!', 'trouble only');
	expect(
		screen
			.rows()
			.slice(2, 7)
			.map(row => row.split(' ', 2).join(' ')),
	).toEqual(['NAME READY', '! hungry', '! sim', '? agent', '']);
});

describe('a single object', () => {
	test('says in the rule that it is in trouble, with its name, and gives the reason first', async () => {
		const stuck = condition('Progressing', 'False', {reason: 'ProgressDeadlineExceeded', message: 'It has timed out.'});
		const screen = await openScreen([deployment({status: {conditions: [stuck]}})], {columns: 100, now});
		await screen.shows(
			/! Deployment web: ProgressDeadlineExceeded .*\n\{\nDeployment web ProgressDeadlineExceeded ready: 3\/3.*\nIt has timed out\./,
		);
	});

	test('under ! is only the way to what is wrong', async () => {
		const health = {
			status: 'DOWN',
			build: {version: 3},
			parts: {disk: {status: 'UP'}, db: {status: 'DOWN', error: 'refused'}},
		};
		const screen = await openScreen([health]);
		await screen.shows(/! DOWN .*\n\{\ndb: refused/);
		await screen.press('!', 'trouble only');
		expect(screen.rows().join(' ')).toMatch(/"status": "DOWN".*"parts": \{ "db": \{ "status": "DOWN".*"error"/);
		expect(screen.rows().join()).not.toMatch(/disk|build/);
	});
});

test('a short form never makes different values look the same', async () => {
	const screen = await openScreen([make(4, n => ({name: `r-${n}`, state: 'up', score: 1_712_340_000 + n * 1e6}))]);
	await screen.shows(/r-0 up 1\.712G\n▸ r-1 up 1\.713G/);
});

describe('the summary', () => {
	const linesOf = (before, after, columns) =>
		summaryLines(reportOf(before, after), columns).map(({spans}) => textOf(spans));

	test('leads with the trouble and its reason', () => {
		const before = {items: [pod({name: 'a'}), pod({name: 'b'})]};
		const after = {items: [pod({name: 'a', image: 'shop/web:v2'}), pod({name: 'b', app: looping(1, 'OOMKilled')})]};
		expect(linesOf(before, after).slice(0, 2)).toEqual([
			'b  Running -> CrashLoopBackOff (app was OOMKilled), ready: true -> false, restartCount: 0 -> 1',
			'a  image: shop/web:v1 -> shop/web:v2',
		]);
	});

	test('tells what a person changed before the counts that follow', () => {
		const after = deployment({image: 'shop/web:v2', status: {replicas: 4, updatedReplicas: 1}});
		expect(linesOf(deployment(), after)[0]).toMatch(/^web {2}image: shop\/web:v1 -> shop\/web:v2, replicas: 3 -> 4/);
	});

	test('tells a new event by its object, reason and message', () => {
		const events = [event('a', 'Normal', 'Pulled', 'Pulled it'), event('b', 'Warning', 'BackOff', 'It keeps failing')];
		expect(linesOf({items: events.slice(0, 1)}, {items: events})).toEqual([
			'+ pod/b (BackOff)  Warning: It keeps failing',
		]);
	});

	test('tells a new alert by its message', () => {
		const alert = name => ({
			labels: {alertname: name, severity: 'critical'},
			state: 'firing',
			annotations: {summary: `${name} is full`},
		});
		expect(linesOf([alert('Disk')], [alert('Disk'), alert('Queue')])[0]).toMatch(
			/^\+ Queue {2}firing, .*Queue is full/,
		);
	});

	test('tells a condition that turned while the row stayed the same', () => {
		const withGate = status => pod({app: ready(), status: {conditions: [condition('Balanced', status)]}});
		expect(linesOf(withGate('True'), withGate('False'))).toEqual(['web  Balanced: True -> False']);
	});

	test('tells the fall of a number that is only named like a revision', () => {
		const plants = output => make(4, n => ({name: `p${n}`, power_generation: n ? 100 + n + output : output}));
		expect(linesOf(plants(501), plants(0)).join()).toContain('501 -> 0');
	});

	test('fills a line before it counts what is left', () => {
		const record = n => [{name: 'a', state: `s${n}`, note: `${'long '.repeat(9)}${n}`, size: n}, {name: 'b'}];
		const [line] = linesOf(record(1), record(2), 50);
		expect(line.length).toBeGreaterThan(35);
	});

	test('of a first document names what is in trouble', () => {
		expect(describeTrouble(documentFor(incident), false, now, 10).map(textOf)).toEqual([
			'2 failing, 1 not ready',
			`! db-0  ErrImagePull (${longReason})`,
			'! hungry  CrashLoopBackOff (cache was OOMKilled, 9s ago)',
			'? agent  not ready for 60m',
		]);
	});
});
