// Runs the examples of the manual, and compares what they print with what the page shows.
//
// An example is a ```console block: each `$ ` line is a command, and the lines below it are its stdout and stderr.
// The examples of one page run in order, in one temporary folder. `$ cat name` shows an input, and creates the file
// from the lines below, unless an earlier command names the file. Examples that need a terminal, a cluster or a
// browser, or that never end, belong in ```sh blocks, which are not run.
import {spawn} from 'node:child_process';
import {once} from 'node:events';
import {chmodSync, readdirSync, readFileSync} from 'node:fs';
import {delimiter} from 'node:path';
import {text} from 'node:stream/consumers';
import {expect, onTestFinished, test} from 'vitest';
import {scratch} from './helpers/files.js';
import {cleanEnv, executable} from './helpers/program.js';
import {answer, serve} from './helpers/server.js';

type Step = {command: string; output: string};

const pages = ['readme.md', ...readdirSync('docs').map(name => `docs/${name}`)];

/** Their examples need a terminal or a browser, run until they are stopped, or are about the code. */
const pagesNotRun = ['architecture', 'browser-jobs', 'dashboard', 'dashboard-reference', 'performance', 'rerun'].map(
	name => `docs/${name}.md`,
);

/** The only address that an example may name. It is replaced with that of a server which the test starts. */
const exampleOrigin = 'http://localhost:8080';
const jsonType = {'content-type': 'application/json'};
const routes = {
	'/health': answer('{"db": "down"}', 503, jsonType),
	'/orders': answer('{"items": [1, 2]}', 200, {...jsonType, link: '</orders?page=2>; rel="next"'}),
	'/orders?page=2': answer('{"items": [3]}', 200, jsonType),
	'/events': (request, response) =>
		// Status 204 on the reconnect ends the watch.
		request.headers['last-event-id']
			? response.writeHead(204).end()
			: response
					.writeHead(200, {'content-type': 'text/event-stream'})
					.end('data: {"n": 1}\n\nid: 2\ndata: {"n": 2}\n\n'),
};

function findSteps(markdown: string): Step[] {
	return [...markdown.matchAll(/^```console\n([^]*?)^```$/gm)].flatMap(([, block]) =>
		block
			.split(/^\$ /m)
			.slice(1)
			.map(step => {
				const [command, ...lines] = step.split('\n');
				return {command, output: lines.join('\n')};
			}),
	);
}

const findOtherUrls = (content: string) =>
	(content.match(/\b[a-z][a-z\d]*:\/\/[^\s/'"]*/gi) ?? []).filter(origin => origin !== exampleOrigin);

const maskTimes = (output: string) =>
	output.replaceAll(/\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(\.\d{3}Z|[+-]\d{4})/g, time => time.replaceAll(/\d/g, '0'));

function createEnvironment() {
	const home = scratch({'bin/jsonwatch': `#!/bin/sh\nexec '${process.execPath}' '${executable}' "$@"\n`});
	chmodSync(home.path('bin/jsonwatch'), 0o700);
	return {...cleanEnv, HOME: home.cwd, SHELL: '/bin/sh', PATH: home.path('bin') + delimiter + cleanEnv.PATH};
}

async function runShell(line: string, cwd: string, env: NodeJS.ProcessEnv) {
	// In a process group of its own, so that a pipeline that hangs can be ended whole.
	const shell = spawn('/bin/sh', ['-c', `exec 2>&1; ${line}`], {
		cwd,
		env,
		detached: true,
		stdio: ['ignore', 'pipe', 'ignore'],
	});
	onTestFinished(() => {
		if (shell.pid && shell.exitCode === null && shell.signalCode === null) process.kill(-shell.pid, 'SIGKILL');
	});
	const [output, [status]] = await Promise.all([text(shell.stdout), once(shell, 'close')]);
	return {output, status};
}

test.each(pages.filter(page => !pagesNotRun.includes(page)))('the examples of %s print what it shows', async page => {
	const steps = findSteps(readFileSync(page, 'utf8'));
	expect(steps.filter(({command}) => command.includes('jsonwatch'))).not.toEqual([]);

	const {url} = await serve((request, response) => (routes[request.url] ?? answer('', 404))(request, response));
	const withTestServer = (content: string) => {
		expect(findOtherUrls(content), 'an example that runs may reach only the test server').toEqual([]);
		return content.replaceAll(exampleOrigin, url);
	};

	const folder = scratch();
	const env = createEnvironment();
	const commandsRun: string[] = [];
	let lastStatus = 0;
	for (const {command, output} of steps) {
		const shownFile = /^cat ([\w./-]+)$/.exec(command)?.[1];
		if (shownFile && !commandsRun.some(earlier => earlier.includes(shownFile))) {
			folder.write(shownFile, withTestServer(output));
			continue;
		}

		// The subshell sets `$?`, for a page that shows the previous command's exit status.
		const result = await runShell(`(exit ${lastStatus}); ${withTestServer(command)}`, folder.cwd, env);
		commandsRun.push(command);
		lastStatus = result.status;
		expect.soft(maskTimes(result.output.replaceAll(url, exampleOrigin)), command).toBe(maskTimes(output));
	}
});

test('addresses other than the test server are found', () => {
	const line = `jsonwatch --notify 'slack://A/B/C' --proxy http://localhost:80800 ${exampleOrigin}/status`;
	expect(findOtherUrls(line)).toEqual(['slack://A', 'http://localhost:80800']);
});
