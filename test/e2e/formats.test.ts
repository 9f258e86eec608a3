import {execFileSync} from 'node:child_process';
import fc from 'fast-check';
import {describe, expect, test} from 'vitest';
import {formatUnified} from '../../source/print/unified.js';
import {scratch} from '../helpers/files.js';
import {linesOf, play, run} from '../helpers/program.js';

const pods = poll => Array.from({length: 40}, (_, index) => ({name: `p${index}`, sent: index + poll}));
const summed = '40 changes\n    sent rose in 40, most in p0  0 -> 1\n';

describe('--format summary', () => {
	test('is the same from a watch, its recording, diff and a job', async () => {
		const folder = scratch({a: pods(0), b: pods(1), 'jobs.yaml': 'name: j\nfile: a'});
		const watched = await play([pods(0), pods(1)], ['-D', '--format', 'summary', '--record', 'rec'], {folder});
		expect(watched.stdout).toBe(`first document: 40 items\n${summed}`);
		expect((await run(['replay', 'rec'], folder)).stdout).toBe(watched.stdout);
		expect(await run(['diff', 'a', 'b', '--format', 'summary'], folder)).toMatchObject({code: 1, stdout: summed});
		const job = () => run(['run', 'jobs.yaml', '--once', '--state-dir', 's', '-D', '--format', 'summary'], folder);
		await job();
		folder.write('a', pods(1));
		expect((await job()).stdout).toBe(`CHANGED: j\n${summed}`);
	});

	test('prints a small first document, and a single change beside its time', async () => {
		expect((await play([{a: 1}, {a: 2}], ['--format', 'summary'])).stdout).toMatch(
			/^\{\n {2}"a": 1\n\}\n\d{4}\S+ \.a: 1 -> 2\n$/,
		);
	});
});

describe('--format unified', () => {
	function patched(folder, text, diff) {
		folder.write('target', text);
		execFileSync('patch', ['--silent', '--fuzz=0', 'target'], {cwd: folder.cwd, input: diff});
		return folder.read('target');
	}

	test('of any two texts is accepted by patch', () => {
		const folder = scratch();
		const side = fc.record({
			lines: fc.array(fc.constantFrom('a', 'b', 'c d', '', '--- x'), {maxLength: 25}),
			lacksLastBreak: fc.boolean(),
		});
		const textOf = ({lines, lacksLastBreak}) => lines.join('\n') + (lacksLastBreak || lines.length === 0 ? '' : '\n');
		fc.assert(
			fc.property(side, side, fc.nat(3), (old, fresh, context) => {
				const [before, after] = [old, fresh].map(({lines, lacksLastBreak}) => ({
					name: 'f',
					lines,
					lacksLastBreak: lacksLastBreak && Boolean(lines.at(-1)),
				}));
				const diff = [...formatUnified(before, after, context, false)].join('');
				expect(diff ? patched(folder, textOf(before), diff) : textOf(before)).toBe(textOf(after));
			}),
		);
	});

	test('leads from nothing to the last document, from a watch and from its recording', async () => {
		const folder = scratch();
		const polls = [pods(0), pods(0).slice(3), '{', [...pods(1), 'end']];
		const {stdout} = await play(polls, ['--format', 'unified', '--context', '1', '--record', 'rec'], {folder});
		expect(patched(folder, '', stdout)).toBe(`${JSON.stringify(polls[3], undefined, 2)}\n`);
		expect((await run(['replay', 'rec'], folder)).stdout).toBe(stdout);
	});

	test('of two files has their names, and leaves out what is ignored', async () => {
		const folder = scratch({a: {at: 1, n: 1}, b: {at: 2, n: 2}, c: 'x\ny', d: 'x\nz\n'});
		expect((await run(['diff', 'a', 'b', '--format', 'unified', '--ignore', 'at'], folder)).stdout).toBe(
			'--- a\n+++ b\n@@ -1,3 +1,3 @@\n {\n-  "n": 1\n+  "n": 2\n }\n',
		);
		const {stdout} = await run(['diff', 'c', 'd', '--format', 'unified', '--input', 'text'], folder);
		expect(patched(folder, 'x\ny', stdout)).toBe('x\nz\n');
	});
});

describe('an option that matches nothing', () => {
	const list = n => ({status: 'up', items: [{name: 'a', n}]});

	test.each([
		[['--key', 'nmae'], '--key nmae matches nothing in the document. Did you mean name?'],
		[['--only', '.stauts'], '--only .stauts matches nothing in the document. Did you mean .status?'],
		[
			['--ignore', '.itms[name=a].n'],
			"--ignore '.itms[name=a].n' matches nothing in the document. Did you mean '.items[name=a].n'?",
		],
		[
			['--input', 'text', '--ignore', '*ago*'],
			expect.stringContaining(`use --jq 'map(select(contains("ago") | not))'`),
		],
	])('is warned of once: %j', async (args, warning) => {
		const {stderr} = await play([list(1), list(2), list(3)], args);
		expect(linesOf(stderr).map(line => line.replace('jsonwatch: ', ''))).toEqual([warning]);
	});

	test('is not warned of while the list is empty, or on every run under cron', async () => {
		expect((await play([{items: []}, list(1)], ['--key', 'name', '--only', '.items[].n'])).stderr).toBe('');
		const folder = scratch({data: list(1)});
		const warnings = [];
		for (const pattern of ['n', 'nope', 'nope']) {
			warnings.push(
				linesOf((await run(['--once', '--record', 'rec', '--ignore', pattern, 'file', 'data'], folder)).stderr).length,
			);
		}

		expect(warnings).toEqual([0, 1, 0]);
	});
});
