import {describe, expect, test} from 'vitest';
import {changesOf} from '../../source/diff/change.js';
import {Judge} from '../../source/summary/judge.js';
import {summaryOptions} from '../../source/summary/summarize.js';
import {compare} from '../helpers/compare.js';
import {watchOf} from '../helpers/view.js';

const make = (length, shape) => Array.from({length}, (_, index) => shape(index));

/** For each version after the first, how many real changes it has once all have been seen. `gaps` are in seconds. */
async function realCounts(versions, gaps = [], options = {}) {
	const {poll, session} = await watchOf([versions[0]], options);
	for (const [at, version] of versions.slice(1).entries()) await poll(version, (gaps[at] ?? gaps.at(-1) ?? 2) * 1000);
	const {timeline} = session.store.chronicle;
	let time = timeline.start;
	return versions
		.slice(1)
		.map((_, at) => timeline.period(time, (time += (gaps[at] ?? gaps.at(-1) ?? 2) * 1000)).changes);
}

const field = (key, values) => values.map(value => ({[key]: value}));
const turns = (a, b) => make(12, at => (at % 2 ? b : a));

describe('never routine', () => {
	test.each([
		['a state', 'state', turns('running', 'failed')],
		['a state with a number in it', 'status', make(12, at => `Downloading ${at}%`)],
		['a numeric state', 'status', turns(200, 404)],
		['a flag', 'leader', turns(true, false)],
		['a word that may be a state', 'colour', turns('green', 'blue')],
		['a value that comes and goes', 'holder', turns(null, 'node-17')],
		['a readiness', 'READY', turns('1/1', '0/1')],
		['a count of ready replicas', 'readyReplicas', turns(3, 2)],
		['a count of restarts', 'restartCount', make(12, at => at + 10)],
		['an image', 'image', make(12, at => `web:1.${at}`)],
	])('%s', async (_, key, values) => {
		expect(await realCounts(field(key, values))).toEqual(make(11, () => 1));
	});

	test('a readiness in many records at once', async () => {
		const pods = ready => make(50, id => ({name: `web-${id}`, ready}));
		expect(await realCounts(turns(pods('1/1'), pods('0/1')))).toEqual(make(11, () => 50));
	});

	test('a record that comes or goes', async () => {
		expect(await realCounts(make(6, at => [{id: 'kept'}, {id: `job-${at}`, pid: at}]))).toEqual([2, 2, 2, 2, 2]);
	});

	test('a line of text whose words change', async () => {
		const lines = make(6, at => [`step ${at} of the build ${at % 2 ? 'passed' : 'hangs'}`]);
		expect(await realCounts(lines, [], {isText: true})).toEqual([1, 1, 1, 1, 1]);
	});
});

describe('routine from the first change', () => {
	test.each([
		['a clock', 'updated_at', '2031-01-01T10:00:00Z', '2031-01-01T10:00:02Z'],
		['an age', 'Status', 'Up 3 minutes', 'Up 4 minutes'],
		['the age beside a count that stays', 'RESTARTS', '1 (21s ago)', '1 (6s ago)'],
		['an interval with a fraction', 'waited', '00:00:13.3', '00:00:15.31'],
		['an interval that grows by the time that has passed', 'waited', '00:00:13', '00:00:15'],
	])('%s', async (_, key, old, fresh) => {
		expect(await realCounts(field(key, [old, fresh]))).toEqual([0]);
	});

	test.each([
		['an age that starts again', 'Status', 'Up 3 minutes', 'Up 2 seconds'],
		['a count beside an age', 'RESTARTS', '1 (21s ago)', '2 (1s ago)'],
		['a count of several digits beside an age', 'RESTARTS', '305 (14s ago)', '306 (16s ago)'],
		['an interval that was set anew', 'limit', '00:00:30', '00:01:00'],
	])('but not %s', async (_, key, old, fresh) => {
		expect(await realCounts(field(key, [old, fresh]))).toEqual([1]);
	});
});

