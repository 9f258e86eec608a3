import {expect, test} from 'vitest';
import {OwnOutput} from '../../source/rerun/own-output.js';

/** One run of 10 seconds for each change, which comes so many seconds after its start. Marks those dropped with x. */
function verdicts(seconds, contents = seconds.map((_, index) => String(index)), facts = {}) {
	const ownOutput = new OwnOutput();
	const marks = seconds.map((second, index) => {
		const start = index * 20_000;
		ownOutput.runStarted(start);
		ownOutput.runEnded(start + 10_000);
		if (second === undefined) return ' ';
		return ownOutput.isOwn({key: 'a', time: start + second * 1000, isExact: true, content: contents[index], ...facts})
			? 'x'
			: '.';
	});
	return marks.join('');
}

test('a log that is written at the same moment of each run is output', () => {
	expect(verdicts([9, 9.1, 9, 9, 9.1, 3])).toBe('....xx');
});

test('saves during many runs in a row all count', () => {
	expect(verdicts([1, 7, 3, 3, 9, 2, 5, 8, 4, 6])).toBe('..........');
});

test('even an irregular writer is stopped in the end', () => {
	expect(verdicts(Array.from({length: 20}, (_, index) => index % 9))).toBe(`${'.'.repeat(19)}x`);
});

test('a save between runs, or a run that leaves the file alone, ends the streak', () => {
	expect(verdicts([1, 1, 1, 1, 1, 15, 1])).toBe('....x..');
	expect(verdicts([1, 1, 1, 1, 1, undefined, 1])).toBe('....x .');
});

test('an edit of a file that a formatter rewrites in each run counts', () => {
	expect(verdicts([1, 1, 1, 1, 1, 1, 1, 1], [...'aaaaabbb'])).toBe('..xxx..x');
});

/** As `verdicts`, with a run that leaves the file alone after each. */
const ofBuilds = (seconds, facts = {}) =>
	verdicts(
		seconds.flatMap(second => [second, undefined]),
		undefined,
		facts,
	).replaceAll(' ', '');

test('what a build writes now and then becomes known', () => {
	expect(ofBuilds([1, 7, 3], {isBinary: true})).toBe('.xx');
	expect(ofBuilds([1, 1, 1], {isNew: true})).toBe('.xx');
	expect(ofBuilds([1, 1, 1, 1])).toBe('..xx');
});

test('a text that is saved at other moments, or ever between runs, is not built', () => {
	expect(ofBuilds([1, 7, 3, 9, 2], {isNew: true})).toBe('.....');
	expect(ofBuilds([1, 1, 1, 6])).toBe('..x.');
	expect(ofBuilds([15, 1, 1, 1, 1])).toBe('.....');
});
