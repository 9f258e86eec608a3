// How the log of changes tells what a list gains, and lines of a JSON log above all.
import {expect, test} from 'vitest';
import {ChangeLog} from '../../source/dashboard/store/change-log.js';
import {onLines} from '../../source/dashboard/store/routine-fields.js';
import {initialView} from '../../source/dashboard/view/view.js';
import {documentOf} from '../../source/document/scan.js';
import {troubleIn} from '../../source/fields/trouble.js';
import {make} from '../helpers/fields.js';
import {linesOfLog, logOf, watchOf} from '../helpers/view.js';

const growing = lines => make(lines.length, at => lines.slice(0, at + 1));

test.each([
	[{level: 30, time: 1, msg: 'ok'}, undefined],
	[{level: 40, time: 1, msg: 'slow'}, 'warning'],
	[{level: 50, time: 1, msg: 'lost'}, 'failing'],
	[{level: 60, time: 1, msg: 'dead'}, 'failing'],
	[{level: 50, time: 1, name: 'tank'}, undefined],
	[{level: 50, time: 1, message: 'half full'}, undefined],
	[{level: 50, msg: 'half full'}, undefined],
])('the numbered level of %j is %s', (line, level) => {
	expect(troubleIn(documentOf(JSON.stringify(line)), 0)?.level).toBe(level);
});

test('a past version has the verdicts on its log lines that it had when it was live', async () => {
	const lines = make(7, at => ({time: at, level: at === 5 ? 'error' : 'info', msg: `line ${at}`}));
	const {poll, session} = await watchOf([]);
	const realCountOf = async version =>
		(await session.loader.load({...initialView, version}, new AbortController().signal)).displayed.marks.realCount;
	const live = [];
	for (const version of growing(lines)) {
		await poll(version);
		live.push(await realCountOf(undefined));
	}

	expect(live).toEqual([0, 1, 1, 0, 0, 1, 0]);
	for (const [at, count] of live.entries()) expect(await realCountOf(at + 1)).toBe(count);
});

test('an added record is told with a number that its name only happens to contain', async () => {
	const items = make(12, at => ({name: `item ${at + 10}`, queued: 1}));
	expect(await logOf([items.slice(0, -1), items])).toEqual(['+ item 21 queued: 1']);
});

test.each([
	['say "a" now', 'say "b" now', '.note: say "a" now -> say "b" now'],
	['a', '"a"', String.raw`.note: a -> "\"a\""`],
	['a', 'a\tb', String.raw`.note: a -> "a\tb"`],
])('quotes inside a value are not escaped, unless that hides a change: %s', async (old, fresh, line) => {
	expect(await logOf([{note: old}, {note: fresh}])).toEqual([line]);
});

test('the count of a series is no secret, whatever its last label says', async () => {
	const scrape = count => ({'up{job="a"}': 1, 'logins{method="password"}': count});
	expect((await logOf([scrape(5), scrape(50)])).join()).toMatch(/5 -> 50/);
});

test('details share one line however much room there is, and other routine fields have their own', () => {
	const field = (title, time, isDetail) => ({title, time, bucket: {examples: [{terms: {isDetail}}]}});
	const fields = [field('load', 1), field('uptime', 2), field('state', 4, true), field('started', 3, true)];
	const linesIn = room => onLines(fields, room).map(line => `${line.fields.map(({title}) => title)} at ${line.time}`);
	expect(linesIn(9)).toEqual(['load at 1', 'uptime at 2', 'state,started at 4']);
	expect(linesIn(2)).toEqual(['load at 1', 'uptime,state,started at 4']);
});

test('the list of every change keeps the newest, within its limit', () => {
	const log = new ChangeLog();
	for (let at = 0; at < 12_000; at++) log.addText(at, at, `message ${at}`);
	const {all} = log.lists;
	expect(all.length).toBeGreaterThanOrEqual(5000);
	expect(all.length).toBeLessThanOrEqual(5500);
	expect(all.map(({text}) => text)).toEqual(make(all.length, at => `message ${12_000 - all.length + at}`));
});

test('records that shared a line part when only one of them goes on', async () => {
	const pods = states => states.map((state, at) => ({name: `pod-${at}`, state}));
	const {poll, session} = await watchOf(['up', 'down', 'up', 'down', 'up'].map(state => pods([state, state, state])));
	const lastLines = count =>
		linesOfLog(session.store)
			.slice(-count)
			.map(line => line.replace(/ since.*/, ''));
	expect(lastLines(1)).toEqual(['pod-0, pod-1, pod-2 state changed 2 times']);
	await poll(pods(['up', 'up', 'down']));
	expect(lastLines(2)).toEqual(['pod-0, pod-1 state changed 2 times', 'pod-2 state changed 3 times']);
});
