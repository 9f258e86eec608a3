import {expect, test} from 'vitest';
import {Recorder} from '../../source/history/recording/recorder.js';
import {withLookAhead} from '../../source/notify/look-ahead.js';
import {isNotifiable, memoryOutbox, recordedOutboxes} from '../../source/notify/outbox.js';
import {isReport} from '../../source/watch/events.js';
import {scratch} from '../helpers/files.js';
import {scriptedWatch} from '../helpers/watch.js';

const describeReport = ({type, changes}) => (changes ? [...changes()][0].new : type);

/** Takes reports out, and gives the new value of each change, or else the type. */
async function take(outbox, most = Infinity) {
	const taken = [];
	for (let next; taken.length < most && (next = await outbox.next()); next.done())
		taken.push(describeReport(next.report));
	return taken;
}

/** One run with a recording. `read` gets the recipients' outboxes after the last poll. */
async function recordedRun(path, polls, ids, read) {
	const {watcher, run} = scriptedWatch(polls);
	const recorder = await Recorder.start(path, watcher);
	try {
		const outboxes = recordedOutboxes(recorder, ids);
		await run();
		return await read(outboxes);
	} finally {
		await recorder.close();
	}
}

const takeAll = outboxes => Promise.all(outboxes.map(outbox => take(outbox)));
const polls = [[1], [2], '{', '[', [3], [4], [4]];
const expected = ['2', 'error', 'recovered', '3', '4'];

test('an outbox in memory has the changes and each outage, also after their documents are freed', async () => {
	const {watcher, run} = scriptedWatch(polls);
	const outbox = memoryOutbox();
	watcher.subscribe(async event => void (isReport(event) && isNotifiable(event) && (await outbox.add(event))));
	await run();
	expect(await take(outbox)).toEqual(expected);
});

test('a recorded outbox has the same', async () => {
	expect(await recordedRun(scratch().path('log'), polls, ['a'], takeAll)).toEqual([expected]);
});

test.each([
	['each recipient carries on, and a new one starts at the end', ['a', 'b', 'c'], [['3', '4'], ['2', '3', '4'], ['4']]],
	[
		'a recipient that replaces another gets what that one did not',
		['c', 'b'],
		[
			['3', '4'],
			['2', '3', '4'],
		],
	],
])('in the next run, %s', async (_, ids, expected) => {
	const path = scratch().path('log');
	await recordedRun(path, [[1], [2], [3]], ['a', 'b'], ([a]) => take(a, 1));
	expect(await recordedRun(path, [[4]], ids, takeAll)).toEqual(expected);
});

test('looking ahead does not move the stored position, but a delivery does', async () => {
	const path = scratch().path('log');
	await recordedRun(path, [[1], [2], [3], [4]], ['a', 'a+'], async ([stored, reader]) => {
		const outbox = withLookAhead(stored, reader);
		expect([describeReport(await outbox.peek(2)), await outbox.peek(3)]).toEqual(['4', undefined]);
		expect(await take(outbox, 1)).toEqual(['2']);
	});
	expect(await recordedRun(path, [], ['a'], takeAll)).toEqual([['3', '4']]);
});
