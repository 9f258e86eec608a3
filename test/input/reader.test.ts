import {expect, test} from 'vitest';
import {Reader} from '../../source/input/reader.js';
import {neverAborted, settingsOf} from '../helpers/watch.js';

test('the same bytes are parsed again only if their charset differs', async () => {
	const reader = new Reader(settingsOf(), 'auto', {kind: 'url'});
	const read = async charset =>
		(await reader.read({bytes: Buffer.from([0x22, 0xe9, 0x22]), charset}, neverAborted)).document;
	const [first, same, other] = [await read('latin1'), await read('latin1'), await read('windows-1251')];
	expect([first.text(0), same === first, other.text(0)]).toEqual(['é', true, 'й']);
});
