import {describe, expect, test} from 'vitest';
import {textOf} from '../../source/base/terminal/width.js';
import {tallyOfTable} from '../../source/dashboard/document/trouble.js';
import {Item} from '../../source/dashboard/document/item.js';
import {documentPane} from '../../source/dashboard/panes/document-pane.js';
import {initialView} from '../../source/dashboard/view/view.js';
import {changesOf} from '../../source/diff/change.js';
import {summaryOptions} from '../../source/summary/summarize.js';
import {Tally} from '../../source/summary/tally.js';
import {contextOf, viewAfter, watchOf} from '../helpers/view.js';

const make = (length, shape) => Array.from({length}, (_, index) => shape(index));

test('the log keeps a bounded amount of long keys, and always the newest', async () => {
	const version = poll => Object.fromEntries(make(3, index => [`${poll}-${index}`.padEnd(50_000, 'k'), poll]));
	const {all} = (await watchOf(make(20, version))).session.store.log.lists;
	expect(all.reduce((sum, {change}) => sum + change.label.length, 0)).toBeLessThan(4e6);
	expect(all.at(-1).change.label).toMatch(/^\.19-2k/);
});

describe('a poll with very many changes', () => {
	const hosts = (poll, count) =>
		make(count, id => ({
			name: `host-${id}`,
			state: poll > 0 && id === count - 7 ? 'failed' : 'ok',
			sent: 100 + poll * (((id * 7919) % 101) - 20),
			size: `${5 + poll * (id % 9)}Mi`,
			seenAt: `2026-01-01T00:00:0${poll}Z`,
		}));
	const series = (poll, count) =>
		Object.fromEntries(make(count, id => [`${id < 90 ? 'a' : 'b'}_total{cpu="${id}"}`, poll * ((id * 31) % 17)]));

	test.each([
		['records', hosts],
		['metrics', series],
	])('of %s is tallied the same without most labels', async (_, versionOf) => {
		const {comparison} = (await watchOf([versionOf(0, 300), versionOf(1, 300)])).session.store;
		const tally = new Tally();
		let labelled = 0;
		for (const change of changesOf(comparison, {
			...summaryOptions,
			takePlain: plain => labelled > 0 && tally.addRepeat(plain),
		})) {
			labelled++;
			tally.add(change);
		}

		const whole = new Tally();
		for (const change of changesOf(comparison, summaryOptions)) whole.add(change);
		expect(tally.buckets).toEqual(whole.buckets);
		expect(labelled).toBeLessThan(comparison.count / 3);
	});

	test('still logs its one failure, and counts the rest', async () => {
		const {log, comparison} = (await watchOf([hosts(0, 4000), hosts(1, 4000)])).session.store;
		expect(comparison.count).toBeGreaterThan(10_000);
		expect(log.total + log.routineTotal).toBe(comparison.count);
		expect(log.lists.summary[0].group.changes[0].terms.record).toBe('host-3993');
	});
});

test('the count of records in trouble follows a long list from poll to poll', async () => {
	const {poll, session} = await watchOf([]);
	const countAfter = async (number, failed, length = 300) => {
		await poll(make(length, id => ({id, sent: number, health: {state: failed.includes(id) ? 'failed' : 'ok'}})));
		const {displayed} = await session.loader.load(initialView, new AbortController().signal);
		return tallyOfTable(Item.root(displayed), 0).failing;
	};

	expect(await countAfter(0, [1, 299])).toBe(2);
	expect(await countAfter(1, [1, 299])).toBe(2);
	expect(await countAfter(2, [2, 3, 299])).toBe(3);
	expect(await countAfter(3, [2, 3], 299)).toBe(2);
	expect(await countAfter(4, [2, 3, 300], 301)).toBe(3);
});

test('the count of records in trouble is the same, whichever times were asked about before', async () => {
	const start = Date.UTC(2026, 0, 1);
	const records = make(5, id => ({id, ready: false, created: new Date(start + id * 10_000).toISOString()}));
	const tableOf = async () => {
		const {session} = await watchOf([records]);
		return Item.root((await session.loader.load(initialView, new AbortController().signal)).displayed);
	};

	const table = await tableOf();
	const counts = [];
	for (const seconds of [0, 29, 30, 35, 40, 39, 100, 200, 5]) {
		const tally = tallyOfTable(table, start + seconds * 1000);
		expect(tally).toEqual(tallyOfTable(await tableOf(), start + seconds * 1000));
		counts.push(tally.warning);
	}

	expect(counts).toEqual([0, 0, 1, 1, 2, 1, 5, 5, 0]);
});

test('a row that stays the same still follows the time, the units and the width of its columns', async () => {
	const created = '2026-01-01T00:00:00Z';
	const disks = name =>
		['a', 'b', name].map((one, at) => ({name: one, free_bytes: 2048 * (at + 1), created, state: 'up'}));
	const {poll, session} = await watchOf([disks('c')]);
	const base = await contextOf([disks('c')], {columns: 90});
	const firstRow = async (seconds, keys = '') => {
		const {displayed} = await session.loader.load(initialView, new AbortController().signal);
		const context = {...base, displayed, now: Date.parse(created) + seconds * 1000};
		const rows = documentPane.draw(viewAfter(keys, context), context).lines.map(line => textOf(line));
		return rows.find(row => row.includes('▸ a')).replace(/^.*▸ /, '');
	};

	const first = await firstRow(5);
	expect(first).toMatch(/2 KiB +5s ago/);
	expect(await firstRow(9)).toMatch(/9s ago/);
	expect(await firstRow(9, 'u')).toMatch(/2048 +2026-01-01/);
	await poll(disks('a-much-longer-name'));
	expect((await firstRow(9)).indexOf('up')).toBeGreaterThan(first.indexOf('up'));
});
