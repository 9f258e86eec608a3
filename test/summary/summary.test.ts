import fc from 'fast-check';
import {expect, test} from 'vitest';
import {textOf} from '../../source/base/terminal/width.js';
import {changesOf} from '../../source/diff/change.js';
import {summaryLines} from '../../source/print/summary.js';
import {compare, linesFor} from '../helpers/compare.js';
import {controlCharacter, mutated, randomFrom, shuffled, smallJson} from '../helpers/values.js';

function linesOf(before, after) {
	const comparison = compare(JSON.stringify(before), JSON.stringify(after));
	return summaryLines({
		type: 'change',
		time: 0,
		count: comparison.count,
		changes: options => changesOf(comparison, options),
	});
}

const summary = (before, after) => linesOf(before, after).map(({spans}) => textOf(spans));
const make = (length, shape) => Array.from({length}, (_, index) => shape(index));

test('rare events come first, then fields that changed in many records, then clocks', () => {
	const pod = (index, poll) => ({
		name: `web-${index}`,
		seen_at: `2031-04-05T06:0${poll}:00Z`,
		status: {phase: 'Running', restarts: 0, bytes: 100 + poll * (index === 9 ? 9000 : 5)},
	});
	const before = {now: '2031-04-05T06:00:00Z', items: make(5000, index => pod(index, 0))};
	const after = {now: '2031-04-05T06:01:00Z', items: make(5000, index => pod(index, 1))};
	Object.assign(after.items[4321].status, {phase: 'Failed', restarts: 4});
	after.items.splice(1, 1, {name: 'new', status: {phase: 'Pending'}, node: 'worker-2'});
	expect(summary(before, after)).toEqual([
		'- .items[name=web-1]',
		'+ .items[name=new]  phase: "Pending", node: "worker-2"',
		'.items[name=web-4321].status  phase: "Running" -> "Failed", restarts: 0 -> 4',
		'.items[*].status.bytes  rose in 4,999; most in web-9: 100 -> 9100',
		'times: .now, .items[*].seen_at (4,999)',
	]);
});

test.each([
	[
		'a state',
		index => ({phase: 'Pending', index}),
		index => ({phase: index === 777 ? 'Failed' : 'Running', index}),
		/^\.\[name=n777\]\.phase: .*"Failed"/,
	],
	[
		'a counter that fell',
		() => ({sent: 50}),
		index => ({sent: index === 777 ? 0 : 60}),
		/rose in 999, fell in 1: n777 50 -> 0$/,
	],
	[
		'a status among ages',
		index => ({Status: `Up ${index} minutes`}),
		index => ({Status: index === 777 ? 'Exited (1)' : `Up ${index + 1} minutes`}),
		/^\.\[name=n777\]\.Status: /,
	],
])('%s that goes the other way is named', (_, old, fresh, first) => {
	const [before, after] = [old, fresh].map(shape => make(1000, index => ({name: `n${index}`, ...shape(index)})));
	const lines = summary(before, after);
	expect([lines[0], lines.length <= 2]).toEqual([expect.stringMatching(first), true]);
});

test.each([30, 3000])('an object of %d similar objects is summed up as a list is', length => {
	const nodes = poll =>
		Object.fromEntries(make(length, index => [`node-${index}`, {up: !(poll && index === 21), sent: index + poll}]));
	expect(summary(nodes(0), nodes(1))).toEqual([
		'.node-21.up: true -> false',
		expect.stringMatching(/^\.\*\.sent {2}rose in [\d,]+; most in node-0: 0 -> 1$/),
	]);
});

test('a field whose new values all differ is one line', () => {
	const list = poll => make(100, id => ({id: `r${id}`, etag: `${'ab'[poll]}x${id.toString(36)}`}));
	expect(summary(list(0), list(1))).toEqual(['.[*].etag  changed in 100, such as r0: "ax0" -> "bx0"']);
});

test('a re-sort is one line, and so are the rows that a table of lists gains', () => {
	const ranking = make(50, id => ({id: `p${id}`}));
	expect(summary({ranking}, {ranking: shuffled(ranking, randomFrom(1))})).toEqual([
		expect.stringMatching(/^\.ranking {2}reordered/),
	]);
	const table = length => ({
		daily: {day: make(length, index => `d${index}`), low: make(length, () => 1), high: make(length, () => 2)},
	});
	expect(summary(table(3), table(5))).toEqual(['+ .daily  2 rows added in 3 lists: "d3", "d4"']);
});

test('of a long string only the changed words are shown', () => {
	const page = (price, line) => ({
		text: `${'lorem ipsum '.repeat(200)}the price is ${price} today\n${'dolor\n'.repeat(50)}${line}\nend`,
	});
	expect(summary(page(10, 'old'), page(99, 'new'))).toEqual([
		String.raw`.text: "…price is 10 today\ndolor\n … dolor\ndolor\nold\nend" -> "…price is 99 today\ndolor\n … dolor\ndolor\nnew\nend"`,
	]);
});

test('the first changed lines of a text are shown, and the others counted', () => {
	const lines = summary(
		make(60, index => `disk${index} 10%`),
		make(60, index => `disk${index} 11%`),
	);
	expect([lines[0], lines.at(-1), lines.length]).toEqual([
		'.0: "disk0 10%" -> "disk0 11%"',
		'.[*]  38 more changed',
		23,
	]);
});

test('a single change reads as it does with --labels', () => {
	const [before, after] = [[{name: 'a'}], [{name: 'a'}, {name: 'b', n: 1}]];
	expect(summary(before, after)).toEqual(linesFor(compare(before, after), true));
});

test('whatever changed, it is short and safe, and every change is counted', () => {
	const large = fc.dictionary(
		fc.string({unit: 'binary'}),
		fc.oneof(smallJson, fc.string({size: 'large', unit: 'binary'})),
		{size: 'large', maxKeys: 80, noNullPrototype: true},
	);
	fc.assert(
		fc.property(large, large, fc.nat(), (before, other, seed) => {
			const after = seed % 2 ? other : mutated(before, randomFrom(seed));
			const lines = linesOf(before, after);
			expect(lines.reduce((sum, {count}) => sum + count, 0)).toBe(
				compare(JSON.stringify(before), JSON.stringify(after)).count,
			);
			expect(lines.length).toBeLessThanOrEqual(23);
			expect(
				lines.map(({spans}) => textOf(spans)).filter(text => text.length > 196 || controlCharacter.test(text)),
			).toEqual([]);
		}),
		{numRuns: fc.readConfigureGlobal().numRuns / 3},
	);
});
