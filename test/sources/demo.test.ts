import {expect, test} from 'vitest';
import {demoSource, uploadsAt} from '../../source/sources/demo.js';

test('the uploads follow the figures of the machine', async () => {
	const {bytes} = await demoSource().read({signal: new AbortController().signal, changedFiles: []});
	expect(Object.keys(JSON.parse(String(bytes)))).toEqual([
		'uptime_seconds',
		'load',
		'memory',
		'cpus',
		'made_up_uploads',
	]);
});

test('an upload joins, runs, ends and leaves, and its counter never falls', () => {
	const polls = Array.from({length: 50}, (_, poll) => uploadsAt(poll));
	for (const [name, outcome] of [
		['backup-107', 'failed'],
		['backup-108', 'done'],
	]) {
		const life = polls.map(uploads => uploads.find(upload => upload.name === name));
		const states = life.map(upload => upload?.state).filter((state, poll) => !poll || state !== life[poll - 1]?.state);
		expect(states).toEqual([undefined, 'queued', 'running', outcome, undefined]);
		const sent = life.flatMap(upload => upload?.bytes_sent ?? []);
		expect(sent).toEqual(sent.toSorted((a, b) => a - b));
		expect(sent.at(-1)).toBeGreaterThan(0);
	}
});

test('the first screen has one upload in trouble, with its reason', () => {
	expect(uploadsAt(0).filter(({state}) => state === 'failed')).toMatchObject([{error: 'the bucket is full'}]);
});
