import {rmSync} from 'node:fs';
import {Readable} from 'node:stream';
import {expect, test} from 'vitest';
import {rememberSecret} from '../../source/base/mask.js';
import {finish} from '../../source/base/slices.js';
import {readExcerpt} from '../../source/io/http/body.js';
import {retryAfterOf} from '../../source/io/http/rate-limit.js';
import {clientCertificate, clientKey, cookie, headers, statusCodes} from '../../source/options/http-values.js';
import {readSettings} from '../../source/options/settings.js';
import {Cookies} from '../../source/sources/http/cookies.js';
import {parseEvents} from '../../source/sources/http/event-parser.js';
import {reconnectDelay} from '../../source/sources/http/event-stream.js';
import {heartbeatOf} from '../../source/sources/http/heartbeats.js';
import {joinPages} from '../../source/sources/http/join-pages.js';
import {parseLinks} from '../../source/sources/http/links.js';
import {netrcAuthorization, parseNetrc} from '../../source/sources/http/netrc.js';
import {urlSource} from '../../source/sources/url.js';
import {scratch} from '../helpers/files.js';
import {answer, inTurn, serve} from '../helpers/server.js';
import {eventually} from '../helpers/wait.js';

const join = pages => String(finish(joinPages(pages.map(page => ({bytes: Buffer.from(page)})))));
const context = {signal: new AbortController().signal, changedFiles: []};

test.each([
	[['[ ]', '[1.10]', '[]', '[1e400,2]\n'], '[1.10,1e400,2]'],
	[['{"errors":[],"items":[1],"n":1}', '{"items":[2],"n":2}', '{"items":null}'], '{"errors":[],"items":[1,2],"n":1}'],
	[['{"columns":["a"],"rows":[1]}', '{"columns":["a"],"rows":[2]}'], '{"columns":["a"],"rows":[1,2]}'],
	[['{"a":[1],"b":[]}', '{"a":[1],"b":[2]}'], '{"a":[1],"b":[2]}'],
	[['{"items":[]}', '{"items":[]}'], '{"items":[]}'],
])('the pages %j are joined', (pages, joined) => {
	expect(join(pages)).toBe(joined);
});

test.each([
	[['[1]', '{"a":[1]}'], 'page 2 is not a list'],
	[['{"a":[1]}', '{"error":"busy"}'], 'page 2 has no list "a"'],
	[['{"a":[1],"b":[]}', '{"a":[3],"b":[2]}'], 'several: "a", "b"'],
	[['{}', '{}'], 'have none'],
	[['[1]', '[2'], 'page 2 is not JSON'],
	[['[1]', ''], 'page 2 is not JSON'],
])('the pages %j are refused', (pages, message) => {
	expect(() => join(pages)).toThrow(message);
});

test.each(['\n', '\r\n', '\r'])('events with the line end %j are the same wherever chunks end', async end => {
	const text = `\uFEFFdata: é\ndata:\ndata:b\n\nid: 7\n\n\ndata: ${'x'.repeat(1100)}\n\n:note\nevent: e\ndata: c\n\n`;
	const bytes = Buffer.from(text.replaceAll('\n', end));
	for (const size of [1, 2, 3, 7, 1030, bytes.length]) {
		const chunks = Array.from({length: Math.ceil(bytes.length / size)}, (_, at) =>
			bytes.subarray(at * size, (at + 1) * size),
		);
		const seen = [];
		for await (const {id, data} of parseEvents(Readable.from(chunks), 10, () => undefined))
			seen.push(id ?? data?.toString() ?? 'too large');
		expect(seen.filter(Boolean)).toEqual(['é\n\nb', '7', 'too large', 'c']);
	}
});

test('reconnects back off, but never come sooner than the server asked', () => {
	expect([0, 1, 2, 5000].map(failures => reconnectDelay(1000, failures))).toEqual([1000, 2000, 4000, 30_000]);
	expect([reconnectDelay(0, 1), reconnectDelay(60_000, 3)]).toEqual([200, 60_000]);
});

test('closing the source closes its stream', async () => {
	let isClosed = false;
	const {url} = await serve((_, response) => {
		response.on('close', () => (isClosed = true));
		response.writeHead(200, {'content-type': 'text/event-stream'}).write('data: 1\n\n');
	});
	const source = urlSource(url, readSettings({once: [''], proxy: ['']}));
	expect(String((await source.read(context)).bytes)).toBe('1');
	source.close();
	await eventually(() => expect(isClosed).toBe(true));
});

