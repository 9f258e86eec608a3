import {describe, expect, test} from 'vitest';
import {scratch} from '../helpers/files.js';
import {play} from '../helpers/program.js';
import {keys, openDashboard, openTerminal} from '../helpers/terminal.js';

const pod = (index, {phase = 'Running', restarts = 0, sent = 0} = {}) => ({
	metadata: {name: `pod-${index}`},
	spec: {node: `node-${index % 3}`},
	status: {phase, restarts, sent},
});
const pods = (count, changed = {}, all = {}) => ({
	kind: 'Batch',
	items: Array.from({length: count}, (_, index) => pod(index, {...all, ...changed[index]})),
});
const heading = dashboard => dashboard.lines().find(line => /^ +name +phase/.test(line));
const names = dashboard => [...dashboard.text().matchAll(/▸ (pod-\d+)/g)].map(([, name]) => name);

describe('rows', () => {
	test('a large document opens as rows, and enter opens one in place', async () => {
		const dashboard = await openDashboard(pods(6));
		expect(dashboard.text()).toMatch(/"items": \[ {2}6 records\n +name +phase[^\n]*node[^\n]*\n +▸ pod-0 +Running/);
		await dashboard.press('jjj\r', /▾ pod-0[^]*"node": "node-0"/);
		await dashboard.press('\r', '▸ pod-0');
		dashboard.type('t');
		await dashboard.lacks(/name +phase/);
	});

	test('--expand opens it whole', async () => {
		expect((await openDashboard(pods(6), ['--expand'])).text()).toContain('"name": "pod-0"');
	});

	test('columns stay as they are from poll to poll, and the heading stays in view', async () => {
		const dashboard = await openDashboard(pods(60));
		const first = heading(dashboard);
		await dashboard.change(pods(60, {1: {phase: 'Terminated'}}));
		expect(heading(dashboard)).toBe(first);
		await dashboard.press('G', '▸ pod-59');
		expect(heading(dashboard)).toBe(first);
	});

	test('--columns and --sort choose, & narrows, and the choices are printed on exit', async () => {
		const dashboard = await openDashboard(pods(12, {4: {restarts: 2}, 11: {restarts: 10}}), [
			'--columns=name,restarts',
			'--sort=-restarts',
		]);
		expect(dashboard.text()).toMatch(/name +restarts↓\n/);
		expect(names(dashboard).slice(0, 3)).toEqual(['pod-11', 'pod-4', 'pod-0']);
		await dashboard.press('&pod-1\r', '&pod-1 ');
		expect(names(dashboard)).toEqual(['pod-11', 'pod-1', 'pod-10']);
		await dashboard.press(':.items\r', '.items | .');
		dashboard.type('q');
		await dashboard.exited;
		expect(dashboard.text()).toMatch(/--jq '?\.items/);
	});

	test('replay has rows too', async () => {
		const folder = scratch();
		await play([pods(8), pods(8, {2: {phase: 'Failed'}})], ['--record', 'rec'], {folder});
		const replay = openTerminal(['replay', 'rec'], folder);
		await replay.shows(/~ +! ▸ pod-2 +Failed/);
		await replay.press('[', /▸ pod-2 +Running/);
	});
});

describe('following', () => {
	test('goes to a change until the user moves, and again after f', async () => {
		const dashboard = await openDashboard(pods(90));
		await dashboard.change(pods(90, {70: {phase: 'Failed'}}));
		await dashboard.shows(/pod-70 +Failed/);
		await dashboard.press('k', 'f follows');
		const shown = names(dashboard);
		await dashboard.change(pods(90, {70: {phase: 'Failed'}, 30: {phase: 'Pending'}}));
		expect(names(dashboard)).toContain('pod-69');
		expect(shown).toEqual(expect.arrayContaining(names(dashboard)));
		await dashboard.press('f', /▸ pod-30 +Pending/);
	});

	test('counters in every row neither move the pane nor hide an event', async () => {
		const dashboard = await openDashboard(pods(90));
		for (const sent of [1, 2]) await dashboard.change(pods(90, {}, {sent}));
		for (const sent of [3, 4, 5, 6, 7, 8]) {
			await dashboard.change(pods(90, {70: {phase: 'Failed'}}, {sent}));
			await dashboard.shows(sent === 3 ? /· +▸ pod-69[^\n]*\n~. +! ▸ pod-70 +Failed/ : /▸ pod-70 +Failed/);
		}

		expect(dashboard.text()).toMatch(/pod-70 {2}phase: Running -> Failed\n\S+ · sent rose in 90.* ×7/);
		await dashboard.press('L', '.items[name=pod-89].status.sent: 7 -> 8');
	});
});

test('the changed value stands out, what came is green, and what went is struck through', async () => {
	const dashboard = await openDashboard(pods(8));
	await dashboard.change({
		kind: 'Batch',
		items: [...pods(7, {1: {phase: 'Failed'}}).items, pod(80, {phase: 'Pending'})],
	});
	expect(dashboard.text()).toMatch(/\+1 -1 ~1[^]*\n-. +▸ pod-7 [^\n]*\n\+. +▸ pod-80 /);
	expect(['Failed', 'Running', 'pod-1'].map(text => dashboard.cellAt(text).isBgDefault())).toEqual([false, true, true]);
	const [kept, changed, removed, added] = ['pod-0', 'Failed', 'pod-7', 'pod-80'].map(text =>
		dashboard.cellAt(text).getFgColor(),
	);
	expect(new Set([kept, changed, added]).size).toBe(3);
	expect([removed, Boolean(dashboard.cellAt('pod-7').isStrikethrough())]).toEqual([kept, true]);
	await dashboard.press('c', 'changes only');
	expect(names(dashboard)).toEqual(['pod-1', 'pod-7', 'pod-80']);
});

test('a counter shows its rate but none for a reset, and v draws it', async () => {
	const dashboard = await openDashboard({sent: 100});
	for (const sent of [200, 300, 400]) await dashboard.change({sent});
	await dashboard.shows(/"sent": 400 .*\d+(\.\d+)?k?\/s/);
	await dashboard.change({sent: 7});
	expect(dashboard.text()).not.toMatch(/-[\d.]+k?\/s/);
	await dashboard.press('jv', /min 7\b/);
	expect(dashboard.text()).toMatch(/max 400\b/);
});

test('a prompt takes pasted lines, word keys, completion and history', async () => {
	const dashboard = await openDashboard({items: [{quota: 5}]});
	await dashboard.press(':\u001B[200~.items[0]\n| .quota\u001B[201~\r', '›5');
	await dashboard.press(':\u0015.ite\t', ':.items');
	await dashboard.press(' | length\u0017', /:\.items \| ?▏/);
	await dashboard.press(keys.up, /:\.items\[0\].*\.quota/);
	expect(dashboard.hasExited).toBeFalsy();
});
