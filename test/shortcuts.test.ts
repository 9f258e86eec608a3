// Each shortcut for large or slowly changing input gives the same result as the plain way.
import fc from 'fast-check';
import {expect, test} from 'vitest';
import {withCache} from '../source/base/lru.js';
import {finish} from '../source/base/slices.js';
import {pairMostSimilar} from '../source/diff/lists/similar.js';
import {differingMembers, differingMembersByKey} from '../source/diff/members.js';
import {stepTo} from '../source/diff/step.js';
import {documentOf} from '../source/document/scan.js';
import {MetricProfiles, nameOfSeries} from '../source/fields/metric-profiles.js';
import {fillTemplate} from '../source/formats/prometheus-template.js';
import {convertPrometheus, readScrape} from '../source/formats/prometheus.js';

/** Each edit replaces, inserts or removes one item. */
const editsOf = item => fc.array(fc.tuple(fc.nat(), fc.nat(1), fc.array(item, {maxLength: 1})), {maxLength: 2});
const edited = (items, edits) =>
	edits.reduce((soFar, [at, count, added]) => soFar.toSpliced(at % (soFar.length + 1), count, ...added), items);

function outcomeOf(task) {
	try {
		const {json, memory} = task();
		return {json, memory};
	} catch (error) {
		return error.message;
	}
}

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
			convertPrometheus(Buffer.from(['up 1', ...olds].join('\n') + oldEnd), []);
			for (const text of [news, edited(news, edits)].map(some => ['up 2', ...some].join('\n') + newEnd))
				expect(outcomeOf(() => convertPrometheus(Buffer.from(text), []))).toEqual(outcomeOf(() => readScrape(text)));
		}),
	);
});

test('a scrape in which only numbers differ fits the template', () => {
	const template = readScrape('# HELP a é\na 1\nb{c="d"} 2 1700\nb{c="e"} 3\n# EOF\n');
	const text = '# HELP a é\na 100\nb{c="d"} 2 1701\nb{c="e"} 4\n# EOF\n';
	expect(fillTemplate(template, text, value => value)).toBe(readScrape(text).json);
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