test('a reading has its content type, and a failure the start of its body', async () => {
	const csv = answer('a', 200, {'content-type': 'text/csv', etag: '"v"'});
	const {url} = await serve(inTurn(csv, answer('b', 503), answer('', 304), answer('x'.repeat(1e6), 500)));
	const source = urlSource(url, readSettings({acceptStatus: ['503'], proxy: ['']}));
	expect(await source.read(context)).toMatchObject({contentType: 'text/csv', isFailing: false});
	expect(await source.read(context)).toMatchObject({status: 'HTTP 503', isFailing: true});
	expect(await source.read(context)).toMatchObject({status: 'HTTP 304', contentType: 'text/csv', isFailing: false});
	const {details, hints} = await source.read(context).catch(error => error);
	expect([details.output.length, hints]).toEqual([65_536, []]);
});

test("an error's body does not repeat a secret", async () => {
	const {url} = await serve(answer('opensesame is wrong', 401));
	const source = urlSource(url, readSettings({cookie: ['id=opensesame'], proxy: ['']}));
	expect(String((await source.read(context).catch(error => error)).details.output)).toBe('*** is wrong');
});

test('netrc has comments, quotes, macros and a default', () => {
	const entries = parseNetrc(
		'# machine a login no\r\nmacdef init\nmachine a login no\n\nmachine A\n\tlogin ann account x password "p \\"w"\ndefault login bob password #1',
	);
	const login = (host, usesDefault) => netrcAuthorization(entries, new URL(`http://${host}`), usesDefault);
	expect([login('a', false), login('b', true), login('b', false)]).toEqual([
		`Basic ${btoa('ann:p "w')}`,
		`Basic ${btoa('bob:#1')}`,
		undefined,
	]);
});

test('a header file that is deleted keeps its last content', () => {
	const folder = scratch({headers: 'A: 1'});
	const read = headers(`@${folder.path('headers')}`);
	folder.save('headers', 'A: 2');
	expect(read()).toEqual([['A', '2']]);
	rmSync(folder.path('headers'));
	expect(read()).toEqual([['A', '2']]);
});

test('wrong values are refused', () => {
	const path = scratch({file: 'words'}).path('file');
	expect(() => statusCodes('503,bad')).toThrow('takes HTTP statuses');
	expect(() => cookie(path)).toThrow('line 1 of');
	expect(() => cookie('a=1\r\nX: 2')).toThrow('line break');
	expect(() => clientCertificate(path)).toThrow('openssl pkcs12');
	expect(() => clientKey(path)).toThrow('holds none');
});

test.each([
	['</a>; rel=preload; crossorigin, </b>; rel="next"', '/a preload, /b next'],
	['</a>; crossorigin; REL = next ;rel=last', '/a next'],
	['</a,b>; title="x, \\"y\\"; </c>" ; rel="prev" , </d>; title=; rel=next,', '/a,b prev, /d next'],
	['', ''],
	['/a; rel=next', undefined],
	['</a; rel=next', undefined],
])('the Link header %j', (header, expected) => {
	const links = parseLinks(header)?.map(({target, parameters}) => `${target} ${parameters.get('rel')}`);
	expect(links?.join(', ')).toBe(expected);
});

