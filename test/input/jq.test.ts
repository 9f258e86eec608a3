import {describe, expect, test} from 'vitest';
import {Failure} from '../../source/base/failure.js';
import {finish} from '../../source/base/slices.js';
import {documentOf} from '../../source/document/scan.js';
import {haveSameParts} from '../../source/input/jq/compare.js';
import {needOf} from '../../source/input/jq/needs.js';
import {answerPath, parsePath} from '../../source/input/jq/path.js';
import {prune} from '../../source/input/jq/prune.js';
import * as tasks from '../../source/input/tasks.js';
import {randomFrom} from '../helpers/values.js';

const pruned = (filter, json) => finish(prune(documentOf(json), needOf(filter))).toString();
const answered = (filter, json) => finish(answerPath(parsePath(filter), documentOf(json)))?.toString();

async function jq(filter, json) {
	try {
		return {results: (await tasks.jq({filter, json: Buffer.from(json)})).trim()};
	} catch (error) {
		if (!(error instanceof Failure)) throw error;
		return {error: error.reason};
	}
}

describe('what jq is given', () => {
	const json = '{"items":[{"name":"a","ready":true,"spec":{"n":1}},{"name":"b","spec":{"n":2}}],"total":2}';

	test.each([
		['.items[1].spec.n == 2', '{"items":[0,{"spec":{"n":2}}]}'],
		['.total > 1 and .items[0].ready', '{"items":[{"ready":true}],"total":2}'],
		['.items | length', '{"items":[{},{}]}'],
		['.items[-2].name', '{"items":[{"name":"a"},0]}'],
		['.items | map(.name) | sort | join(", ")', '{"items":[{"name":"a"},{"name":"b"}]}'],
		['all(.items[]; .ready)', '{"items":[{"ready":true},{}]}'],
		['[.items[] | {n: .spec.n}]', '{"items":[{"spec":{"n":1}},{"spec":{"n":2}}]}'],
		['[.items[] | select(.ready | not)] | length', '{"items":[{"ready":true},{}]}'],
		[String.raw`"\(.total) of \(.wanted // 0)"`, '{"total":2}'],
		['if has("error") then .error else {total} end', '{"total":2}'],
		['now - .total > ($ENV.AGE | tonumber)', '{"total":2}'],
	])('%s', (filter, expected) => expect(pruned(filter, json)).toBe(expected));

	test.each([
		'.',
		'.a = 1',
		'.a |= 1',
		'.a += 1',
		'.a //= 1',
		'.a as $x | .b',
		'def length: .b; .a, length',
		'.a | input_line_number',
		'.a # | .b',
		'try .a catch .',
		'.a |',
		'"open',
		`${'('.repeat(990)}.${')'.repeat(990)}`,
		`(${'(.a,.b)|'.repeat(40)}.), (${'(.b,.a)|'.repeat(40)}.)`,
	])('the whole document for %s', filter => expect(needOf(filter)).toBe('whole'));
});

test.each(['', ' ', '..', '.a.', '[0]', '.a[', '. a', '.[1.5]', '.a?', '.a-b', String.raw`."\(1)"`, String.raw`."\q"`])(
	'"%s" is not only a path',
	filter => expect(parsePath(filter)).toBeUndefined(),
);

test('values that take many slices come out whole', async () => {
	const json = JSON.stringify({items: Array.from({length: 5000}, (_, id) => ({id, tags: ['a\n', id]}))}, undefined, 1);
	for (const filter of ['.items', '.items[].tags'])
		expect({results: answered(filter, json)}).toEqual(await jq(filter, json));
	expect(await jq('.items | map(.id)', pruned('.items | map(.id)', json))).toEqual(await jq('.items | map(.id)', json));
});

