import fc from 'fast-check';
import {expect, test} from 'vitest';
import {finish} from '../../source/base/slices.js';
import {Recycler} from '../../source/document/memory.js';
import {parseJson} from '../../source/document/parse.js';
import {documentOf} from '../../source/document/scan.js';
import {Receiver} from '../../source/io/receiver.js';
import {randomFrom} from '../helpers/values.js';

/** Sends every chunk in the same memory, as a pipe does. */
function receive(bytes, expected, chunkSize) {
	const receiver = new Receiver(Infinity, expected);
	const memory = Buffer.alloc(chunkSize);
	for (let from = 0; from < bytes.length; from += chunkSize)
		receiver.add(memory.subarray(0, bytes.copy(memory, 0, from)));
	memory.fill('!');
	return receiver.bytes();
}

/** Frees an earlier version of this size, so that the poll after `previous` may be written over it. */
function leaveSpare(previous, size) {
	const recycler = new Recycler();
	const bytes = Buffer.from(`"${'a'.repeat(size)}"`);
	recycler.recycle({bytes, document: finish(parseJson(bytes, 'lenient')).document}, undefined);
	recycler.recycle({bytes: previous, document: documentOf('1')}, undefined);
}

test('gives what was sent, and the last Buffer itself only if nothing differs', () => {
	fc.assert(
		fc.property(fc.nat(), seed => {
			const random = randomFrom(seed);
			// Only large buffers are used again.
			const scale = [1, 50][random(2)];
			const original = Buffer.alloc(random(3000 * scale), 'abcdefg');
			const sent = Buffer.alloc([original.length, random(3000 * scale)][random(2)], 'abcdefg');
			if (random(2)) sent[random(sent.length)] = 0;
			const previous = Buffer.from(original);
			if (random(2)) leaveSpare(previous, random(6000 * scale));
			const size = [undefined, sent.length, random(6000 * scale)][random(3)];
			const bytes = receive(sent, {previous, size}, 1 + random(400 * scale));
			expect(bytes.equals(sent)).toBe(true);
			expect(bytes === previous).toBe(sent.equals(original));
			expect(previous.equals(original)).toBe(true);
		}),
	);
});

test('makes room for megabytes of unknown length', () => {
	const sent = Buffer.alloc(5e6, 'abcdefg');
	expect(receive(sent, {}, 65_536).equals(sent)).toBe(true);
});

test('the size limit also holds for bytes that are unchanged', () => {
	const previous = Buffer.from('12345');
	expect(() => new Receiver(4, {previous}).add(previous)).toThrow('too large');
});
