import fc from 'fast-check';
import {describe, expect, test} from 'vitest';
import {Differ} from '../../source/diff/differ.js';
import {noRules} from '../../source/diff/rules.js';
import {compare, linesFor, told} from '../helpers/compare.js';
import {randomFrom, shuffled} from '../helpers/values.js';

/** Records from a head line and rows: `rows('id state', '1 up')`. */
function rows(head, ...lines) {
	const value = word => (/^\d+$/.test(word) ? Number(word) : word);
	return lines.map(line =>
		Object.fromEntries(line.split(' ').map((word, column) => [head.split(' ')[column], value(word)])),
	);
}

const briefly = lines => lines.map(line => line.replace(/: \{.*/, ''));

describe('identity', () => {
	test.each([
		['a replaced record is not an edit', 'id ip', ['1 a', '2 b'], ['1 a', '3 b'], ['- .1', '+ .1']],
		[
			'a field with no telling name',
			'tail alt',
			['N1 10', 'N2 20', 'N3 30'],
			['N3 31', 'N1 11', 'N2 21'],
			['> .2 -> .0', '.0.alt: 30 -> 31', '.1.alt: 10 -> 11', '.2.alt: 20 -> 21'],
		],
		[
			'a counter that takes over the next value',
			'hits box',
			['1 a', '2 b', '3 c'],
			['2 a', '3 b', '4 c'],
			['.0.hits: 1 -> 2', '.1.hits: 2 -> 3', '.2.hits: 3 -> 4'],
		],
		[
			'a counter as the only unique field',
			'kind n',
			['a 1', 'b 2', 'a 3', 'b 4'],
			['a 2', 'b 3', 'a 4', 'b 5'],
			['.0.n: 1 -> 2', '.1.n: 2 -> 3', '.2.n: 3 -> 4', '.3.n: 4 -> 5'],
		],
		['a unique number that changes', 'kind n', ['a 1', 'a 5', 'a 9'], ['a 1', 'a 6', 'a 9'], ['.1.n: 5 -> 6']],
		[
			'a rank',
			'rank team',
			['1 x', '2 y', '3 z'],
			['1 z', '2 x', '3 y'],
			['> .2 -> .0', '.0.rank: 3 -> 1', '.1.rank: 1 -> 2', '.2.rank: 2 -> 3'],
		],
		[
			'an id that is a row number',
			'id who mail',
			['1 a a@', '2 b b@'],
			['1 c c@', '2 a a@', '3 b b@'],
			['+ .0', '.1.id: 1 -> 2', '.2.id: 2 -> 3'],
		],
		[
			'an id that is new on each poll',
			'id name',
			['r1 a', 'r2 b'],
			['r3 a', 'r4 b'],
			['.0.id: "r1" -> "r3"', '.1.id: "r2" -> "r4"'],
		],
		[
			'a fail-over',
			'id job mode',
			['1 lead rw', '2 follow ro'],
			['1 follow ro', '2 lead rw'],
			['.0.job: "lead" -> "follow"', '.0.mode: "rw" -> "ro"', '.1.job: "follow" -> "lead"', '.1.mode: "ro" -> "rw"'],
		],
		['a rename', 'name mac ip', ['a m1 i1', 'b m2 i2'], ['a m1 i1', 'c m2 i2'], ['.1.name: "b" -> "c"']],
		['the only record', 'note', ['x'], ['y'], ['.0.note: "x" -> "y"']],
		[
			'a window of events',
			'at level text',
			['t1 info a', 't2 info b', 't3 info c'],
			['t2 info b', 't3 info c', 't4 info d'],
			['- .0', '+ .2'],
		],
		[
			'a window in which an event comes again',
			'ts level msg',
			['1 info done', '2 info ping', '3 info ping', '4 info login'],
			['2 info ping', '3 info ping', '4 info login', '9 info done'],
			['- .0', '+ .3'],
		],
		[
			'the same with the newest first',
			'ts level msg',
			['3 info login', '2 info ping', '1 info done'],
			['9 info done', '3 info login', '2 info ping'],
			['+ .0', '- .2'],
		],
		[
			'a newcomer to a rank',
			'rank player score',
			['1 ann 90', '2 bob 80', '3 cy 70'],
			['1 ann 90', '2 bob 80', '3 dee 75'],
			['- .2', '+ .2'],
		],
		[
			'two new records that happen to be like two old ones',
			'id task state',
			['101 mail queued', '102 resize queued'],
			['103 mail queued', '104 resize queued'],
			['- .0', '- .1', '+ .0', '+ .1'],
		],
		['repeated ids', 'id a b', ['1 p q', '1 r s'], ['2 u v', '1 p q', '1 r t'], ['+ .0', '.2.b: "s" -> "t"']],
		[
			'two fields together',
			'host port n',
			['a 1 10', 'a 2 20', 'b 1 30', 'b 2 40'],
			['b 2 41', 'a 1 11', 'a 2 21', 'b 1 31'],
			['> .3 -> .0', '.0.n: 40 -> 41', '.1.n: 10 -> 11', '.2.n: 20 -> 21', '.3.n: 30 -> 31'],
		],
		[
			'values that pass from one record to the next',
			'name commit by',
			['prod A ann', 'stage B bob', 'dev C cy'],
			['prod B bob', 'stage C cy', 'dev D di'],
			[
				'.0.commit: "A" -> "B"',
				'.0.by: "ann" -> "bob"',
				'.1.commit: "B" -> "C"',
				'.1.by: "bob" -> "cy"',
				'.2.commit: "C" -> "D"',
				'.2.by: "cy" -> "di"',
			],
		],
		[
			'strangers that take the same place in the list',
			'lat start status',
			['45.11 2031-04-05T06:00 new', '46.22 2031-04-05T07:00 new', '47.33 2031-04-05T08:00 new'],
			['45.11 2031-04-05T06:00 new', '48.44 2031-04-05T09:00 new', '47.33 2031-04-05T08:00 new'],
			['- .1', '+ .1'],
		],
		[
			'a status in three languages',
			'street since en fr es',
			['Elm 2031-04-05T06:00 assigned affectée asignado', 'Oak 2031-04-05T07:00 underway partie salió'],
			['Elm 2031-04-05T06:00 underway partie salió', 'Oak 2031-04-05T07:00 assigned affectée asignado'],
			['en', 'fr', 'es', 'en', 'fr', 'es'].map((key, at) => expect.stringMatching(`^.${Math.floor(at / 3)}.${key}:`)),
		],
		[
			'a short window whose values were revised',
			'time level',
			['h203104050600 2', 'h203104050700 2', 'h203104050800 3'],
			['h203104050700 2', 'h203104050800 2', 'h203104050900 3'],
			['- .0', '.1.level: 3 -> 2', '+ .2'],
		],
		[
			'a code before plain text',
			'code tag',
			['a x', 'b y'],
			['b x', 'a y'],
			['> .1 -> .0', '.0.tag: "y" -> "x"', '.1.tag: "x" -> "y"'],
		],
		[
			'another place at the same time, in the same district',
			'lat lon start district n',
			[
				'45.1 7.1 2031-04-05T06:00 7001 1',
				'46.2 7.2 2031-04-05T07:00 7002 1',
				'47.3 7.3 2031-04-05T08:00 7002 1',
				'49.5 7.5 2031-04-05T09:00 7003 1',
				'44.5 7.6 2031-04-05T10:00 7004 1',
				'43.5 7.7 2031-04-05T11:00 7005 1',
			],
			[
				'48.4 7.4 2031-04-05T06:00 7001 1',
				'46.2 7.2 2031-04-05T07:00 7002 1',
				'47.3 7.3 2031-04-05T08:00 7002 1',
				'49.5 7.5 2031-04-05T09:00 7003 2',
				'44.5 7.6 2031-04-05T10:00 7004 2',
				'43.5 7.7 2031-04-05T11:00 7005 2',
			],
			['- .0', '+ .0', '.3.n: 1 -> 2', '.4.n: 1 -> 2', '.5.n: 1 -> 2'],
		],
		[
			'states that pass along',
			'port phase',
			['1 init', '5 copy', '9 check'],
			['1 copy', '5 check', '9 flush'],
			['.0.phase: "init" -> "copy"', '.1.phase: "copy" -> "check"', '.2.phase: "check" -> "flush"'],
		],
		['a new title under a counted id', 'id name', ['1 a', '2 b'], ['1 a', '2 c'], ['.1.name: "b" -> "c"']],
		[
			'the only record, edited throughout',
			'note by',
			['x ann'],
			['y bob'],
			['.0.note: "x" -> "y"', '.0.by: "ann" -> "bob"'],
		],
		["another record's id, beside a name", 'team_id name', ['7 a', '3 b'], ['7 a', '9 b'], ['.1.team_id: 3 -> 9']],
		[
			'an id that many records share',
			'team_id who',
			['7 a', '7 b', '3 c', '3 d'],
			['7 a', '7 b', '3 c', '7 d'],
			['.3.team_id: 3 -> 7'],
		],
		[
			'a state that is a place',
			'state n',
			[...'abcdefgh'].map((letter, at) => `${letter} ${at + 20}`),
			[...'abcdefgz'].map((letter, at) => `${letter} ${at + 40}`),
			[...[...Array(7).keys()].map(at => `.${at}.n: ${at + 20} -> ${at + 40}`), '- .7', '+ .7'],
		],
		[
			'a record that moved, whose id is not its own alone',
			'id ip tag n',
			['k1 i1 a 0', 'k2 i2 b 0', 'k3 i3 c 0', 'k4 i4 d 0', 'k4 i5 e 0'],
			['k4 i5 e 1', 'k1 i6 f 0', 'k2 i7 g 0', 'k3 i8 h 0', 'k4 i4 d 1'],
			['> .4 -> .0', '.0.n: 0 -> 1', ...Array(6).fill(expect.stringMatching(/^\.[123]\.(ip|tag)/)), '.4.n: 0 -> 1'],
		],
		[
			'equal records with no identity that moved',
			'on kind',
			['1 a', '1 a', '1 a', '0 b', '0 b'],
			['0 b', '0 b', '1 a', '1 a', '1 a', '1 a'],
			['> .3 -> .0', '> .4 -> .1', expect.stringMatching(/^\+/)],
		],
		[
			'two fields together, though a state splits them as well',
			'host disk status',
			['a x s1', 'a y s2', 'b x s3', 'b y s1', 'c x s2', 'c y s3'],
			['c y s3', 'a x s2', 'a y s1', 'b x s3', 'b y s1', 'c x s2'],
			['> .5 -> .0', '.1.status: "s1" -> "s2"', '.2.status: "s2" -> "s1"'],
		],
	])('%s', (_, head, before, after, lines) => {
		expect(briefly(told(rows(head, ...before), rows(head, ...after)))).toEqual(lines);
	});

	const pod = (uid, name, phase = 'Running') => ({metadata: {uid, name}, phase});

	test('a nested uid matches, and the name is the label', () => {
		const comparison = compare({items: [pod('u1', 'db'), pod('u2', 'web')]}, {items: [pod('u2', 'web', 'Failed')]});
		expect(briefly(linesFor(comparison, true))).toEqual([
			'- .items[name=db]',
			'.items[name=web].phase: "Running" -> "Failed"',
		]);
	});

	test('a name that has just changed is no label', () => {
		expect(linesFor(compare([pod('u1', 'a')], [pod('u1', 'b')]), true)).toEqual([
			'.[uid=u1].metadata.name: "a" -> "b"',
		]);
	});

	test('the choice stays from poll to poll', () => {
		const differ = new Differ(noRules);
		compare(rows('tail gate', 'N1 a', 'N2 b'), rows('tail gate', 'N1 c', 'N2 d'), {}, differ);
		const later = compare(rows('tail gate', 'N1 c', 'N2 d'), rows('tail gate', 'N1 c', 'N3 d'), {}, differ);
		expect(briefly(linesFor(later))).toEqual(['- .1', '+ .1']);
	});

	test('a choice that was made on a tie does not stick', () => {
		const differ = new Differ(noRules);
		const [first, second, third] = [
			['a m1 0', 'b m2 0'],
			['a m1 1', 'b m2 0'],
			['a m1 1', 'c m2 0'],
		].map(lines => rows('etag mac n', ...lines));
		compare(first, second, {}, differ);
		expect(linesFor(compare(second, third, {}, differ))).toEqual(['.1.etag: "b" -> "c"']);
	});

	test('numbers that meet by chance never outvote a name or an id', () => {
		const random = randomFrom(1);
		const poll = () => [0, 1, 2, 3].map(id => [id, random(12)]).map(([id, user]) => ({id, user, idle: 100 - user}));
		for (let round = 0; round < 300; round++) expect(told(poll(), poll()).join()).not.toMatch(/\.id:|[-+>] \./);
	});

	test.each([
		[
			'two fields together',
			(index, n) => ({host: `h${index >> 1}`, mount: `/${index % 2}`, a: n, b: n, c: n, d: n, e: n}),
			5,
			{},
		],
		['two keys together', (index, n) => ({x: index >> 4, y: index % 16, n}), 1, {keys: ['x', 'y']}],
		['rows', (index, n) => [`s${index}`, n, n], 2, {}],
	])('%s match a long list that is shuffled and edited throughout', (_, make, edits, rules) => {
		const list = shift => Array.from({length: 300}, (_, index) => make(index, index + shift));
		const {steps} = compare(list(0), shuffled(list(1).slice(1), randomFrom(1)), rules);
		expect(steps.filter(({op}) => op !== 'move')).toHaveLength(1 + 299 * edits);
	});

	test('--key overrides it, wherever elements have the field', () => {
		const [before, after] = [rows('id seat', '1 a', '2 b'), rows('id seat', '1 b', '2 a')];
		expect(told(before, after, {keys: ['other', 'seat']})).toEqual(['> .1 -> .0', '.0.id: 2 -> 1', '.1.id: 1 -> 2']);
		expect(told(before, after, {keys: ['other']})).toEqual(['.0.seat: "a" -> "b"', '.1.seat: "b" -> "a"']);
	});

	test('ignored fields play no part in matching', () => {
		const [before, after] = [rows('id kind', '1 a', '2 a', '3 b'), rows('id kind', '1 c', '2 a', '3 a', '4 b')];
		expect(briefly(told(before, after, {ignore: ['id']}))).toEqual(['+ .0']);
	});

	test('an element that kept its index is the last to be called moved', () => {
		expect(told(rows('id', 'a', 'b', 'c'), rows('id', 'c', 'b', 'a'))).toEqual(['> .2 -> .0', '> .0 -> .2']);
	});

	test('the moves are the fewest', () => {
		fc.assert(
			fc.property(fc.nat(), fc.integer({min: 2, max: 30}), (seed, length) => {
				const order = shuffled([...Array(length).keys()], randomFrom(seed));
				const longest = [];
				for (const id of order) longest[id] = 1 + Math.max(0, ...longest.slice(0, id).filter(Boolean));
				const records = ids => ids.map(id => ({id}));
				expect(compare(records([...order].sort((a, b) => a - b)), records(order)).count).toBe(
					length - Math.max(...longest),
				);
			}),
		);
	});
});

describe('content', () => {
	test.each([
		[
			['a', 'b', 'c'],
			['c', 'd', 'e'],
			['- .0: "a"', '- .1: "b"', '+ .1: "d"', '+ .2: "e"'],
		],
		[
			['x', 0, 0, 0],
			[0, 0, 0, 'x'],
			['- .0: "x"', '+ .3: "x"'],
		],
		[
			[1, 2, 3],
			[2, 3, 4],
			['.0: 1 -> 2', '.1: 2 -> 3', '.2: 3 -> 4'],
		],
		[
			[1, 2, 3, 4, 5, 6, 7],
			[2, 3, 4, 5, 6, 7, 8],
			['- .0: 1', '+ .6: 8'],
		],
		[
			[22, 80, 443],
			[80, 443, 8080],
			['- .0: 22', '+ .2: 8080'],
		],
		[
			[0.1, 5, 90],
			[5, 90, 900],
			['.0: 0.1 -> 5', '.1: 5 -> 90', '.2: 90 -> 900'],
		],
		[
			[0, 0, 0, 0, 0, 0, 0],
			[0, 1, 0, 0, 0, 1, 0],
			['.1: 0 -> 1', '.5: 0 -> 1'],
		],
		[
			['sda 10 used', 'sdb 20 used'],
			['nvme new', 'sda 11 used', 'sdb 21 used'],
			['+ .0: "nvme new"', '.1: "sda 10 used" -> "sda 11 used"', '.2: "sdb 20 used" -> "sdb 21 used"'],
		],
		[
			['A=1', 'B=2'],
			['TZ=UTC', 'A=3', 'B=4'],
			['+ .0: "TZ=UTC"', '.1: "A=1" -> "A=3"', '.2: "B=2" -> "B=4"'],
		],
		[
			[
				[1, 2],
				[3, 4],
			],
			[
				[0, 0],
				[1, 2],
				[3, 5],
			],
			['+ .0: [0,0]', '.2.1: 4 -> 5'],
		],
		[
			[1, {a: 1}],
			[1, 'x'],
			['- .1.a: 1', '+ .1: "x"'],
		],
		[[{a: 1, b: 1}], [{c: 2, d: 2}], ['- .0: {"a":1,"b":1}', '+ .0: {"c":2,"d":2}']],
		[
			['a', 'b'],
			['x', 'y', 'z'],
			['.0: "a" -> "x"', '.1: "b" -> "y"', '+ .2: "z"'],
		],
		[
			[true, false, false, true, true, false].map(on => ({on})),
			[false, false, true, true, false, true].map(on => ({on})),
			['> .0 -> .5'],
		],
	])('%j to %j', (before, after, lines) => {
		expect(told(before, after)).toEqual(lines);
	});

	test('a long text in which every line changed keeps its lines together past a removal', () => {
		const lines = age => Array.from({length: 500}, (_, index) => `pod-${index} Running ${age}m`);
		expect(told(lines(5), lines(6).slice(1)).slice(0, 2)).toEqual([
			'- .0: "pod-0 Running 5m"',
			'.0: "pod-1 Running 5m" -> "pod-1 Running 6m"',
		]);
	});

	test('with --ignore-order a list is a bag', () => {
		expect(told([1, 2, 2], [3, 2, 1], {ignoreOrder: true}).sort()).toEqual([
			'+ .0: 3',
			expect.stringMatching(/^- \.[12]: 2$/),
		]);
	});

	test.each([
		[[0.5, 0.6, 0.7], [0.5, 0.8, 0.9], {ignoreOrder: true}, ['.1: 0.6 -> 0.8', '.2: 0.7 -> 0.9']],
		[[0.5, 0.6, 0.7], [0.6, 0.7, 0.8], {ignoreOrder: true, tolerance: '0.1'}, []],
		[[10, 20, 30], [30.5, 50, 10.5], {ignoreOrder: true, tolerance: '1'}, ['- .1: 20', '+ .1: 50']],
		[[3, 4, 3, 4, 3, 4, 3, 4], [4, 3, 4, 3, 4, 3, 4, 3], {tolerance: '1'}, []],
	])('a flag against noise adds none: %j to %j with %j', (before, after, rules, lines) => {
		expect(told(before, after, rules).sort()).toEqual(lines.sort());
	});
});

describe('parallel lists', () => {
	test('follow the one that identifies their rows', () => {
		const before = {day: ['d1', 'd2', 'd3'], high: [10, 14, 18], rain: [0, 0, 0]};
		const after = {day: ['d2', 'd3', 'd4'], high: [15, 19, 9], rain: [0, 0, 0]};
		expect(told(before, after)).toEqual([
			...['- .day.0: "d1"', '+ .day.2: "d4"'],
			...['- .high.0: 10', '.high.0: 14 -> 15', '.high.1: 18 -> 19', '+ .high.2: 9'],
			...['- .rain.0: 0', '+ .rain.2: 0'],
		]);
	});

	const bid = [10.1, 10.2, 10.2, 10.4, 10.3, 10.5, 10.6, 10.4];
	const ask = [10.3, 10.4, 10.4, 10.5, 10.5, 10.7, 10.8, 10.6];
	const windowOf = (lists, start) =>
		Object.fromEntries(Object.entries(lists).map(([key, list]) => [key, list.slice(start, start + 6)]));

	test.each([
		['counted', index => index + 1],
		['falling', index => 100 - index],
		['Unix times', index => 1_800_000_000 + index * 60],
	])('slide along sorted numbers with no telling name: %s', (_, pointAt) => {
		const lists = {t: bid.map((_, index) => pointAt(index)), bid, ask};
		expect(told(windowOf(lists, 0), windowOf(lists, 2)).map(line => line.split(':')[0])).toEqual(
			['t', 'bid', 'ask'].flatMap(key => [`- .${key}.0`, `- .${key}.1`, `+ .${key}.4`, `+ .${key}.5`]),
		);
	});

	test('slide along Unix times though every value was revised', () => {
		const [before, after] = [0, 1].map(start => [0, 1, 2].map(index => 1_800_000_000 + start + index));
		expect(told({t: before, v: [1, 2, 3]}, {t: after, v: [7, 8, 9]})).toContain('.v.0: 2 -> 7');
	});

	test('do not slide along counters that each grew by one', () => {
		const lines = told({hits: [1, 2, 3], load: [7, 5, 9]}, {hits: [2, 3, 4], load: [5, 6, 9]});
		expect(lines.filter(line => /^[-+]/.test(line))).toEqual([]);
	});

	test('stay in place while that one does', () => {
		expect(told({city: ['a', 'b', 'c'], n: [0, 0, 700]}, {city: ['a', 'b', 'c'], n: [0, 700, 90]})).toEqual([
			'.n.1: 0 -> 700',
			'.n.2: 700 -> 90',
		]);
	});

	test('are surely a table if they grow together', () => {
		const before = {city: ['a', 'b'], high: [11, 17]};
		expect(told(before, {city: ['z', 'a', 'b'], high: [11, 17, 30]})).toContain('+ .high.0: 11');
	});

	test('are a table though a value turns up in another row', () => {
		const city = ['a', 'b', 'c', 'd', 'e'];
		expect(told({city, n: [100, 1, 700, 3, 9000]}, {city, n: [1, 700, 50, 999, 20]})).toHaveLength(5);
	});

	test('are not two sets that happen to be as long', () => {
		const hosts = ['a', 'b', 'c'];
		expect(told({hosts, ports: [22, 80, 443]}, {hosts, ports: [80, 443, 8080]})).toHaveLength(2);
		expect(told({hosts, tags: ['x', 'y', 'z']}, {hosts: ['b', 'c', 'd'], tags: ['x', 'y', 'z']})).toHaveLength(2);
	});
});

describe('single rules', () => {
	const anyOrder = {ignoreOrder: true};
	const range = (length, make) => Array.from({length}, (_, index) => make(index));
	const cameOrWent = lines => briefly(lines).filter(line => /^[-+>] /.test(line));

	// Each row lists the records that were added, removed or moved. All others must be paired where they stand.
	test.each([
		['a lone record with a new name is another record', 'name n', ['a 1'], ['b 2'], ['- .0', '+ .0']],
		['a lone record does not show that its text is unique', 'uid by on', ['a x p'], ['b x p'], ['- .0', '+ .0']],
		['a lone record under the same counted id is renamed', 'id name', ['1 a'], ['1 b'], []],
		['a field that repeats in the new list is a weak key', 'host', ['a', 'b', 'c'], ['z', 'b', 'c', 'z'], ['+ .3']],
		['a key overrules position', 'name', ['a', 'b', 'a'], ['x', 'y', 'b'], ['+ .1', '- .2']],
		[
			'a record that moved is found though the key left it over',
			'm id',
			['0 5', '2 1', '0 8', '1 4', '1 5'],
			['2 8', '1 4', '1 5', '2 5'],
			['- .1', '> .0 -> .3'],
		],
		[
			'a measurement is no part of a key of several fields',
			'by size n',
			['c 7 5', 'c 8 4', 'a 2 3', 'a 7 3'],
			['c 8 0', 'a 2 3', 'c 7 5', 'a 7 3'],
			['> .0 -> .2'],
		],
		[
			'a long number is no serial number if most records lost theirs',
			'no name',
			['7000 d', '7006 f', '7003 f'],
			['7004 a', '7006 h', '7001 f'],
			[],
		],
		['a host is not the id of a record that has none', 'host', ['a'], ['b'], []],
		['a measurement that recurs is no key', 'size', ['2', '0', '8', '5'], ['5', '9', '2', '7'], []],
		[
			'a stranger does not count against the pairing of the others',
			'tag no host',
			['c 7007 a', 'c 7002 b', 'f 7007 g', 'h 7004 e'],
			['c 7005 a', 'c 7002 f', 'd 7007 d', 'h 7004 e'],
			['- .2', '+ .2'],
		],
		[
			'a record with a repeated id is found at its new place',
			'id who n',
			['k ann 0', ...range(6, at => `k${at} w${at} 0`), 'k bob 0'],
			[...range(6, at => `k${at} v${at} 0`), 'k bob 1', 'k ann 1'],
			['> .0 -> .7'],
		],
	])('%s', (_, head, before, after, lines) => {
		expect(cameOrWent(told(rows(head, ...before), rows(head, ...after)))).toEqual(lines);
	});

	test.each([
		['an empty object is filled', [{}], [{a: 1, b: 2}], ['+ .0.a: 1', '+ .0.b: 2']],
		['an object is emptied', [{a: 1, b: 2}], [{}], ['- .0.a: 1', '- .0.b: 2']],
		['a lone member is renamed', [{a: true}], [{b: true}], ['- .0.a: true', '+ .0.b: true']],
		['an empty object is filled only in its own place', [{}], [{a: 1, b: 2}, 0], ['- .0', '+ .0', '+ .1: 0']],
		['one difference is an edit even in a list that shrank', [[2], [5]], [[3]], ['.0.0: 2 -> 3', '- .1: [5]']],
		['an object turns into a list in its place', [{a: 1, b: 2}], [[3]], ['- .0.a: 1', '- .0.b: 2', '+ .0.0: 3']],
		['a row of one cell is edited', [['a'], ['b']], [['c'], ['b']], ['.0.0: "a" -> "c"']],
		['unlike text is an edit in a list that shrank', ['a b', 'c d'], ['e f'], ['.0: "a b" -> "e f"', '- .1: "c d"']],
		['the more similar text is the edit', ['a b', 'c d'], ['d e'], ['- .0: "a b"', '.0: "c d" -> "d e"']],
		['a value between two others is edited', [6, 1, 5], [1, 3], ['- .0: 6', '.1: 5 -> 3']],
		['a common end stays paired', [2, 2], [4, 8, 2], ['.0: 2 -> 4', '+ .1: 8']],
		[
			'a step of one is small even from zero',
			[0, 1, 0, 1],
			[1, 0, 1, 0],
			['.0: 0 -> 1', '.1: 1 -> 0', '.2: 0 -> 1', '.3: 1 -> 0'],
		],
		['a step up to the size of the numbers is small', [7, 8, 4], [8, 4, 6], ['.0: 7 -> 8', '.1: 8 -> 4', '.2: 4 -> 6']],
		['a shared member makes an edit', [{b: 1}], [{a: 0, b: 1}, 'x'], ['+ .0.a: 0', '+ .1: "x"']],
		['a repeated value is added', [1, 5, 1], [1, 1, 5, 1], ['+ .1: 1']],
		['a large step is no cheap edit', [20, 70, 80, 0], [80, 20, 70, 0], ['+ .0: 80', '- .2: 80']],
		['five fractions are a series', [0.1, 0.2, 0.3, 0.4, 0.5], [0.2, 0.3, 0.4, 0.5, 0.6], ['- .0: 0.1', '+ .4: 0.6']],
		[
			'edits beside a value that recurs by chance count as lines',
			[30, 20, 20, 0],
			[20, 60, 50, 80],
			['.0: 30 -> 20', '.1: 20 -> 60', '.2: 20 -> 50', '.3: 0 -> 80'],
		],
		[
			'unlike text is an edit too, after the similar text is paired',
			['sda 10', 'one'],
			['new', 'sda 11', 'two'],
			['+ .0: "new"', '.1: "sda 10" -> "sda 11"', '.2: "one" -> "two"'],
		],
		[
			'one close edit beats two unlike ones',
			['one', 'sda is 10'],
			['sda is 11', 'two', 'six'],
			['- .0: "one"', '.0: "sda is 10" -> "sda is 11"', '+ .1: "two"', '+ .2: "six"'],
		],
	])('%s', (_, before, after, lines) => {
		expect(briefly(told(before, after))).toEqual(lines);
	});

	test.each([[null], [''], [[]], [{}]])('%j is no value of a key', tag => {
		const before = [{tag, by: 'ann'}, {by: 'bob'}];
		const after = [{by: 'ann'}, {tag, by: 'bob'}];
		expect(briefly(told(before, after, {keys: ['tag']})).join()).not.toContain('.by');
	});

	test('a record whose key is new or gone is not paired with one that has no key', () => {
		const [withKey, without] = ['x', null].map(tag => [{tag, n: 1}, {tag: 'y'}]);
		expect(cameOrWent(told(withKey, without, {keys: ['tag']}))).toEqual(['- .0', '+ .0']);
		expect(cameOrWent(told(without, withKey, {keys: ['tag']}))).toEqual(['- .0', '+ .0']);
	});

	test('a field that only one side has does not count against a pair', () => {
		const [named, nameless] = ['web', null].map((name, n) => [
			{id: 'k1', name: 'db', n},
			{name, by: 'ann', n},
		]);
		expect(cameOrWent(told(named, nameless))).toEqual([]);
		expect(cameOrWent(told(nameless, named))).toEqual([]);
	});

	test('no key is guessed for the records that --key leaves over', () => {
		const [before, after] = [rows('tag id n', 'a k1 0', 'a k2 0'), rows('tag id n', 'a k1 1', 'a k3 0')];
		expect(cameOrWent(told(before, after, {keys: ['tag']}))).toEqual([]);
	});

	test('records that differ only in ignored fields have moved', () => {
		expect(told(rows('n m', '0 2', '3 0'), rows('n m', '5 0', '8 2'), {ignore: ['n']})).toEqual(['> .1 -> .0']);
	});

	test('a long list of shuffled text keeps the lines that are still in order', () => {
		const before = range(6000, index => `line${index >> 1}`);
		const after = [...shuffled(before.slice(0, 5000), randomFrom(1)), 'new', ...before.slice(5000), 'end'];
		const {steps} = compare(before, after);
		expect(steps.filter(({op, to}) => op === 'move' || (to > 5000 && to <= 6000))).toEqual([]);
	});

	test('a list inside a record can be its key, without the parts that are ignored', () => {
		const poll = (seen, ...names) => names.map(name => ({path: [{name, seen}], n: seen}));
		expect(cameOrWent(told(poll(0, 'a', 'b', 'c'), poll(1, 'c', 'a', 'b'), {ignore: ['seen']}))).toEqual([
			'> .2 -> .0',
		]);
	});

	test('an ignored cell of a row plays no part in matching', () => {
		const poll = (...cells) => cells.map((cell, index) => [cell, index * 10]);
		expect(told(poll('a', 'b', 'c'), poll('c', 'a', 'b'), {ignore: ['.*.0']})).toEqual([]);
	});

	test('text is found among more numbers than are sampled', () => {
		const poll = (n, ...tails) => tails.map(tail => ({...Object.fromEntries(range(60, at => [`n${at}`, n])), tail}));
		expect(cameOrWent(told(poll(0, 'a', 'b', 'c'), poll(1, 'c', 'a', 'b')))).toEqual(['> .2 -> .0']);
	});

	test('an id keeps its full weight once it is proven', () => {
		const differ = new Differ(noRules);
		const [first, second, third] = [
			['k1 a x', 'k2 b y'],
			['k1 c v', 'k2 d w'],
			['k1 d w', 'k2 c v'],
		].map(lines => rows('id name by', ...lines));
		compare(first, second, {}, differ);
		expect(cameOrWent(linesFor(compare(second, third, {}, differ)))).toEqual([]);
	});

	test('a key pairs more than 1,000 edited records that changed places', () => {
		const poll = n => range(1100, index => ({id: `k${index}`, n}));
		const after = poll(1);
		expect(cameOrWent(told(poll(0), [after.at(-1), ...after.slice(0, -1)]))).toEqual(['> .1099 -> .0']);
		expect(cameOrWent(told(poll(0), after.slice(0, -1)))).toEqual(['- .1099']);
	});

	test('a long text has no moved lines', () => {
		const poll = age => range(300, index => `pod-${index} Running ${age}m`);
		const after = poll(6);
		expect(cameOrWent(told(poll(5), [after.at(-1), ...after.slice(0, -2)])).join()).not.toContain('>');
	});

	test.each([
		['a small edit is still an edit', [[2], [5]], [[3]], anyOrder, ['- .1: [5]']],
		['an id still tells records apart', rows('id by', 'a x'), rows('id by', 'b x'), anyOrder, ['- .0', '+ .0']],
		['a new order costs nothing', rows('by ts', 'c 1', 'h 4'), rows('by ts', 'g 8', 'h 4', 'c 0'), anyOrder, ['+ .0']],
		[
			'a record that moved is found without a key',
			[
				['a', 3],
				['b', 4],
				['c', 5],
				['d', 3],
			],
			[
				['b', 4],
				['x', 5],
				['d', 3],
				['x', 6],
			],
			anyOrder,
			[],
		],
		['a record does not turn into text', [{a: 1}], ['x'], anyOrder, ['- .0', '+ .0: "x"']],
		['text does not turn into a record', ['x'], [{a: 1}], anyOrder, ['- .0: "x"', '+ .0']],
		['a longer list has not only drifted', [4], [4, 1], {...anyOrder, tolerance: '1'}, ['+ .1: 1']],
		[
			'a number drifts past a smaller newcomer',
			[50, 90],
			[10, 90.5, 50.5],
			{...anyOrder, tolerance: '1'},
			['+ .0: 10'],
		],
		['old numbers are left over', [5, 70], [5.5], {...anyOrder, tolerance: '1'}, ['- .1: 70']],
		[
			'text does not drift',
			['x', 5],
			[5.5, 'y', 'z'],
			{...anyOrder, tolerance: '1'},
			['- .0: "x"', '+ .1: "y"', '+ .2: "z"'],
		],
	])('with --ignore-order, %s', (_, before, after, rules, lines) => {
		expect(cameOrWent(told(before, after, rules)).sort()).toEqual(lines.sort());
	});

	test.each([
		['need a key', {n: [4, 3, 5], x: [0, 0, 0]}, {n: [3, 7, 3], x: [0, 0, 0]}, []],
		['have no measurement as their key', {n: [8, 2, 6], x: [0, 1, 1]}, {n: [5, 2, 6], x: [0, 1, 1]}, []],
		['have no key that repeats', {name: ['a', 'a', 'b'], n: [1, 2, 3]}, {name: ['a', 'c', 'b'], n: [1, 5, 3]}, []],
		['have no key that is all new', {day: ['d1', 'd2'], n: [1, 2]}, {day: ['d3', 'd4'], n: [5, 6]}, []],
		[
			'do not slide along unsorted numbers',
			{x: [4, 6, 0, 7], n: [1, 1, 2, 3]},
			{x: [6, 0, 7, 9], n: [1, 2, 3, 3]},
			['- .x.0: 4', '+ .x.3: 9'],
		],
		['do not slide for one value that recurs', {n: [8, 6], x: [3, 8]}, {n: [6, 8], x: [8, 0]}, []],
		['do not slide for a list that is constant', {n: [1, 2, 3], max: [9, 9, 9]}, {n: [2, 3, 4], max: [9, 9, 9]}, []],
		[
			'slide even where a list is constant',
			{t: [1, 2, 3], v: [7, 5, 6], n: [0, 0, 0]},
			{t: [2, 3, 4], v: [5, 6, 1], n: [0, 0, 0]},
			['- .t.0: 1', '+ .t.2: 4', '- .v.0: 7', '+ .v.2: 1', '- .n.0: 0', '+ .n.2: 0'],
		],
		[
			'follow their key if that keeps as many values',
			{city: ['a', 'b', 'c'], n: [6, 1, 7]},
			{city: ['c', 'b', 'd'], n: [7, 1, 8]},
			['- .city.0: "a"', '> .city.2 -> .city.0', '+ .city.2: "d"', '- .n.0: 6', '> .n.2 -> .n.0', '+ .n.2: 8'],
		],
		[
			'do not slide along times that stayed in place',
			{t: [1.7e9, 1.8e9], n: [1, 2]},
			{t: [1.7e9, 1.9e9], n: [1, 3]},
			[],
		],
		[
			'move with their key',
			{day: ['d1', 'd2'], n: [7, 5]},
			{day: ['d2', 'd1'], n: [5, 7]},
			['> .day.1 -> .day.0', '> .n.1 -> .n.0'],
		],
		[
			'keep their order in the output',
			{n: [0, 0], day: ['d1', 'd2']},
			{n: [0, 0], day: ['d2', 'd3']},
			['- .n.0: 0', '+ .n.1: 0', '- .day.0: "d1"', '+ .day.1: "d3"'],
		],
		[
			'leave an unchanged list alone if rows only move',
			{day: ['d1', 'd2'], n: [7, 5]},
			{day: ['d2', 'd1'], n: [7, 5]},
			['- .day.0: "d1"', '+ .day.1: "d1"'],
		],
		[
			'leave an unchanged list alone beside text',
			{x: ['a', 'b'], n: [4, 4]},
			{x: ['b', 'c'], n: [4, 4]},
			['- .x.0: "a"', '+ .x.1: "c"'],
		],
		[
			'do not include a list of records',
			{day: ['d1', 'd2'], hosts: rows('id', 'a', 'b')},
			{day: ['d2', 'd3'], hosts: rows('id', 'a', 'b')},
			['- .day.0: "d1"', '+ .day.1: "d3"'],
		],
	])('parallel lists %s', (_, before, after, lines) => {
		expect(cameOrWent(told(before, after))).toEqual(lines);
	});
});

describe('labels', () => {
	const url = name => `https://example.test/api/v2/things/${name}`;
	const added = (records, rules) => linesFor(compare(records.slice(0, -1), records, rules), true)[0].split(': {')[0];

	test.each([
		['a short id before a long address', rows('url id', `${url('a')} 7`, `${url('b')} 8`), '+ .[id=8]'],
		[
			'a name before an id',
			rows('id name', '7 checkout-service', '8 recommendation-service'),
			'+ .[name=recommendation-service]',
		],
		['never a state', rows('status etat', 'up a', 'down b'), '+ .1'],
		['plain text in a longer list', rows('n team', '1 a', '2 b', '3 c', '4 d'), '+ .[team=d]'],
		[
			'two fields',
			rows('prefix zone service', 'p x A', 'p x B', 'q x A', 'r y A', 'q x B,C'),
			'+ .[prefix=q,service="B,C"]',
		],
	])('%s', (_, records, label) => {
		expect(added(records)).toBe(label);
		expect(told(records.slice(0, -1), records, {ignore: [label.slice(2)]})).toEqual([]);
	});

	test('a label with a comma in its one value still works as a pattern', () => {
		expect(told([], [{name: 'a,b=c'}], {ignore: ['.[name=a,b=c]']})).toEqual([]);
	});
});

describe('100,000 elements', () => {
	const make = shape => Array.from({length: 100_000}, (_, index) => shape(index));
	const records = make(id => ({id, state: 'up'}));
	const equal = make(() => ({a: 1}));

	test.each([
		['shifted', records, [{id: -1}, ...records.slice(0, -1)], {}, 2],
		['shifted far', records, [...records.slice(5000), ...records.slice(0, 5000)], {}, 5000],
		['shuffled, in any order', records, shuffled(records, randomFrom(1)), {ignoreOrder: true}, 0],
		['all equal', equal, equal.with(10, {a: 2}).with(90_000, {a: 3}), {}, 2],
		['all different records', records, make(id => ({id: `n${id}`, state: 'up'})), {}, 200_000],
		['all different numbers', make(n => n), make(n => -n - 1), {}, 100_000],
		['bits, some flipped', make(n => n % 2), make(n => (n % 20 ? n % 2 : 1)), {}, 5000],
	])('%s', (_, before, after, rules, count) => {
		expect(compare(before, after, rules).count).toBe(count);
	});
});
