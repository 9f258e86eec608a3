import {describe, expect, test} from 'vitest';
import {Timeline} from '../../source/dashboard/store/timeline.js';
import {container, pod} from '../helpers/kubernetes.js';
import {openScreen} from '../helpers/screen.js';

const now = Date.parse('2031-04-05T12:00:00');
const make = (length, shape) => Array.from({length}, (_, index) => shape(index));
const rowWith = (screen, text) => screen.rows().find(row => row.includes(text));

/** Ten seconds apart. It is paid in version 3, and shipped in version 7. */
const orders = (length, more = {}) =>
	make(length, at => ({
		status: at < 2 ? 'pending' : at < 6 ? 'paid' : 'shipped',
		note: at < 4 ? 'none' : 'fragile',
		updated_at: new Date(now + (at - length) * 10_000).toISOString(),
		...more,
	}));
const openOrder = (length, options) => openScreen(orders(length), {now, step: 10_000, ...options});

describe('marks', () => {
	test('stay with their age while only a clock changes, and the clock is not counted', async () => {
		const screen = await openOrder(10);
		expect(screen.rows().slice(3, 6)).toEqual([
			'~ "status": "shipped", ← "paid" 30s ago',
			'~ "note": "fragile", ← "none" 50s ago',
			expect.stringMatching(/^· "updated_at": "[^"]+"$/),
		]);
		expect(rowWith(screen, 'Changes')).toMatch(/^─ Changes 3 ─+ 9 routine ─$/);
	});

	test('go after ten minutes, but for the newest', async () => {
		const screen = await openOrder(70);
		expect(screen.rows().slice(3, 5)).toEqual(['~ "status": "shipped", ← "paid" 10m ago', '"note": "fragile",']);
	});

	test('stay on a row and on a status that is worked out', async () => {
		const pods = (app, version) => ({
			kind: 'List',
			items: ['a', 'b', 'c'].map(name =>
				pod({name, app: name === 'b' ? app : undefined, metadata: {resourceVersion: `${version}`}}),
			),
		});
		const done = container.ended(0, 'Completed');
		const screen = await openScreen([pods(undefined, 1), pods(done, 2), pods(done, 3)], {now, step: 20_000});
		expect(rowWith(screen, '▸ b')).toMatch(/^~ \? ▸ b Completed .* 20s ago$/);
		expect(rowWith(screen, '▸ a')).toMatch(/^· ▸ a Running [^~]*$/);
	});

	test('stay on a row whose number only seemed to be news', async () => {
		const jobs = poll =>
			make(4, id => ({
				name: `job-${id}`,
				state: id === 0 && poll > 0 ? 'running' : 'queued',
				sent: id === 0 ? 100 + poll : 0,
			}));
		expect(rowWith(await openScreen(make(5, jobs), {now}), '▸ job-0')).toMatch(/^~ /);
	});

	test('on an uptime have one note', async () => {
		const screen = await openScreen(
			make(5, at => ({uptime_seconds: 9200 + at})),
			{now},
		);
		expect(rowWith(screen, '"uptime')).toBe('· "uptime_seconds": 9204 2h33m');
	});

	test('stay on a row of text, wherever it has moved', async () => {
		const rows = (age, ...names) => ['NAME   STATUS    AGE', ...names.map(name => `${name}   ${age}s`)];
		const versions = [rows(1, 'web    Pending', 'db     Running'), rows(2, 'web    Running', 'db     Running')];
		versions.push(rows(3, 'api    Running', 'web    Running', 'db     Running'));
		const screen = await openScreen(versions, {now, step: 20_000, isText: true});
		expect(screen.rows().slice(3, 6)).toEqual(['+ api Running 3s', '~ web Running 3s 20s ago', '· db Running 3s']);
	});

	test('never land on another element that has slid to the same index', async () => {
		const screen = await openScreen(
			[{tags: ['a', 'b', 'c']}, {tags: ['a', 'x', 'c']}, {tags: ['new', 'a', 'x', 'c']}],
			{now, step: 20_000},
		);
		expect(rowWith(screen, '"a"')).toBe('"a",');
	});

	test('off screen are counted without clocks', async () => {
		const hosts = (poll, state) =>
			Object.fromEntries(make(60, id => [`key${id}`, id === 59 ? state : `Up ${poll} minutes`]));
		const screen = await openScreen([hosts(1, 'a'), hosts(2, 'b')], {now});
		await screen.press('g', '↓1 change ');
	});
});

describe('a folded object', () => {
	const part = name => Object.fromEntries(make(4, at => [`${name}${at}`, at]));
	const weather = temp => ({
		coord: part('c'),
		wind: part('w'),
		sys: part('s'),
		main: {temp, ...part('m')},
		rest: part('r'),
	});

	test('is opened before those that never change', async () => {
		const screen = await openScreen(
			make(5, at => weather(20 + at / 10)),
			{now},
		);
		expect(rowWith(screen, '"temp"')).toMatch(/^· "temp": 20.4, ← 20.3/);
	});

	test('shows the changed value if it has no room to open', async () => {
		const screen = await openScreen([weather(20), weather(25)], {now});
		await screen.press('C', '~ "main": {…}, temp: 25 ← 20');
	});
});

