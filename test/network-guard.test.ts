// Every attempt here is aimed at a loopback server of the test's own, which the guard is told to treat as another host.
import {execFile} from 'node:child_process';
import {createSocket} from 'node:dgram';
import {once} from 'node:events';
import {promisify} from 'node:util';
import {Worker} from 'node:worker_threads';
import {describe, expect, onTestFinished, test, vi} from 'vitest';
import {checkDriver, findChromium} from '../source/jobs/browser/installed.js';
import {scratch} from './helpers/files.js';
import {isLoopback} from './helpers/loopback.cjs';
import {takeRefusals} from './helpers/network.js';
import {cleanEnv, run} from './helpers/program.js';
import {answer, serve} from './helpers/server.js';
import {openTerminal} from './helpers/terminal.js';

const refusing = host => ({NETWORK_GUARD_ALSO_REFUSE: host});
const node = (script, env) => promisify(execFile)(process.execPath, ['--input-type=module', '-e', script], {env});

async function serveCounting() {
	const site = {...(await serve(answer('1'))), connections: 0};
	site.server.on('connection', () => site.connections++);
	return site;
}

function refuseInThisProcess(host) {
	vi.stubEnv('NETWORK_GUARD_ALSO_REFUSE', host);
	onTestFinished(() => vi.unstubAllEnvs());
}

test('only loopback addresses and localhost count as loopback', () => {
	const inside = ['127.0.0.1', '127.255.0.9', '::1', '0:0:0:0:0:0:0:1', '::ffff:127.0.0.1', 'localhost', 'LocalHost'];
	const addresses = ['128.0.0.1', '126.255.255.255', '192.0.2.1', '0.0.0.0', '::', '2001:db8::1', '::ffff:192.0.2.1'];
	const names = ['a.invalid', 'localhost.invalid', 'a.localhost', '127.0.0.1.invalid', ''];
	expect([...inside, ...addresses, ...names].filter(isLoopback)).toEqual(inside);
});

test('the program is refused, in a pipe and in a terminal, whatever NODE_OPTIONS a test gives it', async () => {
	const site = await serveCounting();
	const env = {...refusing('127.0.0.1'), NODE_OPTIONS: '--no-deprecation'};
	expect((await run(['--once', 'url', site.url], {env})).code).toBe(2);
	expect(takeRefusals()).toEqual([`connect to 127.0.0.1 port ${site.port}`]);
	expect(await openTerminal(['--once', 'url', site.url], {env}).exited).toBe(2);
	expect(takeRefusals()).toEqual([`connect to 127.0.0.1 port ${site.port}`]);
	expect(site.connections).toBe(0);
	expect(await run(['--once', 'url', site.url])).toMatchObject({code: 0, stdout: '1\n'});
});

test.each([
	['fetch', `await fetch('http://127.0.0.1:PORT')`],
	['a port and a host', `await once(new net.Socket().connect(PORT, '127.0.0.1'), 'connect')`],
	['TLS', `await once(tls.connect(PORT, '127.0.0.1'), 'secureConnect')`],
	[
		'a look-up of its own',
		`const lookup = (_, {all}, done) => setImmediate(done, null, all ? [{address: '127.0.0.1', family: 4}] : '127.0.0.1', 4);
		await once(net.connect({host: 'localhost', port: PORT, lookup}), 'connect')`,
	],
])('a connection by %s is refused and noted, though the error is swallowed', async (_, attempt) => {
	const site = await serveCounting();
	const imports = `import net from 'node:net'; import tls from 'node:tls'; import {once} from 'node:events';`;
	const script = `${imports} try { ${attempt.replace('PORT', site.port)} } catch {} process.exit()`;
	await node(script, {...cleanEnv, ...refusing('127.0.0.1')});
	expect(takeRefusals()).toEqual([`connect to 127.0.0.1 port ${site.port}`]);
	expect(site.connections).toBe(0);
});

