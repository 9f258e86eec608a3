// What a table's columns show, and which of them give way.
import {expect, test} from 'vitest';
import {make} from '../helpers/fields.js';
import {pod} from '../helpers/kubernetes.js';
import {openScreen} from '../helpers/screen.js';

const now = Date.parse('2026-03-01T12:00:00Z');
const hour = 3_600_000;
const jobsDue = times => times.map((time, at) => ({name: `job-${at}`, finished_at: new Date(time).toISOString()}));

test('times that would all read as the same years ago are shown as dates', async () => {
	const screen = await openScreen([jobsDue(make(40, at => now - 800 * 24 * hour - at * hour))], {now});
	await screen.shows(/job-1 2023-12-2\d \d\d:\d\d:00/);
	expect(screen.frame()).not.toContain('ago');
});

test('dates take no room from another field', async () => {
	const jobs = jobsDue(make(40, at => now - 800 * 24 * hour - at * hour)).map((job, at) => ({
		...job,
		region: `eu-west-${at % 3}`,
	}));
	await (await openScreen([jobs], {now, columns: 40})).shows(/job-1 2y ago eu-west-1/);
});

test.each([
	['differ', at => now - (at + 2) * 24 * hour, /job-1 3d ago/],
	['are recent', at => now - 5 * 60_000 - at * 1000, /job-1 5m ago/],
	['are of one time', () => now - 3 * 24 * hour, /job-1 3d ago/],
])('ages that %s stay ages', async (_, timeAt, row) => {
	await (await openScreen([jobsDue(make(40, timeAt))], {now})).shows(row);
});

test('a long message leaves room for when an event was last seen', async () => {
	const event = at => ({
		apiVersion: 'v1',
		kind: 'Event',
		metadata: {name: `web.${at}`, uid: `uid-${at}`},
		involvedObject: {kind: 'Pod', name: `web-${at}`},
		type: at === 0 ? 'Warning' : 'Normal',
		reason: at === 0 ? 'FailedScheduling' : 'Pulled',
		message: at === 0 ? 'no node has room for it, '.repeat(8) : `pulled image ${at}`,
		lastTimestamp: new Date(now - (at + 1) * 60_000).toISOString(),
	});
	const screen = await openScreen([{kind: 'List', items: make(6, event)}], {now, columns: 100});
	await screen.shows(/pod\/web-0 FailedScheduling 60s ago no node has room/);
});

test('only the numbers that would look alike get more digits, so the others read as in the log', async () => {
	const disks = total => make(30, at => ({name: `disk-${at}`, total: at === 0 ? total : 5_000_000_100 + at}));
	const screen = await openScreen([disks(81_297_038_336), disks(91_297_038_336)], {now});
	await screen.shows(/disk-0 91\.3G [^]*disk-1 5\.000000101G[^]*81\.3G -> 91\.3G/);
});

test('the difference of a number whose unit is in doubt is rounded, and the number is not', async () => {
	const screen = await openScreen([{pct: 200 / 3}, {pct: 100 / 3}], {now});
	await screen.shows(/33\.333333333333336 ← 66\.66666666666667 ▼ -33\.33\n/);
});

test('a list that only wrappers follow ends with no comma', async () => {
	const screen = await openScreen([{apiVersion: 'v1', items: make(8, at => pod({name: `web-${at}`})), kind: 'List'}]);
	expect(screen.rows().join('\n')).toMatch(/web-7.*\n\]\n\}/);
});

test("the age of a row's change stands at the edge, and not under the heading of an empty cell", async () => {
	const uploads = states =>
		make(30, at => ({
			name: `up-${at}`,
			state: states[at] ?? 'running',
			error: at === 0 ? 'the bucket is full' : undefined,
		}));
	const screen = await openScreen([['failed'], ['failed', 'done'], ['failed', 'done', 'done']].map(uploads), {
		now,
		step: 20_000,
	});
	expect(
		screen
			.frame()
			.split('\n')
			.find(line => line.includes('up-1 ')),
	).toMatch(/^(?=.{80}$).*done {20,}20s ago$/);
});
