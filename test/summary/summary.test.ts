import fc from 'fast-check';
import {expect, test} from 'vitest';
import {textOf, widthOf} from '../../source/base/terminal/width.js';
import {changesOf} from '../../source/diff/change.js';
import {fullList, summaryLines} from '../../source/print/summary.js';
import {compare} from '../helpers/compare.js';
import {controlCharacter, mutated, randomFrom, shuffled, smallJson} from '../helpers/values.js';

function reportOf(before, after) {
	const comparison = compare(JSON.stringify(before), JSON.stringify(after));
	return {type: 'change', time: 0, count: comparison.count, changes: options => changesOf(comparison, options)};
}

const linesOf = (before, after, columns) => summaryLines(reportOf(before, after), columns);

const summary = (before, after) => linesOf(before, after).map(({spans}) => textOf(spans));
const make = (length, shape) => Array.from({length}, (_, index) => shape(index));

test('trouble comes first, then rare events, then fields that changed in many records, then clocks', () => {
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
		'web-4321  phase: Running -> Failed, restarts: 0 -> 4',
		'- web-1',
		'+ new  Pending, node: worker-2, …',
		'bytes rose in 4,999, most in web-9  100 B -> 8.89 KiB',
		'also: .now, seen_at (4,999)',
	]);
});

test.each([
	[
		'a state',
		index => ({phase: 'Pending', index}),
		index => ({phase: index === 777 ? 'Failed' : 'Running', index}),
		/^n777 {2}phase: Pending -> Failed$/,
	],
	[
		'a counter that fell',
		() => ({sent: 50}),
		index => ({sent: index === 777 ? 0 : 60}),
		/^sent rose in 999, fell in 1: n777 {2}50 -> 0$/,
	],
	[
		'a status among ages',
		index => ({Status: `Up ${index} minutes`}),
		index => ({Status: index === 777 ? 'Exited (1)' : `Up ${index + 1} minutes`}),
		/^n777 {2}Status: Up 777 minutes -> Exited \(1\)$/,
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
		'node-21  up: true -> false',
		expect.stringMatching(/^sent rose in [\d,]+, most in node-0 {2}0 -> 1$/),
	]);
});

test('a field whose new values all differ is one line', () => {
	const list = poll => make(100, id => ({id: `r${id}`, etag: `${'ab'[poll]}x${id.toString(36)}`}));
	expect(summary(list(0), list(1))).toEqual(['etag changed in 100, such as r0  ax0 -> bx0']);
});

test('a re-sort is one line, and so are the rows that a table of lists gains', () => {
	const ranking = make(50, id => ({id: `p${id}`}));
	expect(summary({ranking}, {ranking: shuffled(ranking, randomFrom(1))})).toEqual([
		expect.stringMatching(/^> \.ranking {2}reordered/),
	]);
	const table = length => ({
		daily: {day: make(length, index => `d${index}`), low: make(length, () => 1), high: make(length, () => 2)},
	});
	expect(summary(table(3), table(5))).toEqual(['+ .daily  2 rows added: "d3", "d4"']);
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
	expect([lines[0], lines.at(-1), lines.length]).toEqual(['disk0 10% -> disk0 11%', 'and 38 more changed', 23]);
});