describe('the timeline', () => {
	test('shows how much changed when, trouble and outages, in the rule', async () => {
		const versions = make(12, at => ({
			state: at < 8 ? 'up' : 'failed',
			...Object.fromEntries(make(9, id => [`k${id}`, at > 2])),
			updated_at: 1_900_000_000 + at,
		}));
		const screen = await openScreen(versions, {now, step: 60_000});
		expect(screen.rows()[1]).toMatch(/ 11:49 ▁+█▁+!▁+ now version 12\/12 ─$/);
		await screen.press('[', /11:49 ▁+█▁+◆▁+ now version 9\/12/);
	});

	test('goes to the change under a click', async () => {
		const screen = await openOrder(30);
		const column = screen.frame().split('\n')[0].search(/[▃-█]/);
		screen.type(`\u001B[<0;${column + 1};1M`);
		await screen.shows('version 3/30');
	});

	test('keeps its sums when old versions are forgotten', () => {
		const timeline = new Timeline();
		for (let version = 1; version <= 3000; version++)
			timeline.add(version, version * 1000, version % 1000 === 500 ? 2 : 0);
		timeline.forgetBefore(1200);
		expect([timeline.start, timeline.versionAt(0), timeline.period(0, Infinity).changes]).toEqual([1_200_000, 1200, 4]);
		expect([2600, 2500, 1500].map(version => timeline.nextChange(version, -1))).toEqual([2500, 1500, undefined]);
	});
});

describe('keys', () => {
	test('[ and ] step between real changes, and < and > between versions', async () => {
		const screen = await openOrder(30);
		for (const [key, version] of [
			['[', 7],
			['[', 5],
			['<', 4],
			['[', 3],
			['[', 1],
			[']', 3],
			['>', 4],
			[']', 5],
			[']', 7],
			[']', 30],
		])
			await screen.press(key, `version ${version}/30`);
	});

	test('[ steps between versions where nothing real has changed', async () => {
		const screen = await openScreen(
			make(9, at => ({load: 50 + at})),
			{now},
		);
		await screen.press('[', 'version 8/9');
		expect(rowWith(screen, '"load"')).toMatch(/^· "load": 57/);
	});

	test.each([
		['2m', 'version 18/30'],
		['11:56:10', 'version 7/30'],
		['3d', 'version 1/30'],
		['soon', 'Expected a time such as 5m'],
	])('@ %s', async (text, shown) => {
		const screen = await openOrder(30);
		await screen.press(`@ ${text} enter`, shown);
	});

	test('a search of the log finds a time', async () => {
		const screen = await openScreen(
			make(30, at => ({load: 50 + at})),
			{now, step: 10_000},
		);
		await screen.press('tab / 11:55:30 enter', /every change/);
		expect(screen.frame()).toMatch(/›11:55:30 /);
	});

	test('v gives the past values of a field, and of all in an object', async () => {
		const screen = await openOrder(10);
		await screen.press('j v', '"shipped" for 30s so far');
		expect(screen.rows().slice(2, 5)).toEqual([
			'11:58:30 "pending" at least 20s',
			'11:58:50 "paid" lasted 40s',
			'11:59:30 "shipped" for 30s so far',
		]);
		await screen.press('v k v', 'note: "fragile" for 50s so far');
	});
});

test('the log keeps the most urgent lines of a version in view', async () => {
	const hosts = poll =>
		make(30, id => ({
			name: `host-${id}`,
			zone: poll && id < 9 ? `zone-${'abcdefghi'[id]}` : 'home',
			state: poll && id === 20 ? 'failed' : 'up',
		}));
	const screen = await openScreen([hosts(0), hosts(1)], {now});
	expect(screen.rows().join('\n')).toMatch(
		/Changes 10 .*\n\S+ host-20 state: up -> failed\n(.*\n){4}\S+ and 5 more lines: press tab/,
	);
});

describe('a failed poll', () => {
	const health = status => ({status, components: {db: {status}}});

	test('shows a body of the same kind, marked against the last good one, until the next good poll', async () => {
		const screen = await openScreen([health('UP')], {now});
		await screen.fail('HTTP 503', health('DOWN'));
		await screen.shows('~ "status": "DOWN", ← "UP" !');
		expect(screen.rows().join()).toMatch(/×.* failed reply ─/);
		await screen.recover();
		await screen.poll(health('UP'), '"status": "UP",\n');
	});

	test.each([[{message: 'bad gateway'}], [undefined]])('keeps the last good document if the body is %j', async body => {
		const screen = await openScreen([health('UP')], {now});
		await screen.fail('HTTP 502', body);
		await screen.shows('! HTTP 502');
		expect(rowWith(screen, '"status"')).toBe('"status": "UP",');
	});
});
