import {expect, test} from 'vitest';
import {eventsOf, run, skipWaits, start} from '../helpers/program.js';
import {answer, inTurn, serve} from '../helpers/server.js';
import {eventually} from '../helpers/wait.js';

const json = {'content-type': 'application/json'};
const linesOf = values => values.map(value => `${JSON.stringify(value)}\n`).join('');
const ending = (...values) => answer(linesOf(values), 200, json);
const open =
	(...values) =>
	(_, response) => {
		response.writeHead(200, json).flushHeaders();
		response.write(linesOf(values));
	};

const event = (type, name, version) => ({
	type,
	object: {kind: 'Pod', metadata: {name, uid: name, resourceVersion: String(version)}},
});
const bookmark = version => ({type: 'BOOKMARK', object: {kind: 'Pod', metadata: {resourceVersion: String(version)}}});
const listOf = (...items) => ending({kind: 'PodList', items});
const gone = {kind: 'Status', status: 'Failure', code: 410, message: 'too old resource version'};

const argsFor = url => ['-n0', '--collect', '--jq', 'map(.metadata.name)', '--format', 'jsonl', 'url', url];
const queriesOf = requests => requests.map(({url}) => url.split('?')[1]);

/** Runs until the list has these names, and gives each version's first document or changes. */
async function watchUntil(names, url) {
	const {code, stdout, stderr} = await run(['--until', `. == ${JSON.stringify(names)}`, ...argsFor(url)]);
	expect(code).toBe(0);
	const versions = eventsOf(stdout).filter(({type}) => type === 'initial' || type === 'change');
	return {stderr, versions: versions.map(({document, changes}) => document ?? changes.map(({op}) => op).join(' '))};
}

test.each([
	['is silent', open()],
	['ends with no event', ending()],
	['has only a bookmark', ending(bookmark(9))],
])('the last pod goes if a new connection %s, and the list is empty', async (_, reply) => {
	const {url, requests} = await serve(inTurn(ending(event('ADDED', 'web', 5)), reply, listOf()));
	const {versions} = await watchUntil([], `${url}/api/v1/pods?labelSelector=a&watch=true&timeoutSeconds=9`);
	expect(versions).toEqual([['web'], 'remove']);
	expect(requests[2].url).toBe('/api/v1/pods?labelSelector=a&limit=1');
});

test('a watch that is asked for in the path has its list without that part', async () => {
	const {url, requests} = await serve(inTurn(ending(event('ADDED', 'web', 5)), ending(), listOf()));
	await watchUntil([], `${url}/apis/apps/v1/watch/deployments`);
	expect(requests[2].url).toBe('/apis/apps/v1/deployments?limit=1');
});

test.each([
	['has a pod', listOf({}), /^$/],
	['is refused', answer('{}', 403), /^jsonwatch: cannot list the objects, so those shown may be gone: HTTP 403 \w+\n$/],
	['is something else', ending({}), /the reply is not a list/],
])('silence removes nothing if the list %s', async (_, list, message) => {
	const web = event('ADDED', 'web', 5);
	const {url} = await serve(inTurn(ending(web), ending(), list, ending(), list, open(web, event('ADDED', 'db', 6))));
	const {versions, stderr} = await watchUntil(['web', 'db'], `${url}/pods?watch=1`);
	expect(versions).toEqual([['web'], 'add']);
	expect(stderr).toMatch(message);
});

test('a watch from a version resumes from the last one seen, and its silence means no change', async () => {
	const {url, requests} = await serve(
		inTurn(
			ending(event('ADDED', 'web', 8), event('ADDED', 'job', 9), event('DELETED', 'job', 10)),
			ending(),
			ending(bookmark(15)),
			open(event('ADDED', 'db', 16)),
		),
	);
	const {versions, stderr} = await watchUntil(['web', 'db'], `${url}/pods?watch=1&resourceVersion=7`);
	expect([versions, stderr]).toEqual([[['web'], 'add', 'remove', 'add'], '']);
	expect(queriesOf(requests)).toEqual([7, 10, 10, 15].map(version => `watch=1&resourceVersion=${version}`));
});

test.each(['watch=1', 'watch=1&resourceVersion=0', 'watch=1&resourceVersion=3&sendInitialEvents=true'])(
	'?%s opens with every object, so it does not resume',
	async query => {
		const {url, requests} = await serve(inTurn(ending(event('ADDED', 'web', 8)), open(event('ADDED', 'db', 5))));
		await watchUntil(['db'], `${url}/pods?${query}`);
		expect(queriesOf(requests)).toEqual([query, query]);
	},
);

test.each([
	['an HTTP status', answer(JSON.stringify(gone), 410, json)],
	['an ERROR event', ending({type: 'ERROR', object: gone})],
	['an ERROR event on a connection that stays open', open({type: 'ERROR', object: gone})],
])('after a 410 as %s, the watch starts afresh', async (_, expired) => {
	const fresh = open(event('ADDED', 'db', 30), event('ADDED', 'api', 20));
	const {url, requests} = await serve(inTurn(ending(event('ADDED', 'web', 8)), expired, fresh));
	const query = 'watch=1&resourceVersion=7&resourceVersionMatch=NotOlderThan&sendInitialEvents=false';
	const {versions, stderr} = await watchUntil(['db', 'api'], `${url}/pods?${query}`);
	expect(versions).toHaveLength(2);
	expect(stderr).toMatch(/410.*\. The watch starts afresh\.\n/);
	expect(queriesOf(requests)[2]).toBe('watch=1');
});

test('a quiet watch that the server ends is opened again without a growing delay', async () => {
	const {url, requests} = await serve(ending());
	await run(['--deadline', '2m', ...argsFor(`${url}/pods?watch=1&resourceVersion=7`)], {env: skipWaits});
	// With a delay that doubles there would be 8.
	expect(requests.length).toBeGreaterThan(20);
});

test('an empty first connection is no version, so a wait for all pods goes on', async () => {
	const {url, requests} = await serve(ending());
	const program = start(['--until', 'all(. == "web")', ...argsFor(`${url}/pods?watch=1`)]);
	await eventually(() => expect(requests.length).toBeGreaterThan(1));
	expect((await program.stop()).stdout).toBe('');
});
