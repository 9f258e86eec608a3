// Each shortcut for large or slowly changing input gives the same result as the plain way.
import fc from 'fast-check';
import {expect, test} from 'vitest';
import {withCache} from '../source/base/lru.js';
import {finish} from '../source/base/slices.js';
import {changesOf} from '../source/diff/change.js';
import {Differ} from '../source/diff/differ.js';
import {differingInLargeObject} from '../source/diff/large-objects.js';
import {pairChanged} from '../source/diff/lists/align.js';
import {areStringsEditedInPlace} from '../source/diff/lists/in-place.js';
import {Matching, Side} from '../source/diff/lists/matching.js';
import {pairMostSimilar} from '../source/diff/lists/similar.js';
import {pairUnchanged} from '../source/diff/lists/unchanged.js';
import {differingMembers, differingMembersByKey, differingMembersInSameOrder} from '../source/diff/members.js';
import {Scope} from '../source/diff/scope.js';
import {stepTo} from '../source/diff/step.js';
import {documentOf} from '../source/document/scan.js';
import {MetricProfiles, nameOfSeries, termsOfSeries} from '../source/fields/metric-profiles.js';
import {fillTemplate} from '../source/formats/prometheus-template.js';
import {convertPrometheus} from '../source/formats/prometheus.js';
import {retell} from '../source/summary/text/changes.js';
import {TextReader} from '../source/summary/text/reading.js';

/** Each edit replaces, inserts or removes one item. */
const editsOf = item => fc.array(fc.tuple(fc.nat(), fc.nat(1), fc.array(item, {maxLength: 1})), {maxLength: 2});
const edited = (items, edits) =>
	edits.reduce((soFar, [at, count, added]) => soFar.toSpliced(at % (soFar.length + 1), count, ...added), items);

function templateOf(text) {
	try {
		const {json, places, memory} = convertPrometheus(Buffer.from(text), []);
		return places && {input: Buffer.from(text), json: Buffer.from(json), places, memory};
	} catch {
		return undefined;
	}
}

const filled = (template, text) => fillTemplate(template, Buffer.from(text), size => Buffer.alloc(size))?.toString();

test('a scrape converts the same, whichever came before it', () => {
	const series = fc.constantFrom('a', 'ab', '  a', 'a{b="é 1"}', 'a {b="\\""}', '{"c"}', '# TYPE a', '#', '');
	const goodRest = fc.constantFrom(' 1', ' 12', '\t+Inf', ' .5 1700', ' 3 ', ' 2 # {a="b"} 1');
	const rest = fc.oneof(goodRest, fc.constantFrom('', '1', 'b 1', ' x', ' 1 x', ' counter', ' EOF', ' {b="c"} 1'));
	const lines = fc.array(fc.tuple(series, goodRest, fc.option(fc.oneof(goodRest, rest), {freq: 2})), {maxLength: 8});
	const end = fc.constantFrom('\n', '\n', '\n', '', '\n# EOF\n');
	const line = fc.tuple(series, rest).map(parts => parts.join(''));
	fc.assert(
		fc.property(lines, editsOf(line), end, end, (parts, edits, oldEnd, newEnd) => {
			const olds = parts.map(([name, old]) => (name || 'z') + old);
			const news = parts.map(([name, old, fresh]) => (name || 'z') + (fresh ?? old));
			const template = templateOf(['up 1', ...olds].join('\n') + oldEnd);
			fc.pre(template !== undefined);
			for (const text of [news, edited(news, edits)].map(some => ['up 2', ...some].join('\n') + newEnd)) {
				const json = filled(template, text);
				if (json !== undefined)
					expect({json, memory: template.memory}).toEqual({
						...convertPrometheus(Buffer.from(text), []),
						places: undefined,
					});
			}
		}),
	);
});

test('a scrape in which only numbers differ fits the template', () => {
	const template = templateOf('# HELP a é\na 1\n b{c="é"} 2 1700\nb{c="e"} 3\n# EOF\n');
	const text = '# HELP a é\na 100\n b{c="é"} +Inf 1701\nb{c="e"} 4\n# EOF\n';
	expect(filled(template, text)).toBe(String.raw`{"a":100,"b{c=\"é\"}":Infinity,"b{c=\"e\"}":4}`);
});

