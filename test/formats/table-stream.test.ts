import {expect, test} from 'vitest';
import {TableSplitter} from '../../source/formats/table-stream.js';
import {convertTable} from '../../source/formats/table.js';
import {convertAll} from './polls.js';

/** The values of each version's rows. The stream pauses after each chunk. */
function versionsOf(chunks, keys = []) {
	const splitter = new TableSplitter(1 << 20, keys);
	const pieces = [];
	const take = state => {
		for (let piece; (piece = splitter.next(state));) pieces.push(piece);
	};

	for (const chunk of chunks) {
		splitter.push(Buffer.from(chunk));
		take('flowing');
		take('paused');
	}

	take('ended');
	return convertAll(convertTable, pieces).map(json =>
		JSON.parse(json || '[]').map(row => Object.values(row).join('|')),
	);
}

test('the rows that come at once are one version, and each later row is another', () => {
	const chunks = [
		'NAME   STATUS    RESTARTS\n',
		'a      Running   0\nb      Pending   0\n',
		'b      Run',
		'ning   0\n',
		'longer   Init Error   1 (5s ago)\na   Gone   0',
	];
	expect(versionsOf(chunks)).toEqual([
		['a|Running|0', 'b|Pending|0'],
		['b|Running|0'],
		['longer|Init Error|1 (5s ago)'],
		['a|Gone|0'],
	]);
});

test('a name that comes again ends the first version', () => {
	expect(versionsOf(['NAMESPACE  NAME  N\nx          a     1\ny          a     1\nx          a     2\n'])).toEqual([
		['x|a|1', 'y|a|1'],
		['x|a|2'],
	]);
	expect(versionsOf(['DISK  N\na     1\na     2\n'], ['DISK'])).toEqual([['a|1'], ['a|2']]);
});

test('a header that is printed again gives the new widths', () => {
	expect(versionsOf(['NAME  A  B\na     1  2\n', '\nNAME     A  B\nb           3\n'])).toEqual([['a|1|2'], ['b||3']]);
});

test('a stream with no rows is one empty version, and one with no header is refused', () => {
	expect([versionsOf([]), versionsOf(['NAME  N\n'])]).toEqual([[[]], [[]]]);
	expect(() => versionsOf(['a   1\nb   2\n'])).toThrow('there is no header');
});

test.each([
	['later', ['NAME  READY  AGE\na     0/1    5s\n', 'NAME  AGE\n', 'a     6s\n', 'b     7s\n']],
	['at once', ['NAME  READY  AGE\na     0/1    5s\nNAME  AGE\na     6s\n', 'b     7s\n']],
	['after a blank line', ['NAME  READY  AGE\na     0/1    5s\n', '\nJOB   TOOK\na     6s\n', 'b     7s\n']],
])('a header with other names that comes %s is used from there on', (_, chunks) => {
	expect(versionsOf(chunks)).toEqual([['a|0/1|5s'], ['a|6s'], ['b|7s']]);
});

test('a row in capitals is no header', () => {
	expect(versionsOf(['NAME  STATE\na     1\n', 'B     UP\n', '\nC     DOWN\n'])).toEqual([
		['a|1'],
		['B|UP'],
		['C|DOWN'],
	]);
});
