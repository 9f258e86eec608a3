import {describe, expect, test} from 'vitest';
import {textOf} from '../../source/base/terminal/width.js';
import {sameRow} from '../../source/dashboard/document/row-list.js';
import {viewportOf} from '../../source/dashboard/document/viewport.js';
import {documentPane} from '../../source/dashboard/panes/document-pane.js';
import {initialView} from '../../source/dashboard/view/view.js';
import {changesOf} from '../../source/diff/change.js';
import {summarize} from '../../source/summary/summarize.js';
import {describeGroup} from '../../source/summary/wording.js';
import {contextOf, viewAfter, watchOf} from '../helpers/view.js';

async function screenOf(versions, keys = '', {columns = 100, rows = 40, ...view} = {}) {
	const context = await contextOf(versions, {columns, rows});
	const {lines, title, notes} = documentPane.draw(viewAfter(keys, context, {...initialView, ...view}), context);
	const texts = lines.map(line => textOf(line).replaceAll(/\s+/g, ' ').trim());
	const marked = lines.flat().flatMap(({text, style}) => (style === 'new' ? text : []));
	return {lines: texts.map(text => text.replace(/^([~+-]?) ?[›▌>❯] ?/, '$1 ').trim()), title, notes, marked};
}

async function summaryOf(versions) {
	const {comparison} = (await watchOf(versions)).session.store;
	const groups = summarize({count: comparison.count, changes: options => changesOf(comparison, options)});
	return groups.map(group => textOf(describeGroup(group, {columns: 120})));
}

const matching = match => ({tables: {...initialView.tables, match}});
const range = (length, make) => Array.from({length}, (_, index) => make(index));

describe('a histogram', () => {
	const histogram = (verb, counts) => ({
		...Object.fromEntries(
			['0.1', '0.5', '1', '+Inf'].map((le, at) => [`wait_seconds_bucket{verb="${verb}",le="${le}"}`, counts[at]]),
		),
		[`wait_seconds_sum{verb="${verb}"}`]: 7,
		[`wait_seconds_count{verb="${verb}"}`]: counts[3],
	});
	const metrics = (get, put = [0, 100, 100, 100]) => ({...histogram('GET', get), ...histogram('PUT', put), up: 1});
	const first = metrics([90, 100, 100, 100]);
	const second = metrics([90, 100, 110, 110]);
	const put = '▸ wait_seconds verb=PUT 100 p50 300ms p99 496ms';

	test('is one row, with the quantiles of all its observations', async () => {
		const {lines} = await screenOf([first]);
		expect(lines).toEqual(['{', '▸ wait_seconds verb=GET 100 p50 <100ms p99 460ms', put, 'up 1', '}']);
	});

	test('has a rate and the quantiles of the new observations, and counts its changes as shown', async () => {
		const {lines, notes} = await screenOf([first, second]);
		expect(lines[1]).toMatch(/^· ▸ wait_seconds verb=GET 110 10\/s p50 750ms p99 995ms$/);
		expect(textOf(notes)).not.toContain('change');
	});

	test('that started again has the quantiles of all, and none beyond its last bound', async () => {
		expect((await screenOf([first, metrics([0, 0, 0, 4])])).lines[1]).toContain('4 reset p50 >1s p99 >1s');
	});

	test('opens to its buckets, and folds from one of them', async () => {
		const {lines} = await screenOf([first], 'j right');
		expect(lines.slice(2, 8)).toEqual(['le=0.1 90', 'le=0.5 100', 'le=1 100', 'le=+Inf 100', 'sum 7 s', put]);
		expect((await screenOf([first], 'j right j j left left')).lines).toHaveLength(5);
		expect((await screenOf([first], 'j right G k k k')).title).toBe('wait_seconds_sum verb=GET');
	});

	test('shows a change to a bucket alone', async () => {
		const versions = [first, metrics([91, 100, 100, 100])];
		expect((await screenOf(versions)).lines[1]).toMatch(/^· ▸/);
		expect((await screenOf(versions, 'c')).lines[1]).toMatch(/_bucket .*0\.1 91/);
		expect((await screenOf(versions, 'g n')).lines[2]).toMatch(/^·.* le=0.1 91/);
	});

	test('stays one row under & and c, unless only buckets match', async () => {
		expect((await screenOf([first], '', matching('PUT'))).lines).toEqual(['{', put, '}']);
		expect((await screenOf([first], '', matching('le=0.5'))).lines).toHaveLength(4);
		expect((await screenOf([first, second], 'c')).lines).toHaveLength(3);
	});

	test('is one match of a search in both directions, and opens for a bucket', async () => {
		const forth = await screenOf([first], 'n n', {search: 'wait'});
		expect([forth.title, forth.lines.length]).toEqual(['wait_seconds_count verb=PUT', 5]);
		expect((await screenOf([first], 'n n N', {search: 'wait'})).title).toBe('wait_seconds_count verb=GET');
		expect((await screenOf([first], 'n', {search: 'Inf'})).title).toBe('wait_seconds_bucket verb=GET le=+Inf');
	});

	test('that has gone is one row', async () => {
		const {lines} = await screenOf([first, {...histogram('PUT', [0, 100, 100, 100]), up: 1}]);
		expect(lines.filter(line => line.startsWith('-'))).toEqual([expect.stringContaining('GET 100')]);
	});

	test('a summary shows its own quantiles', async () => {
		const summary = {'size_bytes{quantile="0.5"}': 2048, 'size_bytes{quantile="0.99"}': 4096, size_bytes_count: 3};
		expect((await screenOf([summary])).lines[1]).toBe('▸ size_bytes 3 p50 2KiB p99 4KiB');
	});
});