describe('a number', () => {
	const loads = values => field('load', values);

	test('is real twice, and routine from the start once it changes a third time', async () => {
		expect(await realCounts(loads([50, 51, 52]))).toEqual([1, 1]);
		expect(await realCounts(loads([50, 51, 52, 53, 54]))).toEqual([0, 0, 0, 0]);
	});

	test('is routine at any steady pace, and real at an irregular one', async () => {
		expect(await realCounts(loads([50, 51, 52, 53]), [300])).toEqual([0, 0, 0]);
		expect(await realCounts(loads([50, 51, 52, 53]), [100, 100, 4000])).toEqual([1, 1, 1]);
	});

	test('stays real if most versions leave it alone', async () => {
		const versions = make(31, at => ({stock: 50 - Math.floor(at / 10), updated_at: 1_900_000_000 + at * 10}));
		expect((await realCounts(versions, [10])).join('')).toBe('000000000100000000010000000001');
	});

	test('that stood still keeps the changes with which it began to move', async () => {
		expect(await realCounts(loads([50, 51, 52, 53, 54]), [3600, 2])).toEqual([1, 1, 0, 0]);
	});

	test('is real again after a rest', async () => {
		expect(await realCounts(loads([50, 51, 52, 53, 54]), [2, 2, 2, 3600])).toEqual([0, 0, 0, 1]);
	});

	test('is real when it leaps, unless it often does', async () => {
		expect(await realCounts(loads([500, 501, 502, 503, 0, 1]))).toEqual([0, 0, 0, 1, 0]);
		expect(await realCounts(loads([0, 9, 0, 9, 0, 9]))).toEqual([0, 0, 0, 0, 0]);
	});

	test('in many records is routine at its second change, also in a record that is new to it', async () => {
		const hosts = poll => make(9, id => ({name: `host-${id}`, sent: 1000 + (id < 8 ? poll : poll >> 2)}));
		expect(await realCounts(make(2, hosts))).toEqual([8]);
		expect(await realCounts(make(5, hosts))).toEqual([0, 0, 0, 0]);
	});

	test('in one record after another stays real', async () => {
		const orders = poll => make(9, id => ({name: `order-${id}`, quantity: id < poll ? 11 : 10}));
		expect(await realCounts(make(6, orders))).toEqual([1, 1, 1, 1, 1]);
	});

	test('stays routine through an outage', async () => {
		const {poll, fail, recover, session} = await watchOf(loads([50, 51, 52, 53]));
		await fail('refused');
		await recover();
		await poll({load: 60}, 3_600_000);
		expect(session.store.log.total).toBe(0);
	});
});

test('a counter of metrics is routine unless it starts to count, and a gauge that flips is real', async () => {
	const metrics = (requests, errors, up) => ({
		'requests_total{a="1"}': requests,
		'errors_total{a="1"}': errors,
		'up{a="1"}': up,
	});
	expect(await realCounts([metrics(100, 0, 1), metrics(110, 0, 1), metrics(120, 1, 1)])).toEqual([0, 1]);
	expect(await realCounts(make(6, at => metrics(100, 0, at % 2)))).toEqual([1, 1, 1, 1, 1]);
});

test('a list that is reordered on every poll takes one routine line', async () => {
	const teams = poll => make(20, at => ({name: `team-${(at * [1, 3, 7, 9][poll % 4]) % 20}`}));
	const {log} = (await watchOf(make(8, teams))).session.store;
	expect([log.lists.summary, log.lists.routineFields.map(({title}) => title)]).toEqual([[], ['. reordered']]);
});

test('a verdict is recalled as it was given', () => {
	const judge = new Judge();
	const values = [500, 501, 502, 503, 0];
	const changeAt = at => [...changesOf(compare({load: values[at - 1]}, {load: values[at]}), summaryOptions)][0];
	judge.begin(0, 0);
	const given = [1, 2, 3, 4].map(at => {
		judge.begin(at, 3_600_000 + at * 1000);
		const {isRoutine} = judge.judge(changeAt(at));
		judge.end([]);
		return isRoutine;
	});
	expect(given).toEqual([undefined, undefined, true, undefined]);
	expect([1, 2, 3, 4].map(at => judge.recall(changeAt(at), at).isRoutine)).toEqual(given);
});

test('an uptime in seconds is routine from its first rise, and its fall is real', async () => {
	const versions = field('uptime_seconds', [900, 1500, 2100, 4]);
	expect(await realCounts(versions, [600])).toEqual([0, 0, 1]);
});
