import {readdirSync} from 'node:fs';
import {describe, expect, test} from 'vitest';
import {scratch} from '../helpers/files.js';
import {play, run} from '../helpers/program.js';
import {answer, inTurn, serve} from '../helpers/server.js';
import {keys, openDashboard, openTerminal} from '../helpers/terminal.js';
import {eventually} from '../helpers/wait.js';

const pod = (name, restarts = 0, phase = 'Running') => ({name, status: {phase, restarts}});
const pods = (...items) => ({items});
const many = pods(...Array.from({length: 40}, (_, index) => pod(`pod-${index}`)));

describe('watching', () => {
	test('marks what changed by sign and by colour, and earlier changes more faintly', async () => {
		const dashboard = await openDashboard({kept: 1, edited: 'a', gone: 1, count: 1});
		await dashboard.change({kept: 1, edited: 'b', count: 3, added: 1});
		expect(dashboard.lines().slice(3, 8)).toEqual([
			'    "kept": 1,',
			'~   "edited": "b",  ← "a"',
			'-   "gone": 1,',
			'~   "count": 3,  ← 1  ▲ +2',
			'+   "added": 1',
		]);
		expect(new Set(['"kept"', '"gone"', '"added"'].map(key => dashboard.cellAt(key).getFgColor())).size).toBe(3);
		expect(['"b"', '"a"'].map(value => dashboard.cellAt(value).isBgDefault())).toEqual([false, true]);
		await dashboard.press('rp', /paused[^]*"edited": "b", {2}← "a"/);
		await dashboard.change({kept: 1, edited: 'b', count: 2, added: 1});
		expect(dashboard.text()).toMatch(/~ {3}"edited": "b", {2}← "a".*\n~ {3}"count": 2, {2}← 3 {2}▼ -1 {2}▁█▅/);
		expect([dashboard.cellAt('"b"').isBgDefault(), Boolean(dashboard.cellAt('"b"').isUnderline())]).toEqual([
			true,
			true,
		]);
	});

	test('has no colour under NO_COLOR', async () => {
		const dashboard = await openDashboard([1], [], {env: {NO_COLOR: '1'}});
		await dashboard.change([2]);
		expect(dashboard.output).not.toMatch(/\u001B\[[\d;]*m/);
	});

	test('p stops the polls, r polls all the same, and + and - change the interval', async () => {
		const {url, requests} = await serve((_, response, index) => response.end(`${index}`));
		const terminal = openTerminal(['-n', '0.2', 'url', `${url.replace('//', '//ann:hush@')}/?token=hush`], {
			columns: 140,
		});
		await terminal.shows(
			/ann:\*\*\*@.*token=\*\*\*.*updated \d\d:\d\d:\d\d {2}HTTP 200 {2}[\d.]+ m?s[^]*Changes [1-9]/,
		);
		await terminal.press('p', 'paused');
		await terminal.press('--+++', 'Every 1s');
		const count = requests.length;
		await terminal.press('r', `›${count} `);
		expect(requests).toHaveLength(count + 1);
		await terminal.press('p', `›${count + 1} `);
		expect(terminal.output).not.toContain('hush');
	});

	test('a failure shows its cause, the age of the document and the wait, and then goes', async () => {
		const {url} = await serve(inTurn(answer('"good"'), answer('', 503, {'retry-after': '600'}), answer('"good"')));
		const terminal = openTerminal(['-n', '0.1', 'url', url]);
		await terminal.shows(/! HTTP 503 Service Unavailable\n {2}Retry in \d+m.* is \d+s old[^]*"good"/);
		await terminal.press('r', 'recovered');
		await terminal.lacks('Retry in');
	});

	test('ignored values are up to date, but dim', async () => {
		const dashboard = await openDashboard({age: 1, n: 1}, ['--ignore', 'age']);
		dashboard.folder.save('data', {age: 2, n: 1});
		await dashboard.press('r', /version 1\/1[^]* {4}"age": 2/);
		expect([dashboard.cellAt('"age"').isDim(), dashboard.cellAt('"n"').isDim()].map(Boolean)).toEqual([true, false]);
	});

	test('text is shown as text, with the changed words marked and its own colours kept', async () => {
		const dashboard = await openDashboard('\u001B[32mDisk\u001B[0m\tUsed\nsda 10% /\n', ['--input', 'text', '--ansi']);
		await dashboard.change('\u001B[32mDisk\u001B[0m\tUsed\nsda 11% /\n');
		expect(dashboard.lines().slice(2, 4)).toEqual([' ›Disk    Used', '~ sda 11% /']);
		expect([dashboard.cellAt('11%').isBgDefault(), dashboard.cellAt('sda').isBgDefault()]).toEqual([false, true]);
		expect(dashboard.cellAt('Disk').getFgColor()).toBe(2);
		await dashboard.change('\u001B[32mDisk\u001B[0m\tFree\nsda 11% /\n');
		expect(dashboard.text()).toContain('Used');
	});

	test("a hook's output goes to the log", async () => {
		const dashboard = await openDashboard(1, ['--on-change', "printf 'said\\033[2J'; exit 3", '--beep-on-change']);
		await dashboard.change(2);
		await dashboard.shows(/said\\u\{1b\}\[2J\n.*--on-change failed: exit status 3/);
		expect(dashboard.output).toContain('\u0007');
	});
});

describe('exploring', () => {
	test('every way to move, also when the keys come in one chunk', async () => {
		const dashboard = await openDashboard(Array.from({length: 200}, (_, index) => index));
		for (const [typed, index] of [
			[`jjj${keys.down}k`, 2],
			[keys.up, 1],
			[keys.pageDown + keys.pageDown + keys.pageUp, 20],
			[keys.wheelDown + keys.wheelDown + keys.wheelUp, 23],
			['Gk', 199],
			['gj', 0],
		]) {
			await dashboard.press(typed, new RegExp(`─ \\.${index} ─[^]*› +${index}\\b`));
		}
	});

	test('folds show their size and the changes they hide', async () => {
		const dashboard = await openDashboard(pods(pod('db'), pod('web')), ['--expand']);
		await dashboard.change(pods(pod('db'), pod('web', 1, 'Failed')));
		await dashboard.press('C', '~   "items": […]  [name=web].status.phase: "Failed"  ← "Running"');
		await dashboard.press('2', /\{…\}, {2}db {2}2 keys\n~ +\{…\} {2}web {2}status.phase: "Failed"/);
		await dashboard.press(`jjl`, '"status": {…}');
		await dashboard.press(keys.left, /› +\{…\}, {2}db/);
		await dashboard.press('\r', '"name": "db"');
		await dashboard.press('hh', '─ .items ─');
		await dashboard.press(`E${keys.right}`, /─ \.items\[name=db\] ─[^]*"phase": "Running"/);
	});

	test('search looks through folds, and n goes on to changes once it is cleared', async () => {
		const dashboard = await openDashboard(many, ['--expand']);
		await dashboard.change(pods(...many.items.with(20, pod('pod-20', 1))));
		await dashboard.shows('↓1 change');
		await dashboard.press('C/pod-3\r', '─ .items[name=pod-3].name ─');
		await dashboard.press('n', '[name=pod-30].name');
		await dashboard.press('NN', '[name=pod-39].name');
		await dashboard.press('/quiet\r', 'No match for "quiet"');
		await dashboard.press(keys.escape, 'p pause');
		await dashboard.press('n', /~› +"restarts": 1/);
		await dashboard.press('Ec', /changes only[^]*"items": \[\n.*pod-20\n.*"status": \{\n.*"restarts".*\n.*\}\n/);
	});

	test('cursor, folds and scroll stay with their record', async () => {
		const dashboard = await openDashboard(many, ['--expand']);
		await dashboard.press('/pod-20\rjh', /› +"status": \{…\}/);
		const pane = () => dashboard.lines().slice(2, 17);
		const before = pane();
		await dashboard.change(pods(pod('new-1'), pod('new-2'), ...many.items));
		expect(pane()).toEqual(before);
		await dashboard.press('[', 'version 1/2');
		expect(pane()).toEqual(before);
	});

	test('a long string shows the part that differs, and can be read whole', async () => {
		const text = word => ({text: `${'start '.repeat(30)}${word}${' end'.repeat(30)}.`});
		const dashboard = await openDashboard(text('OLD'));
		await dashboard.change(text('NEW'));
		expect(dashboard.lines()[3]).toMatch(/"text": ….*NEW.*← ….*OLD/);
		expect(dashboard.cellAt('NEW').isUnderline()).toBeTruthy();
		await dashboard.press('w', 'end."');
	});

	test('the log follows until it is scrolled, is searched, and leads to its change', async () => {
		const numbers = shift => Object.fromEntries(Array.from({length: 30}, (_, index) => [`k${index}`, index + shift]));
		const dashboard = await openDashboard(numbers(0));
		await dashboard.change(numbers(1));
		await dashboard.press('L\tg', '.k0: 0 -> 1');
		await dashboard.change(numbers(2));
		expect(dashboard.text()).toMatch(/↓54 newer[^]*\.k0: 0 -> 1/);
		await dashboard.press('G', '.k29: 30 -> 31');
		await dashboard.press('/k25: 25\r\r', /─ \.k25 ─.*version 2\/3[^]*~› {2}"k25": 26/);
	});

	test('m mutes a path in every element, H lists the noise, and the flags are printed on exit', async () => {
		const noisy = (n, phase) => pods(pod('db', n, phase), pod('web', n));
		const dashboard = await openDashboard(noisy(0), ['--expand']);
		await dashboard.change(noisy(1));
		await dashboard.change(noisy(2, 'Failed'));
		await dashboard.press('H', /2 █+ +\.items\.\*\.status\.restarts\n +1 █+ +\.items\.\*\.status\.phase/);
		await dashboard.press('mH', /1 muted/);
		expect(dashboard.text()).not.toMatch(/restarts: |~.*restarts/);
		dashboard.folder.save('data', noisy(3, 'Failed'));
		await dashboard.press('r', /version 3\/3[^]*"restarts": 3/);
		await dashboard.press('nmm', 'Unmuted .items.*.status.phase');
		dashboard.type('q');
		await dashboard.exited;
		expect(dashboard.text()).toMatch(/--ignore '\.items\.\*\.status\.restarts'\n/);
	});

	test('a mute is for the screen: the recording still gets the change', async () => {
		const dashboard = await openDashboard({noise: 1, n: 1}, ['--record', 'rec']);
		await dashboard.press('jm', '1 muted');
		dashboard.folder.save('data', {noise: 2, n: 1});
		await dashboard.press('r', /version 1\/1[^]*"noise": 2/);
		await dashboard.change({noise: 2, n: 2});
		expect((await run(['replay', '-DI', 'rec'], dashboard.folder)).stdout).toBe('.noise: 1 -> 2\n.n: 1 -> 2\n');
	});

	test('a live filter that gave several results stays a list', async () => {
		const dashboard = await openDashboard(pods(pod('db'), pod('web')));
		await dashboard.press(':.items[].name\r', /\[\n +"db",/);
		await dashboard.change(pods(pod('db')));
		await dashboard.shows(/^- +"web"/m);
	});

	test(': filters live, and shows an error in place', async () => {
		const dashboard = await openDashboard(pods(pod('db'), pod('web')));
		await dashboard.press(':.items[1].status', /›\{\n +"phase"/);
		await dashboard.press(' | q', /q\/0 is not defined/);
		await dashboard.press('\u007F.restarts\r', '›0');
		await dashboard.change(pods(pod('db'), pod('web', 4)));
		await dashboard.shows('~›4  ← 0');
		await dashboard.press(keys.escape, '"items"');
	});

	test('Y counts bytes, since terminals drop a copy that has too many', async () => {
		const dashboard = await openDashboard(JSON.stringify('я'.repeat(450_000)));
		await dashboard.press('Y', 'Too long to copy');
		expect(dashboard.output).not.toContain(']52;');
	});

	test("DEV=true, which is meant for the user's project, changes nothing", async () => {
		await (await openDashboard({a: 1}, [], {env: {DEV: 'true'}})).shows('"a": 1');
	});

	test('y and Y copy, s saves, and ? helps', async () => {
		const shots = scratch();
		const dashboard = await openDashboard({'a.b': [{c: 1}]}, ['-s', shots.cwd]);
		await dashboard.press('jjyY', 'Copied the value');
		const copied = [...dashboard.output.matchAll(/\u001B\]52;c;(.*?)\u0007/g)].map(([, text]) => atob(text));
		expect(copied).toEqual(['.["a.b"][0]', '{\n  "c": 1\n}']);
		await dashboard.press('s', 'Saved');
		expect(shots.read(readdirSync(shots.cwd)[0])).toMatch(/^Every 1h[^\u001B]*"c": 1[^\u001B]*$/);
		await dashboard.press('?', /Pause or resume[^]*Quit/);
		await dashboard.press('?', '"a.b"');
	});
});

describe('history', () => {
	test('steps through versions with marks and log, while polling goes on', async () => {
		const dashboard = await openDashboard({n: 1});
		for (const n of [2, 3]) await dashboard.change({n});
		await dashboard.press('[', /not live[^]*version 2\/3[^]*"n": 2 {2}← 1/);
		expect(dashboard.text()).not.toContain('2 -> 3');
		await dashboard.change({n: 4});
		await dashboard.shows(/version 2\/4/);
		await dashboard.press('{b]]', /base \d\d:\d\d:\d\d .*version 3\/4[^]*"n": 3 {2}← 1/);
		await dashboard.press('}', /version 4\/4[^]*"n": 4 {2}← 1/);
		await dashboard.lacks('not live');
	});

	test('d marks the last change, all since the start, or nothing; -d=permanent starts in the second', async () => {
		const dashboard = await openDashboard({a: 1, b: 1, c: 1}, ['-d=permanent']);
		await dashboard.change({a: 2, b: 2, c: 1});
		await dashboard.change({a: 1, b: 2, c: 2});
		const signs = expected =>
			eventually(() =>
				expect(
					dashboard
						.lines()
						.slice(3, 6)
						.map(line => line[0])
						.join(''),
				).toBe(expected),
			);
		await signs('~~~');
		dashboard.type('d');
		await signs('   ');
		dashboard.type('d');
		await signs('~~~');
		await dashboard.shows(/"b": 2, {2}← 1[^]*/);
	});

	test('says when old versions are dropped', async () => {
		const dashboard = await openDashboard([0], ['--history', '300']);
		for (const n of [1, 2]) await dashboard.change([n]);
		await dashboard.shows('old versions are dropped');
		await dashboard.press('[[', /version 2\/3[^]*older ones were dropped/);
	});

	test('replay opens a recording, and --record carries on from one', async () => {
		const folder = scratch();
		await play([{n: 1}, {n: 2}, {n: 3}], ['--record', 'rec'], {folder});
		const replay = openTerminal(['replay', 'rec'], folder);
		await replay.shows(/^Replay {2}rec[^]*version 3\/3[^]*Changes 2/);
		await replay.press('[', '"n": 2  ← 1');
		await openTerminal(['--record', 'rec', 'cmd', 'echo', '{"n":4}'], folder).shows(/version 4\/4[^]*"n": 4 {2}← 3/);
	});
});