/** Filters and documents with so few keys that they often meet. */
function generators(seed) {
	const below = randomFrom(seed);
	const random = () => below(100) / 100;
	const pick = items => items[below(items.length)];
	const some = (most, make) => Array.from({length: below(most + 1)}, make);
	const split = text => text.trim().split(/\s+/);

	const keys = split(String.raw`"a" "a" "a" "b" "b" "b" "c" "c" "ab" "\u0061" "é" "" "a\"b" "a\\"`);
	const plain = split('null null true false 0 1 2 -1 1.10 "a" "b" "" 12345678901234567890123');
	const odd = [
		...split('-0 -0.0 1e3 1E+2 1.5e-3 0.000001 0.0000001 0.0000000 10.0000001 1e999 NaN -Infinity'),
		...split(String.raw`"\u00e9\/" "\b\f\n\r\t\"\\" "\u0000\u001F\u007f" "\ud83d\ude00" "\udc00"`),
		'"a \u007F\u2028\uFEFF😀"',
	];
	const gap = () => pick(['', '', '', ' ', '\n\t']);
	function value(depth) {
		if (depth === 0 || random() < 0.15) return pick(random() < 0.85 ? plain : odd);
		const child = () => gap() + value(depth - 1) + gap();
		return random() < 0.35
			? `[${some(3, child)}${gap()}]`
			: `{${some(5, () => `${gap()}${pick(keys)}${gap()}:${child()}`)}}`;
	}

	const steps = split(String.raw`.a .a .a .b .b .c .[] .[] .[] .[0] .[1] .[-1] .[-2] ."é" .["a\"b"] .[""] ."a\\"`);
	const path = (suffixes = ['']) =>
		[pick(steps), ...some(2, () => pick(steps).replace(random() < 0.8 ? '.[' : '[', '['))]
			.map(step => step + pick(suffixes))
			.join('');
	const leaves = split(`
		. .. 1 -1 "a" null true empty [] {} {a} {a,"b"} length length keys keys_unsorted type not any all first last add
		has("a") has(0) values objects arrays scalars tojson to_entries sort unique error .[1:] .[:1] @json $ENV.NONE
	`);
	const forms = `
		X | X; X | X; P | X; P | X; P | X; X, X; X // X; X and X; X or X; X == X; X < X; X + X; X - X; -P; (X); (X)?; (X)P;
		[X]; [X] | X; [X]P; {a: X}; {a: P, b: (X)} | X; {(X): P}; {"k\\(X)": P}; "a\\(X)"; P[X]; P[P:]; select(X); select(X) | X;
		map(X); map(X) | X; any(X); all(X); any(X;X); all(X;X); first(X); last(X); if X then X else X end; if X then X end;
		if X then X elif X then X else X end; sort_by(X); del(P); limit(1;X); has(X); contains(X); with_entries(X)
	`
		.trim()
		.split(/;\s+/);
	const lenientPath = () => path(['', '?', '?']);
	function filter(depth) {
		if (depth === 0) return random() < 0.6 ? lenientPath() : pick(leaves);
		return pick(forms).replaceAll(/[XP]/g, hole => (hole === 'P' ? lenientPath() : filter(below(depth))));
	}

	/** The JSON with one value, and sometimes its key, replaced or added to. */
	function edited(json) {
		const document = documentOf(json);
		const node = below(document.size(0));
		const [start, end] = [document.start(node), document.end(node)];
		const splice = (from, to, text) =>
			document.bytes.toString('utf8', 0, from) + text + document.bytes.toString('utf8', to);
		if (node === 0 || random() < 0.6)
			return splice(start, end, /^[1-9]$/.test(document.source(node)) ? `${document.source(node)}0` : value(below(2)));
		if (!document.isMember(node)) return splice(end, end, `,${value(1)}`);
		const keyEnd = document.keyEnd(node);
		return random() < 0.5
			? splice(document.keyStart(keyEnd), keyEnd, pick(keys))
			: splice(end, end, `,${pick(keys)}:${value(1)}`);
	}

	return {edited, document: () => gap() + value(4) + gap(), path, filter: () => filter(1 + below(3))};
}

const rounds = Number(process.env.JQ_ROUNDS ?? 1000);

test('jq gives the same results and errors on the pruned document as on the whole', async () => {
	const make = generators(1);
	const seen = {results: 0, error: 0};
	for (let round = 0; round < rounds; round++) {
		const [filter, json] = [make.filter(), make.document()];
		if (needOf(filter) === 'whole') continue;
		const expected = await jq(filter, json);
		expect(await jq(filter, pruned(filter, json)), `${filter} on ${json}`).toEqual(expected);
		seen['error' in expected ? 'error' : 'results']++;
	}

	expect(seen.results).toBeGreaterThan(rounds / 4);
	expect(seen.error).toBeGreaterThan(rounds / 10);
});

test('documents that have the same needed parts give the same results and errors', async () => {
	const make = generators(3);
	const seen = {same: 0, different: 0};
	for (let round = 0; round < rounds; round++) {
		const [filter, one] = [round % 2 ? make.path() : make.filter(), make.document()];
		const [before, after] = round % 3 ? [one, make.edited(one)] : [make.edited(one), one];
		const isSame = haveSameParts(needOf(filter), documentOf(before), documentOf(after));
		if (isSame) expect(await jq(filter, after), `${filter} on ${before}, ${after}`).toEqual(await jq(filter, before));
		seen[isSame ? 'same' : 'different']++;
	}

	expect(Math.min(seen.same, seen.different)).toBeGreaterThan(rounds / 10);
});

test.each([
	['[{"a":1,"b":1},{"a":2}]', '[{"a":1,"b":22},{"a":2}]', true],
	['[{"a":1},12]', '[{"a":1},123]', false],
	['[{"a":1},123]', '[{"a":1},12]', false],
	['[{"a":1}]', '[{"a":1},{"a":1}]', false],
	['[{"a":1},{"a":1}]', '[{"a":1}]', false],
	['{"x":{"a":1}}', '{"y":{"a":1}}', false],
])('whether .[].a needs the same of %s and %s', (before, after, expected) =>
	expect(haveSameParts(needOf('.[].a'), documentOf(before), documentOf(after))).toBe(expected),
);

test('a path is answered as jq answers it, or not at all', async () => {
	const make = generators(2);
	let answers = 0;
	for (let round = 0; round < rounds * 2; round++) {
		const [filter, json] = [round % 10 === 0 ? '.' : make.path(), make.document()];
		const results = answered(filter, json);
		if (results === undefined) continue;
		expect({results}, `${filter} on ${json}`).toEqual(await jq(filter, json));
		answers++;
	}

	expect(answers).toBeGreaterThan(rounds / 3);
});
