import {statSync} from 'node:fs';
import {expect, test} from 'vitest';
import {Recorder} from '../../source/history/recording/recorder.js';
import {recordedOutboxes} from '../../source/notify/outbox.js';
import {scratch} from '../helpers/files.js';
import {scriptedWatch} from '../helpers/watch.js';

test('--keep trims to its size, but only once the changes are delivered', async () => {
	const path = scratch().path('log');
	const values = [...Array(30).keys()];
	const {watcher, run} = scriptedWatch(values, {keep: '3kB'});
	const recorder = await Recorder.start(path, watcher);
	const [outbox] = recordedOutboxes(recorder, ['chat']);
	await run();
	const delivered = [];
	for (let next; (next = await outbox.next()); next.done()) delivered.push(Number([...next.report.changes()][0].new));
	await recorder.close();
	expect(delivered).toEqual(values.slice(1));
	expect(statSync(path).size).toBeLessThanOrEqual(3000);
});
