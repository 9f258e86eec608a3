import {execFileSync} from 'node:child_process';
import {join} from 'node:path';
import {describe, expect, test} from 'vitest';
import {textOf} from '../../source/base/terminal/width.js';
import {documentPane} from '../../source/dashboard/panes/document-pane.js';
import {overlayFor} from '../../source/dashboard/panes/index.js';
import {logPane} from '../../source/dashboard/panes/log-pane.js';
import {initialView} from '../../source/dashboard/view/view.js';
import {scratch} from '../helpers/files.js';
import {contextOf, viewAfter} from '../helpers/view.js';

const make = (length, shape) => Array.from({length}, (_, index) => shape(index));
const words = ({lines}) => lines.map(line => textOf(line).replaceAll(/[›▸]/g, '').replaceAll(/\s+/g, ' ').trim());

/** The panes' lines, with single spaces. */
async function screenOf(versions, keys = '', columns = 80) {
	const context = await contextOf(versions, {columns, rows: 24});
	const view = viewAfter(keys, context);
	return {
		rows: words(documentPane.draw(view, context)),
		tally: documentPane
			.draw(view, context)
			.tally?.map(({text}) => text)
			.join(''),
		log: words(logPane.draw(view, context)).map(line => line.slice('00:00:00 '.length)),
		overlay: view.overlay && words(overlayFor(view.overlay.key).draw(view, context)),
	};
}

describe('a rollout that fails', () => {
	function rollout(steps) {
		const args = [join(import.meta.dirname, '../../scripts/rollout.js'), scratch().path('step')];
		return make(steps, () => JSON.parse(execFileSync(process.execPath, args)));
	}

	test('shows the status that kubectl would, counts the trouble, and tells the story of the pod', async () => {
		const versions = rollout(6);
		const {rows, log, tally} = await screenOf(versions);
		expect(tally).toContain('1 failing');
		expect(rows).toContainEqual(expect.stringMatching(/! ?web-7f9d8b6c54-xk2lp CrashLoopBackOff/));
		expect(log).toContainEqual(expect.stringMatching(/^web-7f9d8b6c54-xk2lp OOMKilled -> CrashLoopBackOff/));
		expect((await screenOf(versions, '', 160)).rows.join().match(/tartCount/g)).toHaveLength(1);
		const {overlay} = await screenOf(versions, 'j j j j j j v', 120);
		const states = overlay.flatMap(line => /(\w+ -> \w+|Pending)/.exec(line)?.[1] ?? []);
		expect(states).toEqual([
			'Pending',
			'Pending -> ContainerCreating',
			'ContainerCreating -> Running',
			'Running -> OOMKilled',
			'OOMKilled -> CrashLoopBackOff',
		]);
		expect(overlay.join()).toMatch(/\b1s\b/);
	});
});

const withFiller = records => ({records: records.map(record => ({...record, raw: make(12, () => ({}))}))});

test("a record's own state is its column, and hashes and links are left out", async () => {
	const machines = make(4, n => ({
		Hash: 'f3a9c0de'.repeat(7) + n,
		Options: {Endpoint: 'on', State: 'pending'},
		Link: `https://example.test/machines/${n}`,
		State: {Code: 48, Name: n === 2 ? 'running' : 'terminated'},
		Tags: [{Key: 'Name', Value: `build-${n}`}],
	}));
	const {rows} = await screenOf([withFiller(machines)]);
	expect(rows).toContainEqual(expect.stringMatching(/^build-0 terminated/));
	expect(rows.join()).not.toMatch(/f3a9|https/);
});

test('sizes have units, and u shows how the document spells them', async () => {
	const disks = [withFiller(make(3, n => ({name: `disk-${n}`, used_bytes: 2_786_919_612 * (n + 1)})))];
	expect((await screenOf(disks)).rows).toContain('disk-0 2.6 GiB');
	expect((await screenOf(disks, 'u')).rows).toContain('disk-0 2786919612');
});

