import {readFileSync, rmSync} from 'node:fs';
import fc from 'fast-check';
import {expect, test} from 'vitest';
import {RecordingFile} from '../../source/history/recording/file.js';
import {Repair} from '../../source/history/recording/repair.js';
import {salvage} from '../../source/history/recording/salvage.js';
import {linesOf, run} from '../helpers/program.js';
import {appendTo, counter, counters, range, recorder, versionsIn} from '../helpers/recordings.js';
import {serve} from '../helpers/server.js';
import {openTerminal} from '../helpers/terminal.js';

const repair = folder => run(['repair', 'rec', 'saved'], folder);

function flip(bytes, at, bit = 0) {
	const spoiled = Buffer.from(bytes);
	spoiled[at] ^= 1 << bit;
	return spoiled;
}

test('after one flipped bit, the later versions and changes are saved, and recording carries on', async () => {
	const folder = recorder();
	const owner = {type: 'owner', jobsFile: '/etc/jobs.yaml', watch: 'shop'};
	await appendTo(folder.path('rec'), [owner]);
	const printed = linesOf((await folder.count(1, 200)).stdout);
	const next = folder.entries().filter(({type}) => type === 'snapshot')[1].version;
	const bytes = readFileSync(folder.path('rec'));
	const spoiled = flip(bytes, bytes.indexOf('"version":4,') + 20);
	folder.write('rec', spoiled);
	expect((await folder.replay()).stderr).toContain('jsonwatch repair rec <output>');

	const {code, stdout} = await repair(folder);
	expect([code, ...linesOf(stdout)]).toEqual([
		0,
		`Saved ${204 - next} versions to saved.`,
		'Lost to damage: line 8.',
		expect.stringMatching(`^Lost versions 4 to ${next - 1}, between .* The changes of ${next - 5} of them are saved`),
	]);
	expect(readFileSync(folder.path('rec'))).toEqual(spoiled);
	expect(folder.entries('saved')[0]).toMatchObject(owner);
	const replayed = await run(['replay', 'saved'], folder);
	expect(linesOf(replayed.stdout)).toEqual(printed.filter(line => line !== '.n: 3 -> 4'));
	expect(replayed.stderr).toContain('versions are missing here');

	folder.save('rec', folder.read('saved'));
	expect(await folder.count(201, 201)).toEqual({code: 0, stdout: '.n: 200 -> 201\n', stderr: ''});
	expect(await versionsIn(folder.path('rec'))).toEqual([...counters(1, 3), ...counters(next, 201)]);

	const terminal = openTerminal(['replay', 'rec'], folder);
	await terminal.shows(/version \d+/);
	await terminal.press('['.repeat(201 - next), `version 4/`);
	await terminal.shows(new RegExp(`n"?: .*${next}`));
	await terminal.press('[', 'version 3/');
});