test.each([
	['a new series', 'a 1\nn{k="é"} 5\nb 2\nc 3\n'],
	['a new family', 'a 1\n# HELP n Now\n# TYPE n gauge\nn 5\nb 2\nc 3\n'],
	['a new series at the end', 'a 1\nb 2\nc 3\nn 5\n'],
	['a lost series', 'a 1\nc 4\n'],
	['lost series at the end', 'a 1\n'],
	['one series in the place of another', 'a 2\nn 5\nc 3\n'],
])('a scrape with %s fits the template', (_, text) => {
	expect(filled(templateOf('a 1\nb 2\nc 3\n'), text)).toBe(convertPrometheus(Buffer.from(text), []).json);
});

test.each([
	['another first series', 'a1 1\nb 2\n'],
	['a repeated series', 'a 1\na 5\nb 2\n'],
	['a new series twice', 'a 1\nn 5\nn 6\nb 2\n'],
	['a word for a value', 'a 1\nb x\n'],
	['a type that must be noted', 'a 1\n# TYPE b counter\nb 2\n'],
	['an early end', 'a 1\n# EOF\nb 2\n'],
	['carriage returns', 'a 1\r\nb 2\r\n'],
	['a cut line', 'a 1\nb 2'],
])('a scrape with %s is left to the converter', (_, text) => {
	expect(filled(templateOf('a 1\nb 2\n'), text)).toBeUndefined();
});

test('scrapes whose lines come and go convert the same through one template', () => {
	const sample = fc
		.tuple(fc.nat(12), fc.constantFrom(' 1', ' 23', ' NaN 5'))
		.map(([id, rest]) => `s{id="${id}é"}${rest}`);
	const comment = fc.constantFrom('', '# HELP s', '# TYPE s gauge', '# TYPE s counter', '# EOF', 's 1', 's{');
	const line = fc.oneof({weight: 4, arbitrary: sample}, comment);
	let fits = 0;
	fc.assert(
		fc.property(fc.array(line, {maxLength: 8}), fc.array(editsOf(line), {maxLength: 4}), (first, polls) => {
			const textOf = lines => ['up 1', ...lines, ''].join('\n');
			const template = templateOf(textOf(first));
			fc.pre(template !== undefined);
			let lines = first;
			for (const edits of polls) {
				const text = textOf((lines = edited(lines, edits)));
				const json = filled(template, text);
				if (json === undefined) continue;
				fits += Number(lines.length !== first.length);
				expect(convertPrometheus(Buffer.from(text), [])).toMatchObject({json, memory: template.memory});
			}
		}),
	);
	expect(fits).toBeGreaterThan(0);
});

test('a scrape with carriage returns makes no template', () => {
	expect(templateOf('a 1\r\nb 2\r\n')).toBeUndefined();
});

const keys = [
	'',
	'a',
	'ab',
	'k1',
	'k20',
	'é',
	String.raw`\u0061`,
	String.raw`a\"`,
	String.raw`a\\`,
	String.raw`k\u0031`,
];
const value = fc.constantFrom('1', '12', '1.5', ' 1', '1 ', '"1"', '[1]', '[1,2]', '{"a":1}', 'null');
const member = fc.tuple(fc.constantFrom(...keys), value).map(([key, json]) => `"${key}":${json}`);

test('large objects have the same differences by runs of bytes as by key', () => {
	const values = fc.array(fc.tuple(value, fc.option(value, {freq: 2})), {minLength: 52, maxLength: 70});
	fc.assert(
		fc.property(values, editsOf(member), editsOf(member), (pairs, sharedEdits, edits) => {
			const [olds, news] = [0, 1].map(side =>
				edited(
					pairs.map((pair, at) => `"k${at}":${pair[side] ?? pair[0]}`),
					sharedEdits,
				),
			);
			for (const later of [news, edited(news, edits)]) {
				const [quick, plain] = [differingMembers, differingMembersByKey].map(compare => {
					const [before, after] = [olds, later].map(members => documentOf(`{${members.join()}}`));
					return finish(compare(stepTo(undefined, false, 0, 0, 0, 0), {before, after}));
				});
				expect(quick).toEqual(plain);
			}
		}),
	);
});

