import fc from 'fast-check';
import {describe, expect, test} from 'vitest';
import {container, pod} from '../helpers/kubernetes.js';
import {linesOfLog, logOf, watchOf} from '../helpers/view.js';

const make = (length, shape) => Array.from({length}, (_, index) => shape(index));
const table = (...rows) =>
	rows.map(row =>
		row
			.split('|')
			.map(cell => cell.padEnd(20))
			.join('')
			.trimEnd(),
	);
const pods = (...items) => ({kind: 'List', items});

describe('repeats', () => {
	const crashLoop = (name, restarts) =>
		make(restarts, at => [
			pod({name, app: container.looping(at)}),
			pod({name, app: container.unready({restartCount: at + 1})}),
		]).flat();

	test('of a crash loop fold into one line, after the first crash and its reason', async () => {
		const versions = [pod({name: 'web-1'}), ...crashLoop('web-1', 8), pod({name: 'web-1', app: container.looping(8)})];
		expect((await logOf(versions.map(one => pods(one)))).filter(line => !line.startsWith('·'))).toEqual([
			'web-1 Running -> CrashLoopBackOff (app exited with 1), ready: true -> false',
			'web-1 CrashLoopBackOff -> Running, restartCount: 0 -> 1',
			'web-1 restarted 7 times since 00:00:04, now CrashLoopBackOff (app exited with 1)',
		]);
	});

	test('of a field give its newest value, and something new gets a line of its own', async () => {
		const states = ['up', 'slow', 'up', 'slow', 'up', 'slow', 'gone', 'up'];
		expect(await logOf(states.map(state => ({state})))).toEqual([
			'.state: up -> slow',
			'.state: slow -> up',
			'.state changed 3 times since 00:00:04, now slow',
			'.state: slow -> gone',
			'.state: gone -> up',
		]);
	});

	test('are news again after ten quiet minutes', async () => {
		const versions = make(6, at => ({open: at % 2 === 0}));
		expect(await logOf(versions, {step: 601_000})).toHaveLength(5);
		expect(await logOf(versions, {step: 599_000})).toHaveLength(3);
	});

	test('in many records fold too', async () => {
		const versions = make(8, poll => make(40, id => ({name: `web-${id}`, ready: poll % 2 === 0})));
		const lines = await logOf(versions);
		expect(lines).toHaveLength(3);
		expect(lines[2]).toMatch(/^web-0, .* more ready: … -> false, 5 times since 00:00:04$/);
	});
});

test('records to which the same happened share a line, until one goes its own way', async () => {
	const {poll, session} = await watchOf([]);
	const show = (a, b) => poll([a, b].map((state, id) => ({name: `checkout-5c8c4bddcb-${'xy'[id].repeat(5)}`, state})));
	for (const state of ['up', 'slow', 'up', 'slow', 'up']) await show(state, state);
	expect(linesOfLog(session.store, 100).at(-1)).toBe(
		'checkout-5c8c4bddcb-{xxxxx,yyyyy} state changed 2 times since 00:00:04, now up',
	);
	await show('slow', 'up');
	expect(linesOfLog(session.store).slice(-2)).toEqual([
		'checkout-5c8c4bddcb-yyyyy state changed 2 times since 00:00:04, now up',
		'checkout-5c8c4bddcb-xxxxx state changed 3 times since 00:00:04, now slow',
	]);
});

test('a pod that brings a new image is told first', async () => {
	const before = pods(pod({name: 'a'}), pod({name: 'b'}));
	const after = pods(
		pod({name: 'a', app: container.ended(0, 'Completed')}),
		pod({name: 'b'}),
		pod({name: 'c', image: 'shop/web:v2'}),
	);
	expect((await logOf([before, after]))[0]).toBe('+ c Running, image: shop/web:v2');
});

test('a routine line has the newest value', async () => {
	expect(await logOf([20.1, 20.2, 20.4, 20.3, 20.5].map(temp => ({main: {temp}})))).toEqual([
		'· .main.temp: 20.3 -> 20.5 ×2',
	]);
});

describe('two tables with one heading', () => {
	const text = (eu, us) => ['eu:', ...table('NAME|STATUS|AGE', ...eu), '', 'us:', ...table('NAME|STATUS|AGE', ...us)];
	const [up, down, db, cache] = ['web|Running|3d', 'web|Failed|3d', 'db|Running|3d', 'cache|Running|3d'];

	test('keep their rows apart', async () => {
		expect(await logOf([text([up, db], [down, db]), text([down, db], [up, db])], {isText: true})).toEqual([
			'web STATUS: Running -> Failed in eu',
			'web STATUS: Failed -> Running in us',
		]);
	});

	test('tell of a row that moves from one to the other', async () => {
		const lines = await logOf([text([db, up], [cache]), text([db], [cache, up])], {isText: true});
		expect(lines).toEqual(['- web in eu', expect.stringMatching(/^\+ web Running.* in us$/)]);
	});
});

describe('every change of a state, a flag or a readiness is in a timed line', () => {
	const choices = {status: ['Running', 'Pending', 'Failed'], leader: [true, false], ready: ['1/1', '0/1']};
	const record = fc.record(
		Object.fromEntries(Object.entries(choices).map(([key, values]) => [key, fc.constantFrom(...values)])),
	);
	const watches = fc
		.integer({min: 2, max: 6})
		.chain(count => fc.array(fc.array(record, {minLength: count, maxLength: count}), {minLength: 2, maxLength: 25}));
	const asData = (records, poll) =>
		records.map((one, id) => ({name: `web-${id}`, ...one, sent: 900 + poll * (id + 1)}));
	const asText = (records, poll) =>
		table(
			'NAME|STATUS|LEADER|READY|AGE',
			...records.map((one, id) => [`web-${id}`, ...Object.values(one), `${poll}s`].join('|')),
		);

	test.each([
		['data', asData, false],
		['text', asText, true],
	])('of %s, with its newest value', async (_, versionOf, isText) => {
		const property = fc.asyncProperty(watches, async polls => {
			const {poll, session} = await watchOf([versionOf(polls[0], 0)], {isText});
			for (const [at, records] of polls.entries()) {
				if (at === 0) continue;
				await poll(versionOf(records, at));
				const {summary} = session.store.log.lists;
				const lines = linesOfLog(session.store, 400).filter((_, index) => summary[index]?.time === (at + 1) * 1000);
				for (const [id, now] of records.entries()) {
					for (const [key, value] of Object.entries(now).filter(([key, value]) => polls[at - 1][id][key] !== value)) {
						const tells = line => line.includes(`web-${id}`) && new RegExp(`(-> |now |: )${value}`).test(line);
						expect(lines.some(tells), `${key} of web-${id} in ${lines.join('\n')}`).toBe(true);
					}
				}
			}
		});
		await fc.assert(property, {numRuns: 25});
	});
});
