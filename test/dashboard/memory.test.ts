import {expect, test} from 'vitest';
import {LiveStore} from '../../source/dashboard/store/live-store.js';
import {linesOfLog} from '../helpers/view.js';
import {readingOf, scriptedWatch} from '../helpers/watch.js';

async function storeAfter(polls, flags) {
	const {watcher, run} = scriptedWatch(polls, flags);
	const store = new LiveStore(watcher, {ring() {}});
	store.listen();
	store.end((await run()).reason);
	return store;
}

test('the version that the marks compare with outlives later polls', async () => {
	const {comparison} = await storeAfter(['{"n":1}', '{"n":2}', '{"n": 2}', '{"n":  2}']);
	expect(comparison.before.source(0)).toBe('{"n":1}');
});

test('the last good text outlives an outage, and is what the next good one is compared with', async () => {
	const failed = text => () => readingOf(text, {isFailing: true, status: 'exit 1'});
	const store = await storeAfter(['mode: on', failed('refused'), failed('no route'), failed('refused'), 'mode: off'], {
		input: 'text',
	});
	expect(linesOfLog(store).slice(-2)).toEqual(['recovered after 0s', 'mode on -> off']);
});