describe('a series', () => {
	test('is named by a label that differs only far from it', async () => {
		const pods = value =>
			Object.fromEntries(
				['a', 'b'].flatMap(space => range(300, at => [`ready{namespace="${space}",pod="p${at}"}`, at ? 1 : value])),
			);
		const summary = (await summaryOf([pods(1), pods(0)])).join('\n');
		expect(summary).toContain('namespace=a pod=p0');
		expect(summary).toContain('namespace=b pod=p0');
	});

	test('keeps the labels that tell it from its neighbours where room is short', async () => {
		const keys = ['leases', 'validatingadmissionpolicies', 'validatingadmissionpolicybindings'].flatMap((name, at) =>
			['GET', 'PUT'].flatMap(verb =>
				['cluster', 'resource'].map(
					scope =>
						`apiserver_request_total{group="${'long.'.repeat(6)}${at >> 1}",resource="${name}",scope="${scope}",verb="${verb}",version="v${at >> 1}"}`,
				),
			),
		);
		const {lines} = await screenOf([Object.fromEntries(keys.map(key => [key, 1]))], '', {columns: 80});
		expect(new Set(lines).size).toBe(keys.length + 2);
	});

	test('may have its names in quotes, or come twice', async () => {
		const {lines} = await screenOf([{'{"my.total","a.b"="x"}': 1, 'up{a="b"}': 1, 'up{a="b"} #2': 1}]);
		expect(lines.slice(1, 4)).toEqual(['my.total a.b=x 1', 'up 1', 'up #2 1']);
	});
});

describe('a list of points', () => {
	const points = (from, scale) => range(8, at => [1_700_000_000 + (from + at) * 15, String((from + at) * scale)]);
	const query = from => ({
		data: {result: ['db', 'web'].map((job, at) => ({metric: {job}, values: points(from, at + 1)}))},
	});

	test('is a sparkline and its last value in a row', async () => {
		const {lines, marked} = await screenOf([query(0), query(1)]);
		expect(lines).toContain('~ ▸ web ▁▂▃▄▅▆▇█ 16');
		expect(marked).toEqual(['8', '16']);
	});

	test('is one row of the tree, also with the value first', async () => {
		const datapoints = [1, 9, 5, null].map((value, at) => [value, 1_700_000_000 + at]);
		expect((await screenOf([{datapoints}])).lines[1]).toBe('"datapoints": […] ▁█▅· 5 4 points');
		expect((await screenOf([{datapoints}], 'j right')).lines.length).toBeGreaterThan(6);
	});

	test.each([
		['coordinates', range(3, at => [at, 2])],
		['spans of time', range(3, at => [1_700_000_000 + at, 1_700_000_900 + at])],
	])('is not a list of %s', async (_, pairs) => {
		expect((await screenOf([{pairs}])).lines.join('')).not.toContain('points');
	});

	test('has a new point told by its series and value', async () => {
		const summary = await summaryOf([query(0), query(1)]);
		expect(summary.filter(line => /web.*\+ values:? 16/.test(line))).toHaveLength(1);
		expect((await summaryOf([query(0), query(3)])).find(line => line.includes('web'))).toMatch(/web +\+ values:? 20/);
		expect(summary.join('\n')).not.toMatch(/\d\.values|values\.\d|17000/);
	});
});