test('datagrams, look-ups and questions to a name server are refused', async () => {
	const server = createSocket('udp4').bind(0, '127.0.0.1');
	onTestFinished(() => server.close());
	await once(server, 'listening');
	const {port} = server.address();
	const received = [];
	server.on('message', message => received.push(message));
	const script = `
		import {createSocket} from 'node:dgram';
		import {lookup, promises, Resolver} from 'node:dns';
		const report = error => console.log(error?.code);
		const resolver = new Resolver({timeout: 100, tries: 1});
		resolver.setServers(['127.0.0.1:${port}']);
		resolver.resolve4('localhost', report);
		lookup('localhost', report);
		promises.lookup('localhost').then(report, report);
		createSocket('udp4').unref().send('a', ${port}, 'localhost', report);`;
	expect((await node(script, {...cleanEnv, ...refusing('localhost')})).stdout).toBe('ENETUNREACH\n'.repeat(4));
	expect(takeRefusals()).toEqual([
		'ask a name server about localhost',
		'look up localhost',
		'send a datagram to localhost',
	]);
	expect(received).toEqual([]);
});

test('the process of the tests is guarded, with its threads and the processes that inherit its environment', async () => {
	const site = await serveCounting();
	const attempt = `fetch('${site.url}').catch(() => {})`;
	refuseInThisProcess('127.0.0.1');
	for (const start of [
		() => fetch(site.url).catch(() => undefined),
		() => once(new Worker(attempt, {eval: true}), 'exit'),
		() => node(attempt),
	]) {
		await start();
		expect(takeRefusals()).toEqual([`connect to 127.0.0.1 port ${site.port}`]);
	}

	expect(site.connections).toBe(0);
});

test('a thread of a process that a test starts is guarded', async () => {
	const site = await serveCounting();
	const worker = scratch({'worker.cjs': `fetch('${site.url}').catch(() => {})`}).path('worker.cjs');
	const script = `new (require('node:worker_threads').Worker)(${JSON.stringify(worker)})`;
	await promisify(execFile)(process.execPath, ['-e', script], {env: {...cleanEnv, ...refusing('127.0.0.1')}});
	expect(takeRefusals()).toEqual([`connect to 127.0.0.1 port ${site.port}`]);
});

test('a refusal fails a test that would otherwise pass, and no other', async () => {
	const site = await serveCounting();
	const path = name => JSON.stringify(new URL(name, import.meta.url).pathname);
	const {cwd} = scratch({
		'vitest.config.mjs': `import config from ${path('vitest.config.js')};
			export default {test: {...config.test, root: '.', globals: true, include: ['*.test.js'], setupFiles: [${path('helpers/setup.ts')}]}};`,
		'a.test.js': `test('hides it', () => fetch('${site.url}').catch(() => {})); test('is harmless', () => {});`,
	});
	const vitest = [JSON.parse(path('../node_modules/vitest/vitest.mjs')), 'run', '--reporter=json'];
	const env = {...cleanEnv, ...refusing('127.0.0.1')};
	const {stdout} = await promisify(execFile)(process.execPath, vitest, {cwd, env}).catch(error => error);
	expect(JSON.parse(stdout).testResults[0].assertionResults).toMatchObject([
		{status: 'failed', failureMessages: [expect.stringContaining(`Refused: connect to 127.0.0.1 port ${site.port}`)]},
		{status: 'passed'},
	]);
});

function installedChromium() {
	try {
		checkDriver();
		return findChromium();
	} catch {
		return undefined;
	}
}

describe.skipIf(!installedChromium())('Chromium', () => {
	test('cannot reach an address that the guard refuses', async () => {
		const site = await serveCounting();
		const jobs = [`navigate: ${site.url}/refused`, `navigate: http://localhost:${site.port}/allowed`];
		const {cwd} = scratch({'jobs.yaml': jobs.join('\n---\n')});
		const env = {...refusing('127.0.0.1'), HOME: cwd, JSONWATCH_BROWSER: installedChromium()};
		await run(['run', 'jobs.yaml', '--once'], {cwd, env});
		expect(site.requests.map(({url}) => url).filter(url => url !== '/favicon.ico')).toEqual(['/allowed']);
	});
});
