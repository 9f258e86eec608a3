import {expect, test} from 'vitest';
import {sleep} from '../../source/base/wake.js';
import {fastForward, neverAborted, readingOf, scriptedSource, scriptedWatch, startFakeClock} from '../helpers/watch.js';

const pod = (name, phase = 'Running') => ({kind: 'Pod', metadata: {name}, phase});
const added = name => ({type: 'ADDED', object: pod(name)});
const bookmark = annotations => ({type: 'BOOKMARK', object: {kind: 'Pod', metadata: {annotations}}});
const lastBookmark = bookmark({'k8s.io/initial-events-end': 'true'});
const list = (...names) => ({kind: 'PodList', items: names.map(name => pod(name))});
const expired = {type: 'ERROR', object: {kind: 'Status', code: 410}};
const reconnected = value => () => readingOf(value, {isNewConnection: true});

/** The names in each version of a collected stream, in which a number is a silence of that many milliseconds. */
async function versionsOf(stream) {
	startFakeClock();
	const left = [...stream];
	const values = stream.filter(value => typeof value !== 'number');
	async function ready() {
		if (typeof left[0] === 'number') await sleep(left.shift(), neverAborted);
		return left.shift() !== undefined;
	}

	const source = scriptedSource(values, {kind: 'stream', isStreaming: () => true, ready});
	const {watcher, run} = scriptedWatch(source, {collect: true});
	const versions = [];
	watcher.subscribe(({version}) => {
		if (version) versions.push(JSON.parse(version.document.bytes).map(({metadata, id}) => id ?? metadata.name));
	});
	await fastForward(run());
	return versions.map(names => names.join(''));
}

const [a, b, c] = ['a', 'b', 'c'].map(added);

test.each([
	['ends with the stream', [a, b, c], ['abc']],
	['ends at a quiet time', [a, 400, b, 600, c], ['ab', 'abc']],
	['ends before a change, which is not lost', [a, b, {type: 'DELETED', object: pod('a')}, c], ['ab', 'b', 'bc']],
	['ends before an object comes again', [pod('a'), pod('b'), pod('a', 'Failed')], ['ab', 'ab']],
	['ends at the bookmark that says so', [a, bookmark({}), b, lastBookmark, c], ['ab', 'abc']],
	['may be empty', [lastBookmark, a], ['', 'a']],
	['of lists ends before a single object', [list('a'), list('b'), pod('c')], ['ab', 'abc']],
	['goes on after a value that cannot be read', [a, '{', b], ['ab']],
	['comes once', [a, 600, b, c], ['a', 'ab', 'abc']],
	['on a new connection drops what is gone', [a, b, 600, reconnected(b), c], ['ab', 'bc']],
	['after an error drops what is gone', [a, b, expired, b, c], ['ab', 'bc']],
	['is only for Kubernetes', [{id: 'a'}, {id: 'b'}], ['a', 'ab']],
])('a burst %s', async (_, stream, expected) => {
	expect(await versionsOf(stream)).toEqual(expected);
});

test('a stream that is never quiet is shown after 20 seconds', async () => {
	const versions = await versionsOf(Array.from({length: 70}, (_, at) => [300, added(`${at},`)]).flat());
	expect(versions.map(names => names.split(',').length - 1)).toEqual([68, 69, 70]);
});
