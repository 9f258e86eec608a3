import {randomUUID} from 'node:crypto';
import {beforeEach, describe, expect, test, vi} from 'vitest';
import {sleep} from '../../source/base/wake.js';
import {DeliveryWorker} from '../../source/notify/delivery-worker.js';
import {withLookAhead} from '../../source/notify/look-ahead.js';
import {memoryOutbox} from '../../source/notify/outbox.js';
import {Refusal} from '../../source/notify/refusal.js';
import {attemptDelivery} from '../../source/notify/throttle.js';
import {fastForward, neverAborted, startFakeClock} from '../helpers/watch.js';

beforeEach(startFakeClock);

const reportOf = message => ({type: 'error', time: 0, message, cause: message, startsOutage: true});
const refusal = (kind, retryAfter = undefined) => new Refusal('not now', kind, retryAfter);
const inTurn = answers => () => answers.shift();

/** `answer` gives a receipt, an error to throw, or nothing to accept. Limits are shared by id, so each id is new. */
function recipientOf(answer) {
	const attempts = [];
	async function send({report: {message}, maxLength}, signal) {
		attempts.push({message, maxLength, time: Date.now()});
		const result = await answer(message, signal);
		if (result instanceof Error) throw result;
		return result ?? {};
	}

	return {id: randomUUID(), name: 'chat', send, attempts, times: () => attempts.map(({time}) => time)};
}

function workerOf(answer, options = {}) {
	const recipient = recipientOf(answer);
	const warnings = [];
	const warn = async message => void warnings.push(message);
	const defaults = {limits: {}, outbox: memoryOutbox(), watch: {name: 'api'}, wants: () => true};
	const worker = new DeliveryWorker({...defaults, recipient, warn, ...options});
	return {worker, recipient, warnings, sent: () => recipient.attempts.map(({message}) => message).join('')};
}

async function deliver(messages, answer, {deadline = 3_600_000, ...options} = {}) {
	const {worker, recipient, warnings, sent} = workerOf(answer, options);
	for (const message of messages) await worker.add(reportOf(message));
	worker.finishBy(deadline);
	await fastForward(worker.run(neverAborted));
	const {lost, hasWaiting} = worker;
	return {sent: sent(), times: recipient.times(), attempts: recipient.attempts, warnings, lost, hasWaiting};
}

describe('a worker', () => {
	test('sends in order what the recipient wants', async () => {
		const result = await deliver('abc', inTurn([]), {wants: ({message}) => message !== 'b'});
		expect(result).toMatchObject({sent: 'ac', warnings: [], lost: 0, hasWaiting: false});
	});

	test('doubles its wait up to 5 minutes, warns once, and keeps the order', async () => {
		const {sent, times, warnings} = await deliver('ab', inTurn(Array(12).fill(new Error('down'))));
		const waits = times.slice(1).map((time, at) => (time - times[at]) / 1000);
		expect(waits).toEqual([0.5, 1, 2, 4, 8, 16, 32, 64, 128, 256, 300, 300, 0]);
		expect([sent, warnings]).toEqual([`${'a'.repeat(13)}b`, [expect.stringContaining('down')]]);
	});

	test.each([
		[9000, {}, 9000],
		[undefined, {minRetryWait: 5000}, 5000],
	])('asked to wait %j with the limits %j, retries after %d', async (retryAfter, limits, wait) => {
		expect((await deliver('a', inTurn([refusal('temporary', retryAfter)]), {limits})).times).toEqual([0, wait]);
	});

	test('warns of the same cause again after a delivery in between', async () => {
		const {warnings} = await deliver('ab', inTurn([new Error('down'), undefined, new Error('down')]));
		expect(warnings).toHaveLength(2);
	});

	test('stops at once if the next try would come after the deadline', async () => {
		const result = await deliver('ab', () => refusal('temporary'), {deadline: 3000});
		expect([result, Date.now()]).toMatchObject([{sent: 'aaa', lost: 0, hasWaiting: true}, 1500]);
	});

	test('shortens a refused message, and then gives up only that one', async () => {
		const answer = message => (message === 'b' ? undefined : refusal('message'));
		const {attempts, lost} = await deliver(['a'.repeat(999), 'b'], answer, {limits: {maxLength: 4000}});
		expect([attempts.map(({maxLength}) => maxLength), lost]).toEqual([[undefined, 250, 200, undefined], 1]);
	});

	test.each([
		['address', false, {sent: 'ab', lost: 2, hasWaiting: false}],
		['gone', false, {sent: 'a', lost: 2, hasWaiting: false}],
		['message', true, {sent: 'ab', lost: 2, hasWaiting: false}],
		['address', true, {sent: 'a', lost: 0, hasWaiting: true}],
		['gone', true, {sent: 'a', lost: 0, hasWaiting: true}],
	])('after the refusal %j, with a durable outbox: %j', async (kind, isDurable, expected) => {
		expect(await deliver('ab', () => refusal(kind), {outbox: {...memoryOutbox(), isDurable}})).toMatchObject(expected);
	});

	test('tries a wrong address again only when a new report comes', async () => {
		const {worker, sent} = workerOf(inTurn([refusal('address')]), {outbox: {...memoryOutbox(), isDurable: true}});
		await worker.add(reportOf('a'));
		const running = worker.run(neverAborted);
		await vi.advanceTimersByTimeAsync(3_600_000);
		expect(sent()).toBe('a');
		await worker.add(reportOf('b'));
		worker.finishBy(Date.now());
		await fastForward(running);
		expect(sent()).toBe('aab');
	});

	test('gives up a report that fails while a later one is accepted, and sends that one once', async () => {
		const answer = message => (message === 'a' ? new Error('exit 1') : undefined);
		const result = await deliver('abc', answer, {outbox: withLookAhead(memoryOutbox())});
		expect(result).toMatchObject({sent: 'aaaaabac', lost: 1, hasWaiting: false});
	});

	test('gives up nothing while every report fails', async () => {
		const result = await deliver('ab', () => new Error('down'), {outbox: withLookAhead(memoryOutbox())});
		expect(result).toMatchObject({lost: 0, hasWaiting: true});
	});

	test('with a full outbox keeps the first report and the newest, and warns once', async () => {
		const {attempts, lost, warnings} = await deliver([...Array(1002).keys()].map(String), inTurn([]));
		const kept = [0, 1, -1].map(at => attempts.at(at).message);
		expect([kept, lost, warnings.length]).toEqual([['0', '3', '1001'], 2, 1]);
	});
});

describe('attempts for one recipient', () => {
	const attempt = (recipient, limits = {}) => attemptDelivery(recipient, limits, {report: reportOf('a')}, neverAborted);

	test.each([{pause: 2000}, refusal('temporary', 2000)])('pause after the answer %j', async answer => {
		const recipient = recipientOf(inTurn([answer]));
		await attempt(recipient);
		await fastForward(attempt(recipient));
		expect(recipient.times()).toEqual([0, 2000]);
	});

	test.each([
		[{}, [0, 0, 0, 0, 100]],
		[{concurrency: {group: 'pairs', max: 2}}, [0, 0, 100, 100, 200]],
	])('with the limits %j start at %j', async (limits, times) => {
		const recipient = recipientOf(() => sleep(100, neverAborted));
		await fastForward(Promise.all(times.map(() => attempt(recipient, limits))));
		expect(recipient.times()).toEqual(times);
	});

	test('end after 30 seconds with no answer, and may be retried', async () => {
		const {kind} = await fastForward(attempt(recipientOf((_, signal) => sleep(Infinity, signal))));
		expect([kind, Date.now()]).toEqual(['temporary', 30_000]);
	});
});
