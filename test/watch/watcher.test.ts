import {expect, test} from 'vitest';
import {rememberSecret} from '../../source/base/mask.js';
import {PollFailure} from '../../source/io/poll-failure.js';
import {fastForward, readingOf, scriptedSource, scriptedWatch, startFakeClock, watch} from '../helpers/watch.js';

const failed = new PollFailure('it broke');
const validators = {request: 'a', etag: '"1"'};
const withValidators = () => readingOf([1], {validators});

test('each document is compared with the last version', async () => {
	const {types, results} = await watch([[1], [1], [2], '[ 2 ]', [1]]);
	expect(types).toEqual(['initial', 'unchanged', 'change', 'unchanged', 'change']);
	expect(results.flatMap(({version}) => version?.number ?? [])).toEqual([1, 2, 3]);
});

test('small drifts add up to a change', async () => {
	const {types} = await watch([10, 11, 12, 13, 14], {tolerance: 2});
	expect(types).toEqual(['initial', 'unchanged', 'unchanged', 'change', 'unchanged']);
});

test.each([{}, {jq: '.a'}, {collect: true}])('with %j, the last version outlives later polls', async flags => {
	const polls = [1, 1, 1, 1, 2].map((value, clock) => ({id: 1, a: {value, clock}}));
	const {types, results} = await watch(polls, {...flags, ignore: 'clock'});
	expect(types).toEqual(['initial', 'unchanged', 'unchanged', 'unchanged', 'change']);
	expect([...results[4].changes()]).toMatchObject([{old: '1', new: '2'}]);
});

test('an outage starts once and ends once, and keeps the last version', async () => {
	const {types, results} = await watch([failed, 1, '{', failed, 1]);
	expect(types).toEqual(['error', 'recovered', 'initial', 'error', 'error', 'recovered', 'unchanged']);
	expect(results.flatMap(({startsOutage}) => startsOutage ?? [])).toEqual([true, true, false]);
	expect(results[2].isLate).toBe(true);
});

test('a failure is reported when the judge says so, and a good poll starts the count again', async () => {
	const harmless = new PollFailure('busy', {httpStatus: 503});
	const judgeFailure = ({httpStatus}, failures) => (httpStatus ? 'ignore' : failures < 2 ? 'count' : 'report');
	const {types, results} = await watch([failed, 1, harmless, failed, failed, harmless], {}, {judgeFailure});
	expect(types).toEqual(['ignoredFailure', 'initial', 'ignoredFailure', 'ignoredFailure', 'error', 'ignoredFailure']);
	expect(results[1].isLate).toBe(false);
});

test('validators are sent only after a poll that succeeded', async () => {
	const sent = [];
	const readings = [withValidators(), readingOf('', {isUnchanged: true}), readingOf('{', {validators}), readingOf([1])];
	const {types} = await watch(readings.map(reading => context => (sent.push(context.validators), reading)));
	expect(types.slice(0, 3)).toEqual(['initial', 'unchanged', 'error']);
	expect(sent).toEqual([undefined, validators, validators, undefined]);
});

test.each([
	[{}, validators],
	[{ignore: '.a'}, undefined],
	[{until: '.[0]'}, undefined],
])('a later run with %j carries on, and sends the validators %j', async (flags, expected) => {
	const sourceOf = poll => scriptedSource([poll], {validatorBasis: 'same'});
	const first = scriptedWatch(sourceOf(withValidators), {once: true});
	await first.run();
	const sent = [];
	const source = sourceOf(context => (sent.push(context.validators), readingOf([1])));
	const second = scriptedWatch(source, {once: true, ...flags});
	second.watcher.restoreState({...first.watcher.saveState(), hasCheckedRules: true});
	const {events, types} = await second.run();
	expect([events[0].type, types, sent]).toEqual(['resumed', ['unchanged'], [expected]]);
});

test('the next poll waits as long as the server asks, and only the first short wait is announced', async () => {
	startFakeClock();
	const busy = () => readingOf(1, {retryAfter: 5000});
	const polls = [busy, busy, new PollFailure('busy', {retryAfter: 20_000}), 1];
	const {results, notices} = await fastForward(watch(polls, {interval: 1}));
	const seconds = results.filter(event => 'poll' in event).map(({time}) => Math.round(time / 1000));
	expect([seconds, notices.length]).toEqual([[0, 5, 10, 30], 1]);
});

test("a source's warning is shown only with a new version", async () => {
	const {notices} = await watch([1, 1, 2].map((value, at) => () => readingOf(value, {warning: `poll ${at}`})));
	expect(notices.map(({message}) => message)).toEqual(['poll 0', 'poll 2']);
});

test('a pattern that matches nothing is pointed out once', async () => {
	const {notices} = await watch([{a: 1}, {a: 2}], {ignore: '.missing'});
	expect(notices).toMatchObject([{message: expect.stringContaining('.missing')}]);
});

test('a notice before the start reaches a listener that subscribes after it', async () => {
	const {watcher, run} = scriptedWatch([1]);
	await watcher.notice('early');
	const heard = [];
	watcher.subscribe(({type}) => void heard.push(type));
	await run();
	expect(heard).toEqual(['notice', 'polling', 'input', 'initial']);
});

test("a slow listener gets a command's output in order, and before the result", async () => {
	const printing = ({onOutput}) => {
		for (const text of ['a', 'b']) onOutput(Buffer.from(text));
		return readingOf('ab');
	};

	const {watcher, run} = scriptedWatch([printing], {input: 'text'});
	const heard = [];
	watcher.subscribe(async ({type, chunk, isFirst}) => {
		if (isFirst) await new Promise(resolve => setImmediate(resolve));
		heard.push(chunk?.toString() ?? type);
	});
	await run();
	expect(heard).toEqual(['polling', 'a', 'b', 'input', 'initial']);
});

test('an aborted read has no result, and is no failure', async () => {
	const aborted = ({signal}) => {
		watcher.abortReading();
		signal.throwIfAborted();
	};

	const {watcher, run} = scriptedWatch([1, aborted, 2]);
	expect((await run()).types).toEqual(['initial', 'change']);
});

test('an abort rejects with its reason, and closes the source', async () => {
	const controller = new AbortController();
	const reason = new Error('interrupted');
	let isClosed = false;
	const {watcher} = scriptedWatch(scriptedSource([1, 2], {close: () => (isClosed = true)}));
	watcher.subscribe(({type}) => void (type === 'initial' && controller.abort(reason)));
	await expect(watcher.run(controller.signal)).rejects.toBe(reason);
	expect([isClosed, watcher.version.number]).toEqual([true, 1]);
});

test('a first review is only for the first good poll, and a change that it hides does not count', async () => {
	const earlier = scriptedWatch([1]);
	await earlier.run();
	const {watcher, run} = scriptedWatch([failed, 2, 3, 4], {changes: 1});
	const firstReview = async outcome => ({...outcome, count: 0});
	watcher.restoreState({...earlier.watcher.saveState(), hasCheckedRules: true, firstReview});
	const {kind, results} = await run();
	expect([kind, results.flatMap(({count}) => count ?? [])]).toEqual(['condition', [0, 1]]);
});

test("a failure's message has no secret", async () => {
	rememberSecret('k3y-for-the-door');
	const {results} = await watch([new Error('refused k3y-for-the-door')]);
	expect(results[0].message).toBe('refused ***');
});
