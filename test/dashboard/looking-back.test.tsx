// What someone finds who has looked away during an incident.
import {describe, expect, test} from 'vitest';
import {textOf} from '../../source/base/terminal/width.js';
import {describeRoutine} from '../../source/dashboard/panes/log-wording.js';
import {make} from '../helpers/fields.js';
import {pod} from '../helpers/kubernetes.js';
import {openScreen} from '../helpers/screen.js';
import {linesOfLog} from '../helpers/view.js';

const now = new Date(2026, 2, 1, 12).getTime();
const services = (count, states = {}) =>
	make(count, at => ({name: `svc-${at + 100}`, state: states[at] ?? 'running', region: `zone-${at % 3}`}));

describe('an outage', () => {
	async function afterOutage(versions, later) {
		const screen = await openScreen(versions, {now, step: 10_000});
		await screen.fail('connection refused');
		await screen.recover(12_000);
		await screen.poll(later, new RegExp(`version ${versions.length + 1}/[^]*recovered after 12s`));
		return screen;
	}

	test('is in the story of a value that it did not change', async () => {
		const screen = await afterOutage([{status: 'ok', n: 1}], {status: 'ok', n: 2});
		await screen.press('g j v', /12:00:00 "ok" for \S+ so far\n12:00:10 polls failed lasted 12s/);
	});

	test("stands between a value's changes", async () => {
		const screen = await afterOutage([{state: 'new'}, {state: 'paid'}], {state: 'sent'});
		await screen.press('g j v', /"paid" lasted 32s\n12:00:10 polls failed lasted 12s\n12:00:32 "sent"/);
	});

	test("is in a record's story", async () => {
		const screen = await afterOutage([services(30)], services(30, {0: 'stopped'}));
		await screen.press('g j v', /first seen: running.*\n.*polls failed lasted 12s\n.*running -> stopped/);
	});

	test('is not in the story of a record that came after it', async () => {
		const screen = await afterOutage([services(30)], [{name: 'late', state: 'running', region: 'x'}, ...services(30)]);
		await screen.press('g j v', /\+ running/);
		expect(screen.frame()).not.toContain('polls failed');
	});

	test('brings what a failed reply says is wrong into view', async () => {
		const reply = (status, tail) => ({status, ...Object.fromEntries(make(40, at => [`key${at}`, at])), tail});
		const screen = await openScreen([reply('UP', 'a'), reply('UP', 'b')], {now});
		await screen.shows('"tail": "b"');
		await screen.fail('HTTP 503', reply('DOWN', 'b'));
		await screen.shows('"status": "DOWN", ← "UP"');
	});
});

describe('new trouble among old', () => {
	test('comes first under !', async () => {
		const before = services(30, {1: 'failed', 2: 'failed'});
		const screen = await openScreen([before, [...before, {name: 'web', state: 'failed', region: 'x'}]], {now});
		await screen.press('!', /▸ web failed.*\n.*svc-101 failed.*\n.*svc-102 failed/);
	});

	test('comes first in a text too', async () => {
		const table = names => ['NAME    STATUS   AGE', ...names.map(name => `${name.padEnd(8)}Error    5d`)];
		const screen = await openScreen([table(['a', 'b', 'c', 'd']), table(['a', 'b', 'c', 'd', 'web'])], {
			now,
			isText: true,
		});
		await screen.press('!', /NAME STATUS AGE\n. web Error.*\n! a Error/);
	});

	test('stays in view while old trouble only repeats', async () => {
		const versions = ['running', 'failed', 'running', 'failed', 'running'].map(state => services(80, {1: state}));
		const screen = await openScreen(versions, {now});
		await screen.poll(services(80, {70: 'failed'}), '▸ svc-170 failed');
		await screen.poll(services(80, {1: 'failed', 70: 'failed'}), 'version 7/7');
		expect(screen.rows().join('\n')).toContain('▸ svc-170 failed');
	});

	test('that repeats is followed if no trouble is in view', async () => {
		const versions = ['running', 'failed', 'running', 'failed', 'running'].map(state => services(80, {1: state}));
		const screen = await openScreen(versions, {now});
		await screen.poll(services(80, {70: 'done'}), '▸ svc-170 done');
		await screen.poll(services(80, {1: 'failed', 70: 'done'}), '▸ svc-101 failed');
	});
});

test('a comparison says since when it is on, however full the line above the document is', async () => {
	const states = {1: 'failed', 2: 'degraded'};
	const versions = [services(80, states), services(80, {...states, 40: 'done'}), services(80, {...states, 70: 'done'})];
	const screen = await openScreen(versions, {now, columns: 64});
	await screen.press('{', 'version 1/3');
	await screen.press('b }', /2 failing.*base 11:59:58 .*version 3\/3/);
});

test("the age of a change does not take the place of a row's own age", async () => {
	const started = new Date(now - 540_000).toISOString();
	const rows = states => services(30, states).map(({name, state}) => ({name, state, started_at: started}));
	const screen = await openScreen([rows(), rows({1: 'done'}), rows({1: 'done', 2: 'done'})], {
		now,
		step: 20_000,
		columns: 40,
	});
	await screen.shows(/svc-101 done 9m ago\n/);
});

test('escape leaves the list of every change', async () => {
	const screen = await openScreen([services(30), services(30, {1: 'done'})], {now});
	await screen.press('L', '[name=svc-101].state');
	await screen.press('escape', 'svc-101 state: running -> done');
});

test("a pod's details are only named, on one line", async () => {
	const running = pod({name: 'web'});
	const crashed = structuredClone(running);
	Object.assign(crashed.status.containerStatuses[0], {
		ready: false,
		started: false,
		state: {terminated: {reason: 'Error', exitCode: 1}},
	});
	const {session} = await openScreen([{items: [running, pod({name: 'db'})]}, {items: [crashed, pod({name: 'db'})]}], {
		now,
	});
	const {routineFields} = session.store.log.lists;
	expect(textOf(describeRoutine(routineFields, {columns: 200}))).toMatch(/^· details: \w+(, \w+)+$/);
	expect(linesOfLog(session.store)[0]).toContain('Running -> Error');
});
