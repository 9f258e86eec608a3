import {writeFileSync} from 'node:fs';
import {gzipSync} from 'node:zlib';
import fc from 'fast-check';
import {describe, expect, test} from 'vitest';
import {hold} from '../../source/document/memory.js';
import {documentOf} from '../../source/document/scan.js';
import {readSettings} from '../../source/options/settings.js';
import {commandSource} from '../../source/sources/command.js';
import {urlSource} from '../../source/sources/url.js';
import {Watcher} from '../../source/watch/watcher.js';
import {scratch} from '../helpers/files.js';
import {run} from '../helpers/program.js';
import {serve} from '../helpers/server.js';
import {randomFrom} from '../helpers/values.js';

const settings = readSettings({interval: ['0'], ignore: ['.clock'], acceptStatus: ['500']});

/** Each poll's text, the event that it should give, and the text of the last version by then. */
function pollsFrom(seed) {
	const random = randomFrom(seed);
	const items = Array.from({length: 2000}, (_, id) => ({id, count: 0, note: 'é'.repeat(seed % 2 ? 10 : 300)}));
	let clock = 0;
	let version = '';
	return Array.from({length: 16}, (_, poll) => {
		const kind = poll < 5 ? 'edit' : ['edit', 'edit', 'grow', 'shrink', 'same', 'clock', 'cut'][random(7)];
		if (kind === 'edit') items[random(items.length)].count += 1 + random(200);
		if (kind === 'grow') items.push(...items.slice(0, 1 + random(400)).map(item => ({...item, id: ++clock + 1e4})));
		if (kind === 'shrink') items.splice(random(items.length), 1 + random(40));
		if (kind === 'clock') clock++;
		const text = JSON.stringify({items, clock});
		if (kind === 'cut') return {text: text.slice(0, -1 - random(9000)), type: 'error', version};
		if (kind === 'same' || kind === 'clock') return {text, type: 'unchanged', version};
		version = text;
		return {text, type: poll === 0 ? 'initial' : 'change', version};
	});
}

function expectDocument({bytes, index}, text) {
	const fresh = documentOf(text);
	const indexBytes = ({buffer, byteLength}) => Buffer.from(buffer, 0, byteLength);
	expect(bytes.equals(fresh.bytes)).toBe(true);
	expect(indexBytes(index).equals(indexBytes(fresh.index))).toBe(true);
}

/** Checks each event as it comes, and gives the documents of the versions. */
async function watch(source, polls, {holdsAll = false, beforePoll = undefined} = {}) {
	const watcher = new Watcher(source, settings);
	const documents = [];
	let at = -1;
	const listener = event => {
		if (event.type === 'polling') at++;
		if (event.type === 'polling') beforePoll?.(polls[at]);
		if (!['initial', 'change', 'unchanged', 'error'].includes(event.type)) return;
		expect(event.type).toBe(polls[at].type);
		expectDocument(watcher.version.document, polls[at].version);
		if (event.type === 'unchanged') expectDocument(event.document, polls[at].text);
		if (event.type === 'change') expectDocument(event.comparison.before, polls[at - 1].version);
		if (event.version) documents.push(event.version.document);
		if (holdsAll) hold(event.version?.document);
		if (at === polls.length - 1) watcher.leave('done');
	};

	watcher.subscribe(listener);
	await watcher.run(new AbortController().signal);
	return documents;
}

async function urlOf(polls) {
	const {url} = await serve((_, response, at) => {
		const {text} = polls[at];
		if (at % 3 === 0) response.end(text);
		else if (at % 3 === 1) response.write(text, () => response.end());
		else response.setHeader('content-encoding', 'gzip').end(gzipSync(text, {level: 1}));
	});
	return urlSource(url, settings);
}

function expectRecycling(documents) {
	expect(new Set(documents.map(({index}) => index.buffer)).size).toBeLessThan(documents.length);
	expect(new Set(documents.map(({bytes}) => bytes.buffer)).size).toBeLessThan(documents.length);
}

test('a URL gives the right documents while their memory is used again', async () => {
	const property = fc.asyncProperty(fc.nat(), async seed => {
		const polls = pollsFrom(seed);
		expectRecycling(await watch(await urlOf(polls), polls));
	});
	await fc.assert(property, {numRuns: 5, endOnFailure: true});
});

test('a command gives the right documents while their memory is used again', async () => {
	const file = scratch().path('output');
	const beforePoll = ({text}) => writeFileSync(file, text);
	const property = fc.asyncProperty(fc.nat(), async seed => {
		expectRecycling(await watch(commandSource(['cat', file], settings), pollsFrom(seed), {beforePoll}));
	});
	await fc.assert(property, {numRuns: 3, endOnFailure: true});
});

