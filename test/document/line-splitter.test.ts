import {expect, test} from 'vitest';
import {LineSplitter} from '../../source/document/line-splitter.js';

test('a line may be as long as the size limit, and only a longer one is dropped', () => {
	const splitter = new LineSplitter(4, false);
	splitter.push(Buffer.from('abc\nabcd\nab\n'));
	expect([1, 2, 3].map(() => String(splitter.next('ended')))).toEqual(['abc\n', 'too large', 'ab\n']);
});
