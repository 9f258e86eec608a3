// Runs a case on one build, in a temporary folder with a loopback server, and returns its transcript.
// The test and scripts/capture-release.js share it, so it imports nothing from vitest.
import {spawn} from 'node:child_process';
import {once} from 'node:events';
import {appendFileSync, cpSync, mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync} from 'node:fs';
import {createServer} from 'node:http';
import {tmpdir} from 'node:os';
import {delimiter, dirname, join} from 'node:path';
import {text} from 'node:stream/consumers';
import {fileURLToPath} from 'node:url';

/** The only host that a case may name. It is replaced with that of the case's own server. */
const exampleHost = 'localhost:8080';
const commandTimeout = 60_000;
const fixtures = fileURLToPath(new URL('../fixtures', import.meta.url));

/** The addresses in a case that could lead anywhere but to its own server. */
export function findOtherUrls(testCase) {
	const urls = JSON.stringify(testCase).match(/\b[a-z][a-z\d]*:\/\/[^\s'"\\]*/gi) ?? [];
	const hasOwnHost = /^(http|mmost|matrix|gotify):\/\/([^/@]*@)?(localhost:8080|127\.0\.0\.1:\$\{PORT\})(\/|$)/;
	const hasOwnEndpoint = /^(?!http)[^?]*\?endpoint=http:\/\/localhost:8080$/;
	return urls.filter(url => !hasOwnHost.test(url) && !hasOwnEndpoint.test(url));
}

const asText = value => (typeof value === 'string' || value instanceof Uint8Array ? value : JSON.stringify(value));

function write(path, content) {
	mkdirSync(dirname(path), {recursive: true, mode: 0o700});
	writeFileSync(path, content, {mode: 0o700});
}

/** Answers each path with its replies in turn, and then repeats the last. Logs the requests to files in `cwd`. */
function createHandler(replies, cwd) {
	const counts = new Map();
	return async (request, response) => {
		const {method, url, headers, socket} = request;
		const body = await text(request);
		appendFileSync(join(cwd, 'requests'), `${method} ${url}\n`);
		appendFileSync(join(cwd, 'bodies'), body && `${body.trimEnd()}\n`);
		for (const name of Object.keys(headers).sort()) appendFileSync(join(cwd, 'headers'), `${name}: ${headers[name]}\n`);

		const route = socket.localPort ? url : `socket ${url}`;
		const turns = replies[route] ?? replies['*'] ?? [{status: 404}];
		const count = counts.get(route) ?? 0;
		counts.set(route, count + 1);
		const turn = turns[Math.min(count, turns.length - 1)];
		const reply = typeof turn === 'string' ? {body: turn} : turn;
		response.writeHead(reply.status ?? 200, reply.headers).end(reply.body);
	};
}

function writePrograms(bin, executable, {programs = {}, options = ''}) {
	write(join(bin, 'jsonwatch'), `#!/bin/sh\nexec '${process.execPath}' '${executable}' ${options} "$@"\n`);
	write(join(bin, 'after-first-line'), `#!/bin/sh\nIFS= read -r line\nprintf '%s\\n' "$line"\nsh -c "$1"\nexec cat\n`);
	for (const [name, outputs] of Object.entries(programs)) {
		for (const [index, output] of outputs.entries()) write(join(bin, `${name}.${index}`), asText(output));
		write(join(bin, `${name}.turn`), '0\n');
		const advance = '[ -e "$0.$((turn + 1))" ] && echo $((turn + 1)) > "$0.turn"';
		write(join(bin, name), `#!/bin/sh\nread turn < "$0.turn"\n${advance}\nexec cat "$0.$turn"\n`);
	}
}

async function runLine(line, options) {
	// In a process group of its own, so that a pipeline that hangs can be ended whole.
	const shell = spawn('bash', ['-o', 'pipefail', '-c', line], {
		...options,
		detached: true,
		stdio: ['ignore', 'pipe', 'pipe'],
	});
	const timer = setTimeout(() => process.kill(-shell.pid, 'SIGKILL'), commandTimeout);
	const [stdout, stderr, [code, signal]] = await Promise.all([
		text(shell.stdout),
		text(shell.stderr),
		once(shell, 'close'),
	]);
	clearTimeout(timer);
	return {stdout, stderr, status: code ?? signal};
}

const maskTimes = output =>
	output.replaceAll(/\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(?=\.\d{3}Z|[+-]\d{4})(\.\d{3})?/g, time =>
		time.replaceAll(/\d/g, '0'),
	);

function transcribe(line, {stdout, status}) {
	const ending = stdout === '' || stdout.endsWith('\n') ? '' : '[no line break]\n';
	return `$ ${line}\n${stdout}${ending}${status === 0 ? '' : `[status ${status}]\n`}`;
}

/**
 * Runs the lines of `testCase.run`. The folder `data` starts as a copy of `dataFrom`, and is copied to `dataTo` at the
 * end. `stderr` is only returned to explain a failure.
 */
export async function runCase(testCase, {executable, env, dataFrom, dataTo}) {
	const otherUrls = findOtherUrls(testCase);
	if (otherUrls.length > 0) throw new Error(`"${testCase.name}" may only name ${exampleHost}, not ${otherUrls}`);

	const home = realpathSync(mkdtempSync(join(tmpdir(), 'jsonwatch-')));
	const [cwd, bin] = [join(home, 'work'), join(home, 'bin')];
	mkdirSync(join(cwd, 'data'), {recursive: true, mode: 0o700});
	const handler = createHandler(testCase.replies ?? {}, cwd);
	const servers = [createServer(handler).listen(0, '127.0.0.1'), createServer(handler).listen(join(home, 'http.sock'))];
	try {
		await Promise.all(servers.map(server => once(server, 'listening')));
		const {port} = servers[0].address();
		const host = `127.0.0.1:${port}`;
		writePrograms(bin, executable, testCase);
		if (dataFrom) cpSync(dataFrom, join(cwd, 'data'), {recursive: true});
		for (const [name, content] of Object.entries(testCase.files ?? {})) {
			write(join(cwd, name), asText(content).replaceAll(exampleHost, host));
		}

		const variables = {HOME: home, SHELL: '/bin/sh', WATCH_INTERVAL: '0.01', PORT: port, FIXTURES: fixtures};
		const options = {cwd, env: {...env, ...variables, PATH: bin + delimiter + env.PATH}};
		let transcript = '';
		let stderr = '';
		for (const line of [testCase.run].flat()) {
			const result = await runLine(line.replaceAll(exampleHost, host), options);
			const stdout = maskTimes(result.stdout).replaceAll(host, exampleHost).replaceAll(home, '~');
			transcript += transcribe(line, {...result, stdout});
			stderr += result.stderr;
		}

		if (dataTo) cpSync(join(cwd, 'data'), dataTo, {recursive: true});
		return {transcript, stderr};
	} finally {
		for (const server of servers) server.close().closeAllConnections();
		rmSync(home, {recursive: true, force: true, maxRetries: 5});
	}
}