test.each([
	['the header', text => text.replace('jsonwatch', 'jsonwAtch')],
	['the number of the format', text => text.replace('"format":1', '"format":3')],
	['a line break', text => text.replace(/\n(?=.*"version":3)/, '*')],
	['every line break', text => text.replaceAll('\n', '\r\n')],
	['a seal', text => text.replace(/("version":2.*"crc":")./, '$1x')],
	['the key of a seal', text => text.replace(/("version":2.*)"crc"/, '$1"crx"')],
	['the space between two lines', text => text.replace(/\n(?=.*"version":3)/, '\nstray\n')],
])('damage to %s costs nothing', async (_, spoil) => {
	const folder = recorder();
	await folder.count(1, 5);
	const original = folder.read('rec');
	folder.write('rec', spoil(original));
	expect((await folder.replay()).stderr).toContain('jsonwatch repair');
	expect(await repair(folder)).toEqual({
		code: 0,
		stdout: 'Saved 5 versions to saved.\nNothing was lost.\n',
		stderr: '',
	});
	expect(folder.read('saved')).toBe(original);
});

test('it overwrites nothing, and leaves nothing behind when it fails', async () => {
	const folder = recorder();
	expect((await repair(folder)).stderr).toContain('cannot read the recording rec: no such file');
	folder.write('rec', '{"type":"other"}\n');
	expect(await repair(folder)).toMatchObject({code: 2, stderr: expect.stringContaining('nothing can be saved')});
	expect((await run(['repair', '.', 'saved'], folder)).stderr).toContain('it is a folder');
	expect(folder.has('saved')).toBe(false);
	expect(await run(['repair', 'rec', 'rec'], folder)).toMatchObject({
		code: 2,
		stderr: expect.stringContaining('exists already'),
	});
	expect(folder.read('rec')).toBe('{"type":"other"}\n');
});

test.each([
	['went missing', ''],
	['were added', 'x'.repeat(2000)],
])('what was undelivered is sent after a repair, and nothing else, where bytes %s', async (_, filling) => {
	const folder = recorder();
	let status = 200;
	const {url, requests} = await serve((_, response) => response.writeHead(status).end());
	await folder.count(1, 20, '--notify', url);
	status = 403;
	await folder.count(21, 25, '--notify', url);
	const text = folder.read('rec');
	const [from, to] = [3, 6].map(version => text.indexOf(`"version":${version},`));
	folder.write('rec', text.slice(0, from) + filling + text.slice(to));
	await repair(folder);
	status = 200;
	requests.length = 0;
	await run(['--once', '--record', 'saved', '--notify', url, 'cmd', 'echo', counter(2)], folder);
	expect(requests.map(({body}) => JSON.parse(body).changes[0].new)).toEqual(range(21, 25));
});

test('whatever the damage, each saved version is true, and all from the next snapshot on are saved', async () => {
	const folder = recorder();
	// The length varies, so that a delta on the wrong base would give a wrong document.
	const texts = range(1, 130).map(n => `{"a":"${'x'.repeat(n % 7)}${n}","b":${counter(Math.floor(n / 3))}}`);
	await run(['-I', '--record', 'rec', 'file', '-'], {...folder, input: texts.join('\n')});
	const original = readFileSync(folder.path('rec'));
	const snapshotAt = original.lastIndexOf('\n{"type":"settings"');
	const lastSnapshot = folder.entries().findLast(({type}) => type === 'snapshot').version;
	const place = fc.integer({min: 0, max: original.length - 1});
	const damage = fc.tuple(place, fc.nat(900), fc.constantFrom('flip', 'zero', 'cut', 'repeat', 'break'));
	await fc.assert(
		fc.asyncProperty(fc.array(damage, {minLength: 1, maxLength: 4}), async damages => {
			let bytes = original;
			for (const [at, length, kind] of damages.toSorted(([a], [b]) => b - a)) {
				const [before, middle, after] = [
					bytes.subarray(0, at),
					bytes.subarray(at, at + length),
					bytes.subarray(at + length),
				];
				const parts = {
					zero: [Buffer.alloc(middle.length)],
					cut: [],
					repeat: [middle, middle],
					break: [Buffer.from('\n'), middle],
				};
				bytes = kind === 'flip' ? flip(bytes, at, length % 8) : Buffer.concat([before, ...parts[kind], after]);
			}

			rmSync(folder.path('saved'), {force: true});
			const output = await RecordingFile.open(folder.path('saved'), 'create');
			const repairing = new Repair(output);
			for await (const line of salvage([bytes.subarray(0, 999), bytes.subarray(999)], 'rec')) await repairing.add(line);
			const {lostLines, gaps} = repairing.finish();
			await output.close();

			const numbers = folder.entries('saved').flatMap(({version}) => version ?? []);
			expect(await versionsIn(folder.path('saved'))).toEqual(numbers.map(number => texts[number - 1]));
			if (damages.reduce((sum, [, length]) => sum + length, Math.max(...damages.map(([at]) => at))) < snapshotAt)
				expect(numbers.filter(number => number >= lastSnapshot)).toEqual(range(lastSnapshot, 130));
			if (numbers.length < numbers.at(-1)) expect(Math.min(lostLines.length, gaps.length)).toBeGreaterThan(0);
		}),
		{numRuns: 40},
	);
});
