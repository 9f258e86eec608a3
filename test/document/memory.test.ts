import {expect, test} from 'vitest';
import {finish} from '../../source/base/slices.js';
import {hold, memoryAfter, Recycler, takeSpare} from '../../source/document/memory.js';
import {parseJson} from '../../source/document/parse.js';

const size = 100_000;

function parsed(length = size) {
	const bytes = Buffer.from(JSON.stringify('a'.repeat(length - 2)));
	return {bytes, document: finish(parseJson(bytes, 'lenient')).document};
}

// In the tests, what is freed is overwritten at once.
const isIntact = ({bytes}) => bytes.toString('latin1', 0, 2) === '"a';

/** Two polls, each of which made a version. */
function twoVersions(length = size) {
	const [recycler, polls] = [new Recycler(), [parsed(length), parsed(length)]];
	for (const poll of polls) recycler.recycle(poll, poll.document);
	return polls;
}

test('the latest document and the last version stay, and others are freed', () => {
	const [recycler, polls] = [new Recycler(), [parsed(), parsed(), parsed()]];
	for (const poll of polls) recycler.recycle(poll, polls[0].document);
	expect(polls.map(isIntact)).toEqual([true, false, true]);
});

test.each(['bytes', 'document'])('held %s stays until every holder has let go', part => {
	const [recycler, old, latest] = [new Recycler(), parsed(), parsed()];
	recycler.recycle(old, old.document);
	const [first, second] = [hold(old[part]), hold(old[part])];
	const isIntactAfter = release => {
		release();
		recycler.recycle(latest, latest.document);
		return isIntact(old);
	};

	expect([first, first, second].map(isIntactAfter)).toEqual([true, true, false]);
});

test('freed memory is given out once', () => {
	const [old, latest] = twoVersions();
	expect(takeSpare(latest.bytes, size) === old.bytes.buffer).toBe(true);
	expect(takeSpare(latest.bytes, size)).toBeUndefined();
});

test.each([
	[size, size + 1],
	[size, size / 10],
	[100, 100],
])('memory of %d bytes is not given out for %d', (length, wanted) => {
	expect(takeSpare(twoVersions(length)[1].bytes, wanted)).toBeUndefined();
});

test('bytes that were parsed twice stay, since the second document may be the last version', () => {
	const [recycler, first] = [new Recycler(), parsed()];
	const second = {...first, document: finish(parseJson(first.bytes, 'lenient')).document};
	for (const poll of [first, second, parsed()]) recycler.recycle(poll, second.document);
	expect(isIntact(second)).toBe(true);
});

test('bytes that were converted to make the document are not freed', () => {
	const [recycler, converted] = [new Recycler(), {bytes: parsed().bytes, document: parsed().document}];
	for (const poll of [converted, parsed()]) recycler.recycle(poll, poll.document);
	expect(isIntact(converted)).toBe(true);
});

test('a converted document is written over too, but only if its memory was made for that', () => {
	const converted = (previous, isOwn = true) => {
		const bytes = isOwn ? memoryAfter(previous?.document, size) : Buffer.alloc(size);
		parsed().bytes.copy(bytes);
		return {bytes: Buffer.alloc(size), document: finish(parseJson(bytes, 'lenient')).document};
	};

	const [recycler, polls] = [new Recycler(), [converted(undefined, false)]];
	for (let count = 0; count < 3; count++) {
		recycler.recycle(polls.at(-1), polls.at(-1).document);
		polls.push(converted(polls.at(-1)));
	}

	const buffers = polls.map(({document}) => document.bytes.buffer);
	expect(buffers.map(buffer => buffers.indexOf(buffer))).toEqual([0, 1, 2, 1]);
	expect(isIntact(polls[0].document)).toBe(true);
});
