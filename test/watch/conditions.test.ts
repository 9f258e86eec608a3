import {expect, test} from 'vitest';
import {PollFailure} from '../../source/io/poll-failure.js';
import {fastForward, scriptedSource, scriptedWatch, startFakeClock, watch} from '../helpers/watch.js';

const failed = new PollFailure('it broke', {exitCode: 7});
const [yes, no] = [{ok: true}, {ok: false}];

test.each([
	['-q starts its count again after a change', {equexit: 2}, [1, 1, 2, 2, 2, 2], 5, 0],
	['-q does not count a failed poll', {equexit: 2}, [1, 1, failed, 1, 1], 4, 0],
	['-q 0 needs one unchanged poll', {equexit: 0}, [1, 2, 2, 2], 3, 0],
	['-g waits for a change', {chgexit: true}, [1, 1, 2, 3], 3, 0],
	['--changes counts only changes', {changes: 2}, [1, 2, 2, failed, 3, 4], 5, 0],
	['--changes 0 ends at the first document', {changes: 0}, [failed, 1, 2], 2, 0],
	['--once makes one poll', {once: true}, [1, 2], 1, 0],
	['--once fails with its poll', {once: true}, [failed, 1], 1, 2],
	["-e gives the command's status", {errexit: true}, [1, failed, 2], 2, 7],
	['-e gives 2 for bad input', {errexit: true}, [1, '{', 2], 2, 2],
	['--until waits until it is true', {until: '.ok'}, [no, failed, yes, no], 3, 0],
	['--until sees an ignored value', {until: '.ok', ignore: '.ok'}, [no, yes, no], 2, 0],
	['--fail-if comes before --until', {until: '.ok', failIf: '.ok'}, [no, yes, no], 2, 3],
])('%s', async (_, flags, polls, count, code) => {
	const result = await watch(polls, flags);
	expect([result.results.filter(event => 'poll' in event).length, result.code]).toEqual([count, code]);
});

test.each([
	[{once: true}, [no], '--until .ok was not true after one poll'],
	[{changes: 0}, [no], '--until .ok was not true in the first document'],
	[{changes: 1}, [no, {}], '--until .ok was not true after 1 change'],
	[{equexit: 2}, [no, no, no], '--until .ok was not true after 2 polls with no change'],
	[{}, [no], '--until .ok was not true when the input ended'],
	[{hold: '1h'}, [yes], '--until .ok had not yet been true for 1h when the input ended'],
])('--until with %j fails, and says why', async (flags, polls, reason) => {
	expect(await watch(polls, {until: '.ok', ...flags})).toMatchObject({code: 2, reason});
});

test.each([
	[{}, 0, 0],
	[{chgexit: true}, 2, 2],
	[{equexit: 5}, 0, 2],
])('with %j, the end of the input gives %d, and quitting %d', async (flags, atEnd, onQuit) => {
	expect(await watch([1], flags)).toMatchObject({kind: 'end', code: atEnd});
	const {watcher, run} = scriptedWatch([1, 2], flags);
	watcher.subscribe(({type}) => void (type === 'initial' && watcher.leave('quit')));
	expect(await run()).toMatchObject({kind: 'left', code: onQuit, types: ['initial']});
});

test.each([
	[[], {}, 2],
	[[], {allowEmpty: true}, 0],
	[[], {input: 'text'}, 0],
	[['1', '{'], {}, 2],
	[['{', '1'], {}, 0],
])('a stream of %j with %j ends with %d', async (values, flags, code) => {
	expect(await watch(scriptedSource(values, {kind: 'stream'}), flags)).toMatchObject({kind: 'end', code});
});

test('a first document after failures counts as a change only if that is asked for', async () => {
	const kindWith = async options => (await watch([failed, 1], {changes: 1}, options)).kind;
	expect([await kindWith({countsLateStart: true}), await kindWith({})]).toEqual(['condition', 'end']);
});

test.each([
	['false', no],
	['failed', failed],
])('--hold starts again after a %s poll, and polls at its end', async (_, between) => {
	startFakeClock();
	const {code, events} = await fastForward(
		watch([yes, between, yes, yes, yes, yes], {until: '.ok', hold: 15, interval: 10}),
	);
	const starts = events.filter(({type}) => type === 'holding').map(({hold}) => hold && Math.round(hold.since / 1000));
	expect([code, starts, Math.round(Date.now() / 1000)]).toEqual([0, [0, undefined, 20], 35]);
});

test('--hold ends while a stream is silent', async () => {
	startFakeClock();
	const script = scriptedSource([yes], {kind: 'stream', isStreaming: () => true});
	const ready = async () => (await script.ready()) || new Promise(() => {});
	const {code, types} = await fastForward(watch({...script, ready}, {until: '.ok', hold: 15}));
	expect([code, types, Math.round(Date.now() / 1000)]).toEqual([0, ['initial'], 15]);
});

/** A stream that gives one value, and is then silent. */
function silentStream(value, more = {}) {
	const script = scriptedSource([value], {kind: 'stream', isStreaming: () => true, ...more});
	return {...script, ready: async () => (await script.ready()) || new Promise(() => {})};
}

test('--hold does not count the time without a connection', async () => {
	startFakeClock();
	const connection = () => (Date.now() > 5000 && Date.now() < 65_000 ? 'lost' : 'open');
	const {code} = await fastForward(watch(silentStream(yes, {connection}), {until: '.ok', hold: 15}));
	expect([code, Math.round(Date.now() / 1000)]).toEqual([0, 75]);
});

test('--hold does not count a pause', async () => {
	startFakeClock();
	const {watcher, run} = scriptedWatch(silentStream(yes), {until: '.ok', hold: 15});
	setTimeout(() => (watcher.schedule.isPaused = true), 5000);
	setTimeout(() => (watcher.schedule.isPaused = false), 45_000);
	const {code} = await fastForward(run());
	expect([code, Math.round(Date.now() / 1000)]).toEqual([0, 55]);
});
