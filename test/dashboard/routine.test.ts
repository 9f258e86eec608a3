import {expect, test} from 'vitest';
import {LiveStore} from '../../source/dashboard/store/live-store.js';
import {printPattern} from '../../source/summary/wording.js';
import {scriptedWatch} from '../helpers/watch.js';

/** The versions that have a line of their own in the log's summary, and the routine fields. */
async function logOf(polls) {
	const {watcher, run} = scriptedWatch(polls);
	const store = new LiveStore(watcher, {ring() {}});
	store.listen();
	store.end((await run()).reason);
	const {summary, routineFields} = store.log.lists;
	return {
		versions: summary.map(({version}) => version),
		routine: routineFields.map(({bucket}) => printPattern(bucket.pattern)),
	};
}

const phases = ['New', 'Queued', 'Pulling', 'Building', 'Testing', 'Starting', 'Running', 'Draining', 'Stopped'];
const states = phases.map(phase => ({phase}));

test('a state is logged on each of 7 polls in a row, and is routine on the 8th', async () => {
	const versions = [2, 3, 4, 5, 6, 7, 8];
	expect(await logOf(states.slice(0, -1))).toEqual({versions, routine: []});
	expect(await logOf(states)).toEqual({versions, routine: ['.phase']});
});

test('a number is routine on the 3rd poll in a row, and its earlier lines go', async () => {
	const loads = [5, 9, 4, 7].map(load => ({load}));
	expect(await logOf(loads.slice(0, -1))).toEqual({versions: [2, 3], routine: []});
	expect(await logOf(loads)).toEqual({versions: [], routine: ['.load']});
});