test.each([
	['added', members => members.toSpliced(30, 0, String.raw`"new\"":1`, '"newer":2'), true],
	['added at both ends', members => ['"first":1', ...members, '"last":2'], true],
	['removed', members => members.toSpliced(30, 2).slice(1, -1), true],
	['replaced', members => members.with(30, '"other":1'), true],
	[
		'replaced beside a long value',
		members => [`"long":"${'x'.repeat(200_000)}"`, ...members.with(30, '"other":1')],
		false,
	],
	['moved', members => [...members.slice(1), members[0]], false],
	['added twice', members => [...members, '"new":1', '"new":2'], false],
	['added in another spelling', members => [...members, String.raw`"k\u0031":5`], false],
])('the fast path for large objects, with members %s', (_, edit, holds) => {
	const members = Array.from({length: 60}, (_, at) => `"k${at}":${at}`);
	const [quick, plain] = [differingInLargeObject, differingMembersByKey].map(compare => {
		const [before, after] = [members, edit(members)].map(some => documentOf(`{${some.join()}}`));
		return finish(compare(stepTo(undefined, false, 0, 0, 0, 0), {before, after}));
	});
	expect(quick).toEqual(holds ? plain : undefined);
});

test('small objects have the same differences in lockstep as by key', () => {
	const long = fc.constantFrom(`"${'x'.repeat(600)}"`, `"${'x'.repeat(599)}y"`);
	const values = fc.array(fc.tuple(fc.oneof(value, long), fc.option(fc.oneof(value, long), {freq: 2})), {maxLength: 5});
	fc.assert(
		fc.property(values, editsOf(member), editsOf(member), (pairs, sharedEdits, edits) => {
			const sides = [0, 1].map(side => pairs.map((pair, at) => `"k${at}":${pair[side] ?? pair[0]}`));
			const [olds, news] = sides.map(members => edited(members, sharedEdits));
			for (const later of [news, edited(news, edits)]) {
				const [before, after] = [olds, later].map(members => documentOf(`{${members.join()}}`));
				const root = stepTo(undefined, false, 0, 0, 0, 0);
				const quick = differingMembersInSameOrder(root, {before, after});
				const nodesOf = steps => steps.map(step => [step.before, step.after]);
				if (quick) expect(nodesOf(quick)).toEqual(nodesOf(finish(differingMembersByKey(root, {before, after}))));
			}
		}),
	);
});

test('a key reads the same, whichever keys were read before it', () => {
	const key = fc.oneof(
		fc.string({maxLength: 40}),
		fc.string({unit: 'grapheme', maxLength: 3}),
		fc.constantFrom('Aa', 'BB', '', '"', 'a\\'),
	);
	fc.assert(
		fc.property(fc.array(key), names => {
			const document = documentOf(`{${names.map(name => `${JSON.stringify(name)} : 1`).join()}}`);
			expect(names.map((_, at) => document.key(at + 1))).toEqual(names);
		}),
	);
});

test('strings that are edited in place pair as they do by their content', () => {
	const line = fc.constantFrom(
		'"a 1"',
		'"a 2"',
		'"b 1"',
		'"b 2"',
		'"c"',
		String.raw`"\u0063"`,
		'""',
		'1',
		'2',
		'{"a":1}',
	);
	const unique = fc.nat(500).map(number => `"row ${number % 7} ${number}"`);
	const lines = fc.array(fc.tuple(fc.oneof(line, unique), fc.option(fc.oneof(line, unique, unique), {freq: 2})), {
		minLength: 1,
	});
	let shortcuts = 0;
	fc.assert(
		fc.property(lines, pairs => {
			const [quick, plain] = [0, 1].map(() => {
				const documents = [0, 1].map(side => documentOf(`[${pairs.map(pair => pair[side] ?? pair[0])}]`));
				const matching = new Matching(...documents.map(document => new Side(document, 0, Scope.open, false)));
				pairUnchanged(matching);
				return matching;
			});
			if (!finish(areStringsEditedInPlace(quick))) return;
			shortcuts++;
			finish(pairChanged(plain, {keys: []}));
			expect([...plain.after.partners]).toEqual([...pairs.keys()]);
		}),
	);
	expect(shortcuts).toBeGreaterThan(0);
});

