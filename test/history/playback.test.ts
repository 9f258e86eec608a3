import {fileURLToPath} from 'node:url';
import fc from 'fast-check';
import {expect, test, vi} from 'vitest';
import {LiveStore} from '../../source/dashboard/store/live-store.js';
import {ReplayStore} from '../../source/dashboard/store/replay-store.js';
import {Archive} from '../../source/history/recording/archive.js';
import {RecordingFile} from '../../source/history/recording/file.js';
import {Recorder} from '../../source/history/recording/recorder.js';
import {Recording} from '../../source/history/recording/recording.js';
import {scratch} from '../helpers/files.js';
import {linesOfLog} from '../helpers/view.js';
import {readingOf, scriptedWatch} from '../helpers/watch.js';

async function replayOf(path) {
	const file = await RecordingFile.open(path, 'read');
	try {
		return await ReplayStore.open(await Archive.read(new Recording(file)));
	} finally {
		await file.close();
	}
}

const toldBy = store => ({
	lines: linesOfLog(store),
	times: store.log.lists.summary.map(({time, version}) => [time, version]),
	counts: [store.log.total, store.log.routineTotal],
	outages: store.chronicle.timeline.outages,
});

const row = fc.record({
	status: fc.constantFrom('Running', 'Failed'),
	ready: fc.constantFrom('1/1', '0/1'),
	cpu: fc.constantFrom(177, 184, 190, 3),
});
const polls = fc.array(
	fc.record({
		gap: fc.constantFrom(1000, 1000, 1000, 20_000, 700_000),
		kind: fc.constantFrom('good', 'good', 'good', 'good', 'same', 'failed'),
		rows: fc.array(row, {minLength: 3, maxLength: 5}),
	}),
	{minLength: 5, maxLength: 20},
);
const asData = rows => rows.map((one, id) => ({name: `web-${id}`, ...one}));
const asText = rows =>
	[
		'NAME    STATUS    READY   CPU',
		...rows.map(({status, ready, cpu}, id) => `web-${id}   ${status.padEnd(10)}${ready}     ${cpu}%`),
	].join('\n');

test.each([
	['data', asData, {}],
	['text', asText, {input: 'text'}],
])("a replay's log equals the live one, for %s", async (_, contentOf, flags) => {
	const {path} = scratch();
	let [time, run] = [1_900_000_000_000, 0];
	const clock = vi.spyOn(Date, 'now').mockImplementation(() => time);
	const property = fc.asyncProperty(polls, async script => {
		let last = script[0].rows;
		const readings = script.map(({gap, kind, rows}) => () => {
			time += gap;
			if (kind === 'failed' && flags.input) return readingOf('no route to host', {isFailing: true, status: 'exit 1'});
			if (kind === 'failed') throw new Error('no route to host');
			return readingOf(contentOf(kind === 'same' ? last : (last = rows)));
		});
		const file = path(`rec${run++}`);
		const watch = scriptedWatch(readings, {...flags, record: file});
		const recorder = await Recorder.start(file, watch.watcher);
		const live = new LiveStore(watch.watcher, {ring() {}});
		live.listen();
		live.end((await watch.run()).reason);
		await recorder.close();
		expect(toldBy(await replayOf(file))).toEqual(toldBy(live));
	});
	await fc.assert(property, {numRuns: 15}).finally(() => clock.mockRestore());
});

test('a recording of the first release has a timeline and stories', async () => {
	const {chronicle, versions, activity, log} = await replayOf(
		fileURLToPath(new URL('../fixtures/format-1.recording', import.meta.url)),
	);
	expect(chronicle.timeline.last).toBe(versions.last);
	expect(chronicle.timeline.period(0, Infinity).changes).toBe(log.total);
	expect(log.total).toBeGreaterThan(0);
	expect(activity.pastValues.inside('').length).toBeGreaterThan(0);
});