// The server's clock reads 1,600,000,000, which is years behind ours.
test.each([
	[403, {'x-ratelimit-remaining': '0', 'x-ratelimit-reset': '1600000090'}, 90],
	[200, {'x-rate-limit-remaining': '0', 'x-rate-limit-reset': '1600000090000'}, 90],
	[429, {'ratelimit-remaining': '0', 'ratelimit-reset': '90'}, 90],
	[429, {'x-ratelimit-reset': '2020-09-13T12:28:10Z'}, 90],
	[200, {'x-ratelimit-remaining': '0.0', 'x-ratelimit-reset': 'Sun, 13 Sep 2020 12:28:10 GMT'}, 90],
	[200, {'x-ratelimit-remaining': '0', 'x-ratelimit-reset': '1600000003', 'x-ratelimit-reset-after': '2.5'}, 2.5],
	[200, {'x-ratelimit-remaining-requests': '0', 'x-ratelimit-reset-requests': '1m30s'}, 90],
	[200, {'x-ratelimit-remaining': '0, 900', 'x-ratelimit-reset': '1, 50000'}, 1],
	[200, {ratelimit: 'limit=10, remaining=0, reset=90'}, 90],
	[200, {ratelimit: '"day";r=5;t=900, "minute";r=0;t=30'}, 30],
	[403, {'retry-after': '90'}, 90],
	[503, {'retry-after': 'Sun, 13 Sep 2020 12:28:10 GMT'}, 90],
	[429, {'retry-after': '5', 'x-ratelimit-remaining': '7', 'x-ratelimit-reset': '900'}, 5],
	[429, {'retry-after': '5', 'x-ratelimit-remaining': '0', 'x-ratelimit-reset': '900'}, 5],
	[429, {'retry-after': 'soon', 'x-ratelimit-remaining': '0', 'x-ratelimit-reset': '900'}, 900],
	[200, {'x-ratelimit-remaining': '-1', 'x-ratelimit-reset': '900'}, undefined],
	[429, {'x-ratelimit-remaining': '0', 'x-ratelimit-reset': '1900000000'}, 86_400],
	[403, {'x-ratelimit-remaining': '0', 'x-ratelimit-reset': '1500000000'}, 0],
	[403, {'x-ratelimit-remaining': '12', 'x-ratelimit-reset': '90'}, undefined],
	[403, {'x-ratelimit-remaining': '0', 'x-ratelimit-reset': 'soon'}, undefined],
	[200, {'retry-after': '90'}, undefined],
])('HTTP %d with %j asks for a wait of %s seconds', (status, fields, seconds) => {
	const wait = retryAfterOf({status, headers: {date: 'Sun, 13 Sep 2020 12:26:40 GMT', ...fields}});
	expect(wait).toBe(seconds && seconds * 1000);
});

test.each([
	['keep-alive', 'null', true],
	['KeepAlive', '{}', true],
	['ping', '2026-01-01 10:00:00', true],
	[undefined, 'heartbeat', true],
	[undefined, '"ping"', true],
	[undefined, ' \n', true],
	['message', '{"type": "ping"}', true],
	[undefined, '{"id":"x","time":1,"event":"keepalive","topic":"a"}', true],
	[undefined, '{"type":"ping","host":"db","ms":12}', false],
	[undefined, '{"ping":12}', false],
	[undefined, '{"id":"ping"}', false],
	['shipping', 'null', false],
])('the event %s with %j is a heartbeat: %s', (name, data, expected) => {
	expect(heartbeatOf(Buffer.from(data), name) !== undefined).toBe(expected);
});

test.each([
	['localhost', 'a=1'],
	['[::1]', 'a=1'],
	['example.test', undefined],
])('over HTTP, a Secure cookie for %s is %s', async (host, expected) => {
	const domain = host.replaceAll(/[[\]]/g, '');
	const saved = {domain, hasSubdomains: false, path: '/', isSecure: true, expires: 0, name: 'a', value: '1'};
	const fields = new Map();
	await new Cookies([saved]).addTo(fields, new URL(`http://${host}/`), true);
	expect(fields.get('cookie')).toBe(expected);
});

test('an excerpt has no part of a secret, wherever it is cut', async () => {
	const secret = 'Zq7!é.w#Lm2$';
	rememberSecret(secret);
	const excerpt = async (chunks, limit) => String(await readExcerpt({headers: {}, body: Readable.from(chunks)}, limit));
	const body = Buffer.from(`bad ${secret} ${','.repeat(40_000)}`);
	for (let length = 5; length <= 16; length++) {
		expect(await excerpt([body], length)).toBe('bad *** ,,,,,,,,'.slice(0, length));
		const broken = async function* () {
			yield body.subarray(0, length);
			await new Promise(resolve => setImmediate(resolve));
			throw new Error('closed');
		};

		expect(await excerpt(broken(), 100)).toBe('bad ');
	}
});

test('the first reading of each connection is marked', async () => {
	const {url} = await serve(
		answer('retry: 1\nevent: ping\ndata: 0\n\ndata: 1\n\ndata: 2\n\n', 200, {'content-type': 'text/event-stream'}),
	);
	const source = urlSource(url, readSettings({}));
	const marks = [];
	while (marks.length < 4 && (await source.ready(context.signal))) {
		const reading = await source.read(context).catch(() => undefined);
		if (reading) marks.push(reading.isNewConnection);
	}

	source.close();
	expect(marks).toEqual([true, undefined, true, undefined]);
});