test('rows that are edited in place are told as they are when paired by name', () => {
	const cells = fc.tuple(
		fc.constantFrom('Running', 'Running', 'Error'),
		fc.constantFrom('0', '1 (5s ago)'),
		fc.constantFrom('5s', '7s', '2m'),
	);
	const name = fc.oneof({weight: 6, arbitrary: fc.constant(undefined)}, fc.constantFrom('web-0', 'web-9'));
	const poll = fc.array(fc.tuple(name, cells), {minLength: 5, maxLength: 5});
	const footer = fc.constantFrom([], [], [], ['', 'total: 1'], ['', 'total: 2']);
	const lineOf = row =>
		row
			.map(cell => cell.padEnd(14))
			.join('')
			.trimEnd();
	fc.assert(
		fc.property(
			fc.array(fc.tuple(poll, footer), {minLength: 2, maxLength: 5}),
			fc.subarray(['AGE', '.2']),
			(polls, ignore) => {
				const [quick, plain] = [true, false].map(takesShortcuts => {
					const texts = polls.map(([rows, rest]) => {
						const table = [
							['NAME', 'STATUS', 'RESTARTS', 'AGE'],
							...rows.map(([own, others], at) => [own ?? `web-${at}`, ...others]),
						];
						return documentOf(JSON.stringify([...table.map(lineOf), ...rest]));
					});
					const [differ, reader] = [new Differ({keys: [], ignore, only: []}), new TextReader(takesShortcuts)];
					return texts.slice(1).map((after, at) => {
						const comparison = finish(differ.compare(texts[at], after, true));
						return retell(
							{count: comparison.count, changes: changesOf(comparison, {labels: true})},
							texts[at],
							after,
							reader,
						);
					});
				});
				expect(quick).toEqual(plain);
			},
		),
	);
});

test('rows that have only aged are read as they are in full', () => {
	const ages = fc.array(fc.constantFrom('5s', '59s', '2m', '3h2m', '<unknown>'), {minLength: 4, maxLength: 4});
	const states = fc.constantFrom('1/1 Running', '1/1 Running', '0/1 Running', '0/1 Pending', '0/1 Error');
	const rows = fc.array(fc.tuple(fc.constantFrom('a', 'b', 'c', 'd', 'e'), states), {minLength: 4, maxLength: 4});
	const heading = fc.constantFrom('NAME READY STATUS AGE', 'KIND READY STATUS AGE');
	const lineOf = row => row.replaceAll(/\S+ /g, cell => cell.padEnd(12));
	fc.assert(
		fc.property(heading, fc.array(fc.tuple(rows, fc.array(ages, {maxLength: 4})), {maxLength: 3}), (head, stages) => {
			const texts = stages.flatMap(([some, polls]) =>
				polls.map(poll => [head, ...some.map(([name, state], at) => `web-${name} ${state} ${poll[at]}`)].map(lineOf)),
			);
			const [quick, plain] = [true, false].map(takesShortcuts => {
				const reader = new TextReader(takesShortcuts);
				return texts.map(lines => reader.rowsOf(documentOf(JSON.stringify(lines))));
			});
			expect(quick).toEqual(plain);
		}),
	);
});

test('the lines of a table whose ages moved are not read as changes again', () => {
	const textAt = age =>
		documentOf(JSON.stringify(['NAME    AGE', ...['a', 'b', 'c', 'd'].map(name => `web-${name}   ${age}`)]));
	const told = retell({count: 4, changes: undefined}, textAt('5s'), textAt('7s'), new TextReader());
	expect(told.map(({label, old, new: fresh}) => `${label} ${old} ${fresh}`).at(-1)).toBe('.[web-d].AGE "5s" "7s"');
});

test('a series is told in the terms of its present value and type', () => {
	const family = fc.constantFrom(
		'a_total',
		'use_percent',
		'start_time_seconds',
		'wait_seconds',
		'size_bytes',
		'uptime',
	);
	const number = fc.constantFrom(
		'0',
		'0.5',
		'1',
		'2',
		'97.5',
		'1e9',
		'1700000000',
		'1.7e9',
		'1700000000000',
		'-3',
		'NaN',
		'Infinity',
	);
	const type = fc.constantFrom([], ['gauge a_total'], ['counter size_bytes']);
	fc.assert(
		fc.property(family, fc.array(fc.tuple(number, type)), (name, polls) => {
			let notes;
			const profiles = new MetricProfiles(() => notes);
			for (const [json, types] of polls) {
				notes = ['# metrics', ...types];
				const document = documentOf(`{"${name}":${json}}`);
				expect(profiles.termsOf(document, 1)).toEqual(termsOfSeries(profiles.seriesOf(document, 1), json, notes));
			}
		}),
	);
});