describe('parallel lists', () => {
	const forecast = (from, wet = -1) => ({
		hourly: {
			hour: range(6, at => `h${from + at}`),
			heat: range(6, at => 20 + from + at),
			rain: range(6, at => (from + at === wet ? 2.5 : 0)),
		},
	});
	const versions = [forecast(0), forecast(0, 2)];

	test('are rows, with a mark on the cell that changed', async () => {
		const {lines, marked} = await screenOf(versions);
		expect(lines.slice(1, 6)).toEqual(['"hourly": {', 'hour heat rain', '▸ h0 20 0', '▸ h1 21 0', '~ ▸ h2 22 2.5']);
		expect(lines.slice(-3)).toEqual(['▸ h5 25 0', '}', '}']);
		expect(marked).toEqual(['2.5']);
	});

	test('show a row that came and one that went', async () => {
		const {lines} = await screenOf([forecast(0), forecast(1)], 'c');
		expect(lines.slice(3, -2)).toEqual([expect.stringMatching(/^- ▸ h0 20/), '+ ▸ h6 26 0']);
	});

	test('work with c, &, n and t', async () => {
		expect((await screenOf(versions, 'c')).lines.slice(3, -2)).toEqual(['~ ▸ h2 22 2.5']);
		expect((await screenOf(versions, '', matching('24'))).lines.slice(3, -2)).toEqual(['▸ h4 24 0']);
		expect((await screenOf(versions, 'g n')).lines).toContain('rain: 2.5 ← 0');
		expect((await screenOf(versions, 'g n n', {search: '2'})).title).toBe('.hourly.hour.0');
		expect((await screenOf(versions, 'g n n n', {search: 'h'})).title).toBe('.hourly.hour.0');
		expect((await screenOf([{...forecast(0), rainy: true}], 'g n n', {search: 'rain'})).title).toBe('.rainy');
		expect((await screenOf(versions, 'g j t')).lines.join('\n')).toContain('"heat": [');
	});

	test('count the changes in columns that do not fit', async () => {
		const wide = value =>
			Object.fromEntries(range(12, at => [`column_${at}`, range(5, row => (row === 1 && at ? value : row))]));
		expect((await screenOf([wide(1), wide(9)], '', {columns: 60})).lines[3]).toMatch(/^~ ▸ 1 9 .*~\d+ more$/);
	});
});

test('whatever keys are pressed, these rows follow each other both ways and the cursor is on one', async () => {
	const histograms = (names, count) =>
		Object.fromEntries(
			names.flatMap(name => [
				[`${name}_bucket{le="1"}`, 1],
				[`${name}_bucket{le="+Inf"}`, count],
				[`${name}_count`, count],
			]),
		);
	const lists = (names, from) => ({
		lists: Object.fromEntries(names.map(name => [name, range(6, at => `${name}${from + at}`)])),
		points: range(3, at => [1_700_000_000 + from + at, at]),
	});
	const keys = 'j j j k left right enter n N c g G t 1 2 E w'.split(' ');
	let seed = 1;
	const anyKey = () => keys[(seed = (seed * 48_271) % 2_147_483_647) % keys.length];
	for (const versions of [
		[histograms(['a', 'b', 'c'], 1), histograms(['b', 'c', 'd'], 2)],
		[lists(['a', 'b', 'c'], 0), lists(['a', 'b', 'c'], 1)],
		[lists(['a', 'b', 'c'], 0), lists(['b', 'd'], 2)],
		[lists(['a', 'b'], 0).lists, lists(['c', 'a', 'b'], 1).lists],
	]) {
		const context = await contextOf(versions, {rows: 14});
		for (let round = 0; round < 60; round++) {
			const pressed = range(8, anyKey).join(' ');
			const view = viewAfter(pressed, context, {...initialView, ...matching(round % 4 ? '' : 'b')});
			const {rowList, cursor} = viewportOf(view, context);
			const rows = [rowList.first()];
			for (let row; rows.length < 200 && (row = rowList.next(rows.at(-1)));) rows.push(row);
			const stepsBack = rows.slice(1).every((row, at) => sameRow(rowList.previous(row), rows[at]));
			expect([stepsBack, rows.some(row => sameRow(row, cursor))], pressed).toEqual([true, true]);
			expect(() => documentPane.draw(view, context), pressed).not.toThrow();
		}
	}
});