test('a small difference keeps its digits', async () => {
	const rates = step => withFiller(make(3, n => ({name: `pair-${n}`, rate: n ? n : [1.1, 1.1021][step]})));
	expect((await screenOf([rates(0), rates(1)])).rows.join()).toContain('▲0.0021');
});

test('& takes several words, and ! turns them around', async () => {
	const jobs = [withFiller(['Failed', 'Pending', 'Done'].map((state, n) => ({name: `job-${n}`, state})))];
	const namesAfter = async text =>
		(await screenOf(jobs, `& ${[...text].join(' ')} enter`)).rows.flatMap(row => /job-\d/.exec(row) ?? []);
	expect(await namesAfter('Failed|Pending')).toEqual(['job-0', 'job-1']);
	expect(await namesAfter('!Failed|Pending')).toEqual(['job-2']);
});

test('columns stay where they are while values change and records come and go', async () => {
	const queues = poll =>
		withFiller(
			make(4 + poll, n => ({name: `q${n + poll}`, state: 'running', depth: poll * n, owner: `team-${n % 2}`})),
		);
	const headingAfter = async polls => (await screenOf(make(polls, queues))).rows.find(row => row.startsWith('name'));
	const first = await headingAfter(1);
	expect(first).toMatch(/^name state depth/);
	expect([await headingAfter(2), await headingAfter(5)]).toEqual([first, first]);
});

test('a histogram is named by the labels that differ, and its buckets by their bounds', async () => {
	const histogram = failed =>
		Object.fromEntries(
			['200', '502'].flatMap(code => [
				[`t_bucket{code="${code}",job="a",le="1"}`, code === '502' ? failed : 1],
				[`t_bucket{code="${code}",job="a",le="+Inf"}`, 9],
				[`t_sum{code="${code}",job="a"}`, 9],
				[`t_count{code="${code}",job="a"}`, 9],
			]),
		);
	const {rows} = await screenOf([histogram(1), histogram(2)], 'E');
	expect(rows).toContainEqual(expect.stringMatching(/^· le=1 2/));
	expect(rows).toContainEqual(expect.stringMatching(/t code=502 9/));
});

test('in maps of named records, the record is named and a state under a host is trouble', async () => {
	const names = ['api@internal', 'ping@internal', 'web@file'];
	const mapOf = shape => Object.fromEntries(names.map(name => [name, {status: 'enabled', ...shape(name)}]));
	const proxy = state => ({
		routers: mapOf(() => ({rule: 'x'})),
		middlewares: mapOf(() => ({})),
		services: mapOf(name => ({weight: 1, serverStatus: {'http://10.0.0.1': name === 'web@file' ? state : 'UP'}})),
	});
	const {rows, log} = await screenOf([proxy('UP'), proxy('DOWN')]);
	expect(rows).toContainEqual(expect.stringMatching(/! web@file enabled DOWN/));
	expect(log).toEqual([expect.stringMatching(/^web@file .*UP -> DOWN/)]);
});

test('of many fields that share a line, the one that moved most is named first', async () => {
	const info = poll => ({
		server: {...Object.fromEntries(make(30, n => [`gauge_${n}`, 900 + poll])), limit: poll * 500},
	});
	expect((await screenOf([info(0), info(1)])).log.join()).toMatch(/^\.server limit: 0 -> 500/);
});

test('a placeholder such as <none> is sorted last, whichever way', async () => {
	const pods = ['128Mi', '<none>', '1Gi', '2Mi'].map((size, at) => ({name: `p${at}`, size, zone: 'a'}));
	const context = await contextOf([pods]);
	const view = viewAfter('', context, {...initialView, tables: {...initialView.tables, sort: ['-size']}});
	expect(words(documentPane.draw(view, context)).join().match(/p\d/g)).toEqual(['p2', 'p0', 'p3', 'p1']);
});
