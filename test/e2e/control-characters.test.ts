import {rmSync} from 'node:fs';
import fc from 'fast-check';
import {expect, test} from 'vitest';
import {scratch} from '../helpers/files.js';
import {play, run} from '../helpers/program.js';
import {keys, openDashboard} from '../helpers/terminal.js';
import {controlCharacter} from '../helpers/values.js';

// Starting a program for each text would be slow, so each run gets many seeded texts at once.
const unit = fc.constantFrom(
	...'a"\\\0\u0007\b\r\u001B\u007F\u0085\u009B\u009D\u202E\u2066\u200F',
	'\u001B[2J',
	'\u001B]0;x\u0007',
	'\u001B[8m',
);
const texts = fc.sample(fc.string({unit, minLength: 1, maxLength: 6}), 12);
const documents = texts.map((text, index) => ({
	[text]: text,
	list: [
		{name: texts[0], [texts[1]]: text},
		{name: text, n: index},
	],
}));
const failing = text => ({
	sh: `printf '${[...Buffer.from(text)].map(byte => `\\${byte.toString(8).padStart(3, '0')}`).join('')}' >&2; exit 1`,
});
const polls = texts.flatMap((text, index) => [documents[index], text, failing(text), `<html><title>${text}</title>`]);

test.each([
	[['-vv']],
	[['--labels', '--on-change', 'cat; cat data/00001']],
	[['--format', 'jsonl']],
	[['--format', 'patch']],
	[['--input', 'text']],
	[['--input', 'yaml', '-v']],
	[['--jq', 'error(.list[1].name)']],
])('none reaches the output with %j, or its replay', async args => {
	const folder = scratch();
	const printed = await play(polls, ['--record', 'rec', ...args], {folder});
	const replayed = await run(['replay', 'rec'], folder);
	expect(printed.stdout + printed.stderr).toMatch(/\\u(\{1b\}|001b)/);
	expect(printed.stdout + printed.stderr + replayed.stdout + replayed.stderr).not.toMatch(controlCharacter);
});

test.each([[[]], [['--ansi']]])('in text each is carried out or spelled out, with %j', async args => {
	const text =
		'\u001B[2J\u001B]0;title\u0007\u001B]52;c;eA==\u000710%\r\u001B[31m100%\u001B[m\u001B[K\u0001\u009D\u202E\n';
	const {stdout, stderr} = await play(
		['start\n', text, ...texts.map(each => `${each}\n`)],
		['--input', 'text', ...args],
	);
	expect(stdout).toMatch(/100%.*\\u0001\\u009d\\u202e/);
	expect(stdout).not.toMatch(/title|10%|eA==|\[2J|\[K/);
	expect(stdout + stderr).not.toMatch(controlCharacter);
});

test('none reaches the output from an argument or a jobs file', async () => {
	const text = texts.join('').replaceAll('\0', '');
	const folder = scratch({
		'jobs.yaml': `${JSON.stringify({name: text, command: 'echo 1'})}\n---\n${JSON.stringify({name: text, file: text})}`,
	});
	for (const args of [
		['help', text],
		[`--${text}`],
		['--once', 'cmd', text],
		['diff', text, text],
		['url', text],
		['run', 'jobs.yaml', '--once', '--state-dir', '.'],
	]) {
		const {stdout, stderr} = await run(args, folder);
		expect(stdout + stderr).toMatch(/\\u\{/);
		expect(stdout + stderr).not.toMatch(controlCharacter);
	}
});

test.each(['auto', 'text'])('none reaches the terminal from the dashboard, with --input %s', async input => {
	const version = index => (input === 'text' ? `${index}\n${texts.slice(index).join('\n')}` : documents[index]);
	const dashboard = await openDashboard(version(0), ['--input', input, '--ansi', '--no-color', '--no-mouse']);
	for (const index of [1, 2, 3]) await dashboard.change(version(index));
	await dashboard.press('ny', 'Copied');
	await dashboard.press('wnm2H', 'Paths');
	await dashboard.press(`${keys.escape}:error(tostring | fromjson | .. | strings)`, 'jq: ');
	// Any bytes are text, so there the poll fails for want of the file.
	if (input === 'text') rmSync(dashboard.folder.path('data'));
	else dashboard.folder.save('data', texts.join(''));
	await dashboard.press('\rr', 'The document below');
	dashboard.type('q');
	await dashboard.exited;
	const ours = /\u001B\[(\d+H|2K|0m|\?(1049|25|7|2004|2026)[hl])|\u001B\]52;c;[\w+/=]*\u0007|\r\n/g;
	expect(dashboard.output.replaceAll(ours, '')).not.toMatch(controlCharacter);
});
