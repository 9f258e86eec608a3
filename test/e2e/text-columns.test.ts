import {expect, test} from 'vitest';
import {scratch} from '../helpers/files.js';
import {play, run} from '../helpers/program.js';
import {table} from '../helpers/text-table.js';

const polls = [
	['Pending', '5s'],
	['Pending', '1m7s'],
	['Running', '1m9s'],
].map(([status, age]) => `${table('NAME|AGE|STATUS', `api|${age}|Running`, `db|${age}|${status}`).join('\n')}\n`);

test.each([
	['--ignore', 'AGE'],
	['--only', 'STATUS'],
])('%s %s: -g waits for more than an age', async (...rule) => {
	const {stdout, stderr} = await play(polls, ['-DIg', '--input', 'text', '--format', 'unified', ...rule]);
	expect(stdout.match(/^[-+]\w.*/gm)).toEqual(['-db     5s    Pending', '+db     1m9s   Running']);
	expect(stderr).toBe('');
});

test('a replay can ignore a column that was recorded', async () => {
	const file = scratch().path('pods.jsonl');
	await play(polls, ['-DI', '--input', 'text', '--record', file]);
	const {stdout} = await run(['replay', file, '-DI', '--ignore', 'AGE']);
	expect(stdout).toBe('.2: "db     5s    Pending" -> "db     1m9s   Running"\n');
});