test('a document that is held is never overwritten', async () => {
	const polls = pollsFrom(1);
	const documents = await watch(await urlOf(polls), polls, {holdsAll: true});
	const versions = [...polls.filter(({type}) => type === 'initial' || type === 'change').entries()];
	for (const [at, {text}] of versions) expectDocument(documents[at], text);
});

test('a 304 never brings back a reply whose memory has been used again', async () => {
	const [good, ...others] = pollsFrom(1).slice(0, 3);
	const polls = [good, ...others, {...good, type: 'change'}];
	const {url} = await serve(({headers}, response, at) => {
		if (at === 1 || at === 2) response.writeHead(500).end(polls[at].text);
		else if (headers['if-none-match']) response.writeHead(304).end();
		else response.setHeader('etag', '"good"').end(good.text);
	});
	expect(await watch(urlSource(url, settings), polls)).toHaveLength(4);
});

test('--jq and --until see every change while memory is used again', async () => {
	const values = [0, 1, 1, 2, 3, 3, 3, 4, 'broken', 4, 5, 6, 'empty', 6, 7, 7, 8, 9];
	const textOf = (value, at) => JSON.stringify({at, pad: Array(30_000).fill(at % 10), list: [{value}]});
	const {url} = await serve((_, response, at) => {
		const value = values[at % values.length];
		response.end(value === 'empty' ? '' : value === 'broken' ? '{"list": 1}' : textOf(value, at));
	});
	const args = ['-DI', '-n0', '--allow-empty', '--jq', '.list | map(.value + 0)', '--until', '.[0] == 9', 'url', url];
	const {code, stdout} = await run(args);
	expect([code, stdout.match(/(?<=-> )\d/g).join('')]).toEqual([0, '123456789']);
	expect(
		(await run(['-n0', '-DI', '--ignore', 'pad', '--allow-empty', '--until', '.list[0].value == 9', 'url', url])).code,
	).toBe(0);
});

describe('metrics', () => {
	/** Each scrape moves a counter. Some gain or lose a series, and one has a new type, which only the converter reads. */
	function scrapesFrom(seed) {
		const random = randomFrom(seed);
		const series = new Map(Array.from({length: 3000}, (_, id) => [`requests_total{path="/items/${id}"}`, 0]));
		return Array.from({length: 14}, (_, poll) => {
			const names = [...series.keys()];
			series.set(names[random(names.length)], 1000 * poll + 1);
			if (poll % 3 === 1) series.set(`requests_total{path="/new/${poll}"}`, 1);
			if (poll % 4 === 2) series.delete(names[1 + random(names.length - 1)]);
			const type = `# TYPE requests_total ${poll < 8 ? 'counter' : 'gauge'}\n`;
			return {text: type + [...series].map(pair => `${pair.join(' ')}\n`).join(''), json: Object.fromEntries(series)};
		});
	}

	const serverOf = scrapes =>
		serve((_, response, at) =>
			response
				.setHeader('content-type', 'text/plain; version=0.0.4')
				.end(scrapes[Math.min(at, scrapes.length - 1)].text),
		);

	test('give the right versions, live and in a recording, while their memory is used again', async () => {
		const [scrapes, folder] = [scrapesFrom(1), scratch()];
		const {url} = await serverOf(scrapes);
		const args = ['-n0', '-c', String(scrapes.length - 1), '--format', 'patch', '--record', 'rec', url];
		const {code, stdout} = await run(args, folder);
		const patches = stdout
			.trim()
			.split('\n')
			.map(line => JSON.parse(line));
		let document = scrapes[0].json;
		const versions = patches.map(patch => {
			document = {...document};
			for (const {op, path, value} of patch) {
				const key = path.slice(1).replaceAll('~1', '/');
				if (op === 'remove') delete document[key];
				else document[key] = value;
			}

			return document;
		});
		expect(code).toBe(0);
		expect(versions).toEqual(scrapes.slice(1).map(({json}) => json));
		expect((await run(['replay', 'rec'], folder)).stdout).toBe(stdout);
	});
});

test('a scrape that is read twice is not written over while it serves as the template', async () => {
	const values = [1, 1, 2, 3, 4, 5, 6, 7];
	const rest = Array.from({length: 5000}, (_, id) => `b{id="${id}"} 0\n`).join('');
	const {url} = await serve((_, response, at) => response.end(`a ${values[at] ?? 7}\n${rest}`));
	const filter = '{a, ok: (now > 0)}';
	const {stdout} = await run(['-DI', '-n0', '-c6', '--input', 'prometheus', '--jq', filter, 'url', url]);
	expect(stdout.match(/(?<=-> )\d/g).join('')).toBe('234567');
});
