import {readdirSync} from 'node:fs';
import fc from 'fast-check';
import {describe, expect, test} from 'vitest';
import {scratch} from '../helpers/files.js';
import {play, run} from '../helpers/program.js';
import {answer, serve} from '../helpers/server.js';
import {openDashboard, openTerminal} from '../helpers/terminal.js';
import {eventually} from '../helpers/wait.js';

/** Each place where a user can put a secret, as a job. `$S` is the secret, which the environment also has as `VALUE`. */
const places = {
	'a login': {url: 'http://ann:$S@HOST/'},
	'a token as the login': {url: 'http://$S@HOST/'},
	'a query': {url: 'http://HOST/?access_token=$S'},
	"a bot's path": {url: 'http://HOST/bot123:$S/getMe'},
	'a header': {url: 'http://HOST/', headers: {Authorization: 'Bearer $S'}},
	'a header of any name': {url: 'http://HOST/', header: 'X-Tenant: $S'},
	'a header file': {url: 'http://HOST/', header: '@headers'},
	'a cookie': {url: 'http://HOST/', cookies: {id: '$S'}},
	params: {url: 'http://HOST/', params: {key: '$S'}},
	'a form': {url: 'http://HOST/', data: 'user=ann&password=$S'},
	'a JSON body': {url: 'http://HOST/', data: {client_secret: '$S'}, data_as_json: true},
	'a variable in the URL': {url: 'http://HOST/v1/${VALUE}'},
	"a proxy's login": {url: 'http://HOST/', proxy: 'http://ann:$S@HOST'},
	'a variable of a command': {command: "PGPASSWORD='$S' sh fail"},
	"mysql's -p": {command: 'sh fail mysql -p$S'},
	"curl's -u": {command: 'sh fail curl -su ann:$S'},
	'a long option': {command: 'sh fail --api-key $S'},
	'a line within a line': {command: `sh -c 'sh fail -H "X-Auth-Token: $S"'`},
	'the environment': {command: 'sh fail', variable: 'DEPLOY_TOKEN'},
	'a filter': {command: 'echo 1', filter: [{shellpipe: 'sh fail --password=$S'}]},
};

const secrets = fc.stringMatching(/^[a-z]{3}[0-9][A-Za-z0-9]{6,30}$/);

test.each(Object.entries(places))('a secret in %s is never shown, stored or sent', async (_, {variable, ...job}) => {
	const check = fc.asyncProperty(secrets, async secret => {
		// The source fails, and repeats the secret with nothing around it that would give it away.
		const source = await serve((_request, response) => response.writeHead(401, `refused ${secret}`).end());
		const target = await serve(answer('ok'));
		const notify = [target.url, `ntfy://127.0.0.1:${target.port}/topic`];
		const folder = scratch({
			'jobs.yaml': JSON.stringify({...job, notify})
				.replaceAll('HOST', `127.0.0.1:${source.port}`)
				.replaceAll('$S', secret),
			headers: `X-Api-Key: ${secret}`,
			fail: `echo "refused ${secret}" >&2; exit 1`,
		});
		const options = {cwd: folder.cwd, columns: 200, env: {[variable ?? 'VALUE']: secret}};
		const terminal = openTerminal(['run', 'jobs.yaml', '--state-dir', 'state'], options);
		await terminal.shows('refused ***');
		await terminal.press('\r', /No document yet|What arrived/);
		await terminal.press('s', 'Saved');
		await eventually(() => expect(target.requests).toHaveLength(2));
		terminal.type('q');
		await terminal.exited;
		const lines = openTerminal(['run', 'jobs.yaml', '--state-dir', 'state', '--once', '--format', 'jsonl'], options);
		await lines.exited;
		expect(lines.output).toContain('refused ***');

		const written = readdirSync(folder.cwd, {recursive: true}).filter(name => /\.(txt|jsonwatch)$/.test(name));
		expect(written).toHaveLength(2);
		const seen = [
			terminal.output,
			lines.output,
			...written,
			...written.map(folder.read),
			JSON.stringify(target.requests),
		];
		expect(seen.join('\n')).not.toContain(secret);
	});
	await fc.assert(check, {numRuns: process.env.FUZZ_RUNS ? 5 : 1, endOnFailure: true});
});