test('an added record is told by its name', () => {
	const [before, after] = [[{name: 'a'}], [{name: 'a'}, {name: 'b', n: 1}]];
	expect(summary(before, after)).toEqual(['+ b  n: 1']);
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

const kubernetes = (kind, name, spec) => ({apiVersion: 'v1', kind, metadata: {name, uid: `${kind}-${name}`}, spec});

test.each([
	[
		'a nested name, not the id',
		poll => make(3, n => ({ID: `s7x5543${n}`, Spec: {Name: `svc-${n}`, Replicas: n === 1 ? poll : 5}})),
		['svc-1  Replicas: 0 -> 1'],
	],
	[
		'kind and name, where names repeat',
		poll => [
			kubernetes('Service', 'web', {port: 80}),
			kubernetes('Deployment', 'web', {replicas: 2 + poll}),
			kubernetes('Deployment', 'db', {replicas: 1}),
		],
		['Deployment web  spec.replicas: 2 -> 3'],
	],
	[
		'the labels that differ',
		poll => make(2, cpu => ({metric: {job: 'node', cpu: `${cpu}`}, value: [1_797_822_506, `${5 + cpu * poll}`]})),
		['cpu=1  value: 5 -> 6'],
	],
	[
		'a title, even if some repeat',
		poll => make(6 + poll, n => ({id: 48_336_250 + n, title: n < 2 ? 'Ask us anything' : `Story number ${n}`})),
		['+ Story number 6  …'],
	],
])('a record is called by %s', (_, version, expected) => {
	expect(summary(version(0), version(1))).toEqual(expected);
});

test('a summary with room names each change', () => {
	const prices = poll => make(12, n => ({name: `item-${n}`, price: 10 + poll * (n % 2 ? 1 : -1)}));
	expect(summary(prices(0), prices(1))).toEqual(make(12, n => `item-${n}  price: 10 -> ${n % 2 ? 11 : 9}`));
	expect(fullList(reportOf(prices(0), prices(1)))).toEqual([]);
});

test('where the summary counts or cuts, the full list has every change', () => {
	const prices = poll => make(40, n => ({name: `item-${n}`, price: 10 + poll}));
	expect(fullList(reportOf(prices(0), prices(1)))).toEqual([
		'',
		'All changes:',
		...make(40, n => `.[name=item-${n}].price: 10 -> 11`),
	]);
	const incident = {name: 'Outage', status: 'open', updates: [{body: 'The database is down'}, {body: 'Still down'}]};
	const [before, after] = [[{name: 'Old', status: 'open'}], [{name: 'Old', status: 'closed'}, incident]];
	expect(summary(before, after).at(-1)).toMatch(/^\+ Outage .*(…|The database is down)/);
	expect([...summary(before, after), ...fullList(reportOf(before, after))].join()).toContain('Still down');
});

test('at 80 columns a line starts with its record, and shows two sides that differ', () => {
	const word = fc.stringMatching(/^[a-z]{1,12}$/);
	const long = fc.tuple(fc.constantFrom('', 'https://example.test/a/very/long/path/'.repeat(4)), word, word);
	const value = fc.oneof(
		long.map(([start, middle, end]) => start + middle + end.repeat(8)),
		fc.integer({min: 2_786_919_612, max: 2_786_919_620}),
		fc.double({min: 0.002, max: 0.0021, noNaN: true}),
		fc.constantFrom(1, '1', true, 'true', null, 'null', '', ' ', '2031-04-05T06:00:00.1Z', '2031-04-05T06:00:00.2Z'),
	);
	const key = fc.constantFrom('status', 'size_bytes', 'latency_ms', 'url', 'created_at', 'quite_a_long_key_'.repeat(5));
	fc.assert(
		fc.property(key, value, value, fc.nat(4), (field, old, fresh, depth) => {
			fc.pre(old !== fresh);
			const nested = leaf => make(depth, () => 'wrapper').reduce((inner, name) => ({[name]: inner}), {[field]: leaf});
			const list = leaf => make(3, n => ({name: `web-${n}`, ...nested(n === 1 ? leaf : old)}));
			const [{spans, count}, ...others] = linesOf(list(old), list(fresh), 69);
			const arrow = spans.findIndex(({text}) => text === ' -> ');
			const sides = [spans.slice(2, arrow), spans.slice(arrow + 1)].map(side => textOf(side));
			expect([textOf(spans).slice(0, 7), count, others, widthOf(spans) <= 69]).toEqual(['web-1  ', 1, [], true]);
			expect(sides[0]).not.toBe(sides[1]);
			expect(sides).not.toContain('');
		}),
	);
});
