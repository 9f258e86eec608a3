import {rmSync} from 'node:fs';
import {setTimeout} from 'node:timers/promises';
import {expect, test} from 'vitest';
import {scratch} from '../helpers/files.js';
import {linesOf, start} from '../helpers/program.js';
import {serve} from '../helpers/server.js';

const project = files => scratch({'.gitignore': '*.json\nout/\n', 's/n.json': '1', ...files});

/** File times lag by up to one tick of the system's clock, so a save at once would seem to be a part of the run. */
const nextClockTick = () => setTimeout(20);

test.each([
	['cmd', ['--on-file', 's', 'cmd', 'cat', 's/n.json']],
	['--poll-files', ['--on-file', 's', '--poll-files', 'cmd', 'cat', 's/n.json']],
	['url', ['--on-file', 's', 'url']],
	['a job', ['run', 'jobs.yaml', '--state-dir', 'state']],
])('an ignored file that is saved between runs starts a poll: %s', async (name, args) => {
	const folder = project({'jobs.yaml': 'command: cat s/n.json\non_file: s\n'});
	const {url} = await serve((_, response) => response.end(folder.read('s/n.json')));
	const program = start(['-D', ...args, ...(name === 'url' ? [url] : [])], folder);
	await program.prints(/\S/);
	await nextClockTick();
	folder.write('s/n.json', '2');
	await program.prints('1 -> 2');
});

test('it does so under file too', async () => {
	const folder = project({data: 'marker'});
	const program = start(['--on-file', 's', '-vv', '--input', 'text', 'file', 'data'], folder);
	await program.says('marker');
	folder.write('s/n.json', '2');
	await program.says(/marker[^]*marker/);
});

test('ignored files that the command writes or deletes start nothing, and the same done between runs does', async () => {
	const folder = project({'out/old': '', 'out/mine': ''});
	const line =
		'echo $$ > s/n.json; rm -f out/old; mkdir out/$$; : > out/$$/a; echo "[\\"$JSONWATCH_CHANGED_FILES\\", $$]"';
	const program = start(['-D', '--on-file', '.', '--shell', 'cmd', line], folder);
	await program.prints(']');
	await nextClockTick();
	folder.write('out/mine', 'saved');
	await program.prints('"" -> "out/mine"');
	await nextClockTick();
	rmSync(folder.path('s/n.json'));
	await program.prints('"out/mine" -> "s/n.json"');
	expect(program.stderr).toBe('');
});

test('the ignored log of the polled server does not start polls for ever', async () => {
	const folder = project();
	const {url, requests} = await serve((_, response) => {
		folder.write('s/log.json', requests.length);
		response.end(folder.read('s/n.json'));
	});
	const program = start(['-D', '--on-file', 's', '--debounce', '10ms', 'url', url], folder);
	await program.says(/each poll seems to write s\/log.json.*--exclude s\/log.json/);
	folder.write('s/n.json', '2');
	await program.prints('1 -> 2');
	expect(requests.length).toBeLessThan(14);
	expect(linesOf(program.stderr)).toHaveLength(1);
});