test("a command's words are masked in the header, however they are quoted", async () => {
	const words = ['sh', '-c', "PGPASSWORD='a b' true; echo 1", 'mysql', '-pabc', '--token', 'd e', '-su', 'ann:f'];
	const terminal = openTerminal(['cmd', ...words], {columns: 200});
	await terminal.shows(String.raw`sh -c 'PGPASSWORD='\''***'\'' true; echo 1' mysql -p*** --token '***' -su ann:***`);
});

test.each([
	[[], 'bad key: $API_TOKEN'],
	[['--input', 'toml'], 'a key that is not valid: $API_TOKEN'],
	[['--jq', '. + 1'], '\\"the key is $API_TOKEN\\"'],
])('an excerpt keeps no part of a secret from the environment, with %j', async (args, output) => {
	const env = {API_TOKEN: 'Xk9!mQ2.vL7#pR4z'};
	const {stderr} = await run(['--once', ...args, 'cmd', 'sh', '-c', `echo "${output}"`], {env});
	expect(stderr).toContain('***');
	expect(stderr).not.toMatch(/Xk|mQ|vL|pR/);
});

test('no part of a password with quotes, spaces and operators reaches the header, a hint or a saved screen', async () => {
	const secret = `Ж9& Щ';"Ю|Я`;
	const folder = scratch({fail: 'echo "no $3 for ${2#*=}" >&2; exit 1'});
	const command = ['sh', 'fail', 'mysql', `--password=${secret}`, '*.sql'];
	const terminal = openTerminal(command, {cwd: folder.cwd, columns: 150});
	await terminal.shows(`sh fail mysql '--password=***' '*.sql'`);
	await terminal.shows('to have a shell read the arguments');
	expect(
		terminal
			.lines()
			.filter(line => /sh fail/.test(line))
			.join('\n'),
	).not.toMatch(/[ЖЩЮЯ]/);

	const failing = openTerminal(['cmd', ...command], {cwd: folder.cwd, columns: 200});
	await failing.shows('no *.sql for ***');
	await failing.press('s', 'Saved');
	const saved = readdirSync(folder.cwd).filter(name => name.endsWith('.txt'));
	expect([saved.length, /[ЖЩЮЯ]/.test(failing.output + folder.read(saved[0]))]).toEqual([1, false]);
});

describe('a secret in the data', () => {
	const secret = (name, password) => ({
		apiVersion: 'v1',
		kind: 'Secret',
		metadata: {
			name,
			annotations: {'kubectl.kubernetes.io/last-applied-configuration': `{"data":{"dsn":"${password}"}}`},
		},
		type: 'Opaque',
		data: {dsn: password},
	});
	const user = (name, password) => ({
		name,
		role: 'admin',
		db_password: password,
		env: [{name: 'API_TOKEN', value: password}],
	});
	const lists = {
		"a Secret's data": (a, b) => ({
			kind: 'List',
			items: [secret('db', a), secret('mail', 'hidden-3'), ...(b ? [secret('new', b)] : [])],
		}),
		'a field that is named as one': (a, b) => [user('db', a), user('mail', 'hidden-3'), ...(b ? [user('new', b)] : [])],
	};

	test.each(Object.entries(lists))(
		'%s gets no column and is not logged, until its record is opened',
		async (_, list) => {
			const terminal = await openDashboard(list('hidden-1'), [], {columns: 160, rows: 40});
			await terminal.change(list('hidden-2', 'hidden-4'));
			await terminal.shows(/db .*(dsn|db_password): changed/);
			expect(terminal.output).not.toContain('hidden-');
			await terminal.press('/hidden-2\r', /"(dsn|db_password)": "hidden-2"|last-applied.*hidden-2/);
		},
	);

	test.each([
		...Object.entries(lists),
		['one Secret', password => secret('db', password)],
		['a plain object', token => ({auth: {token}})],
	])('of %s, the summary says only that it changed', async (_, document) => {
		const {stdout} = await play([document('hidden-1'), document('hidden-2', 'hidden-4')], ['--format', 'summary']);
		expect(stdout).toContain('changed');
		expect(stdout).not.toContain('hidden-');
	});
});
