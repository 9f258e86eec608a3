import fc from 'fast-check';
import {expect, test} from 'vitest';
import {leaveSpare} from '../../source/document/memory.js';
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

test('gives what was sent, and the last Buffer itself only if nothing differs', () => {
	fc.assert(
		fc.property(fc.nat(), seed => {
			const random = randomFrom(seed);
			const original = Buffer.alloc(random(3000), 'abcdefg');
			const sent = Buffer.alloc([original.length, random(3000)][random(2)], 'abcdefg');
			if (random(2)) sent[random(sent.length)] = 0;
			const previous = Buffer.from(original);
			if (random(2)) leaveSpare(previous, new Uint8Array(random(6000)).fill(1).buffer);
			const size = [undefined, sent.length, random(6000)][random(3)];
			const bytes = receive(sent, {previous, size}, 1 + random(400));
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