test('a cache gives the right results after it has been full, and keeps what is in use', () => {
	const computed = [];
	const upper = withCache(3, text => (computed.push(text), text.toUpperCase()));
	const texts = [...'abacadaeafagab'];
	expect(texts.map(text => upper(text)).join('')).toBe('ABACADAEAFAGAB');
	expect(computed.join('')).toBe('abcdefgb');
});

test('a comparison leaves a large object with the members that it would have found itself', () => {
	const members = Array.from({length: 300}, (_, at) => `"k${at}":[${at}]`);
	fc.assert(
		fc.property(editsOf(member), edits => {
			const json = `{${edited(members, edits).join()}}`;
			const [before, after] = [json, json.replace('[7]', '[7,8]')].map(documentOf);
			finish(differingMembers(stepTo(undefined, false, 0, 0, 0, 0), {before, after}));
			expect(after.children(0)).toEqual(documentOf(after.bytes.toString()).children(0));
		}),
	);
});

test('a member is found among escaped keys', () => {
	const wanted = fc.constantFrom(...keys.map(key => JSON.parse(`"${key}"`)), 'a":1', 'b');
	fc.assert(
		fc.property(fc.array(member), wanted, (members, key) => {
			const document = documentOf(`{ ${members.join(', ')}}`);
			expect(document.member(0, key)).toBe(document.children(0).find(node => document.key(node) === key) ?? -1);
		}),
	);
});

test('a series has the name that its family gives it now, also after the family has grown', () => {
	const label = fc.constantFrom('1', '2', 'a long value that makes the labels too long to show all');
	const key = fc.tuple(fc.constantFrom('a', 'b'), label, label).map(([name, x, y]) => `${name}{x="${x}",y="${y}"}`);
	fc.assert(
		fc.property(fc.array(fc.array(key, {maxLength: 5})), polls => {
			const [quick, plain] = [0, 1].map(() => new MetricProfiles(() => []));
			for (const series of polls) {
				const document = documentOf(JSON.stringify(Object.fromEntries(series.map(name => [name, 1]))));
				for (const node of document.children(0))
					expect(quick.termsOf(document, node).record).toBe(nameOfSeries(plain.seriesOf(document, node)));
			}
		}),
	);
});

test('the index of traits pairs the same elements as comparing each with each', () => {
	const traits = fc.tuple(
		fc.constantFrom([1, 2], [1, 2], [1], []),
		fc.array(fc.integer({min: 2, max: 9}), {maxLength: 3}),
	);
	const elements = fc.array(
		traits.map(parts => parts.flat()),
		{minLength: 1, maxLength: 4},
	);
	const bestIn = (others, one) => {
		const shared = others.map(other => other.flatMap(trait => one.filter(own => own === trait)).length);
		const most = Math.max(...shared);
		return most > 0 && shared.indexOf(most) === shared.lastIndexOf(most) ? shared.indexOf(most) : -1;
	};

	fc.assert(
		fc.property(elements, elements, (olds, news) => {
			const pairs = [];
			const [before, after] = [olds, news].map(side => ({traits: index => side[index]}));
			const matching = {before, after, pair: (from, to) => pairs.push([from, to])};
			finish(pairMostSimilar(matching, {olds: [...olds.keys()], news: [...news.keys()]}, () => true));
			const best = news.map((fresh, to) => [bestIn(olds, fresh), to]);
			expect(pairs).toEqual(best.filter(([from, to]) => from >= 0 && bestIn(news, olds[from]) === to));
		}),
	);
});

test('a cache keeps half of a surrogate pair apart from the replacement character', () => {
	const same = withCache(10, text => text);
	expect(['\uD800', '\uFFFD', '\uD800'].map(text => same(text))).toEqual(['\uD800', '\uFFFD', '\uD800']);
});
