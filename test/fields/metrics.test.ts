// How series of metrics are recognised and named, and which lists are points in time.
import {expect, test} from 'vitest';
import {Document} from '../../source/document/document.js';
import {newlyListedElements, notedTypeOf, notesOfMetrics} from '../../source/fields/format-notes.js';
import {MetricFamily} from '../../source/fields/metric-family.js';
import {MetricProfiles} from '../../source/fields/metric-profiles.js';
import {holdsMetrics, isMetric, parseSeries} from '../../source/fields/metrics.js';
import {holdsPoints, pointLayoutOf, valueOfPoint} from '../../source/fields/points.js';
import {documentFor, make} from '../helpers/fields.js';

test.each([
	['up', 'up', {}, ''],
	['up{job="a \\"b\\"",zone="x"}', 'up', {job: 'a "b"', zone: 'x'}, ''],
	['up{job="a"} #2', 'up', {job: 'a'}, '#2'],
	['{"my.total","a.b"="x"}', 'my.total', {'a.b': 'x'}, ''],
	['{stray}', '', {}, ''],
])('the series %s', (key, family, labels, repeat) => {
	expect(parseSeries(key)).toEqual({family, labels: new Map(Object.entries(labels)), repeat});
});

test.each([
	[{'up{job="a"}': 1, load: 2}, true],
	[{up: 1, load: 2}, false],
	[{'up{job="a"}': 1, load: 'high'}, false],
	[{'up{job="a"}': 1, 'two words': 2}, false],
	[[{'up{job="a"}': 1}], false],
	[[1], false],
])('by its keys, %j holds metrics is %s', (value, holds) => {
	expect(holdsMetrics(documentFor(value))).toBe(holds);
});

const notes = notesOfMetrics([
	{family: 'ticks', type: 'counter'},
	{family: '"my.ticks"', type: 'counter'},
	{family: 'open_count', type: 'gauge'},
]);

test.each([
	[{up: 1}, notes, true],
	[{up: 1}, [], false],
	[{'up{job="a"}': 1}, [], true],
	[{up: {a: 1}}, notes, false],
	[[1], notes, false],
])('%j with the notes %j is metrics: %s', (value, noted, areMetrics) => {
	expect(new MetricProfiles(() => noted).areIn(documentFor(value))).toBe(areMetrics);
});

test('an empty poll holds no metrics', () => {
	expect(new MetricProfiles(() => notes).areIn(Document.none)).toBe(false);
});

test('the notes give the type of a family, and the elements that have become lists', () => {
	const types = ['ticks', 'my.ticks', 'open_count', 'up'].map(family => notedTypeOf(notes, family));
	expect(types).toEqual(['counter', 'counter', 'gauge', undefined]);
	expect([...newlyListedElements(['a/b', 'a/c', '# metrics'], ['a/b'])]).toEqual(['c']);
});

function termsOf(values, key) {
	const document = documentFor(values);
	return new MetricProfiles(() => notes).termsOf(document, document.member(0, key));
}

test.each([
	['sent_bytes_total', 5, {role: 'amount', unit: 'bytes', isCounter: true}],
	['ticks', 5, {isCounter: true}],
	['open_count', 5, {isCounter: false}],
	['job_status', 1, {role: 'amount', isCounter: false}],
	['boot_time_seconds', 1_900_000_000, {role: 'time', unit: 'time'}],
	['uptime', 90, {role: 'clock'}],
	['go_threads', 5, {isDetail: true}],
])('%s %d is told as %j', (key, value, expected) => {
	const terms = termsOf({[key]: value}, key);
	expect(terms).toMatchObject(expected);
	expect([isMetric(terms), isMetric({})]).toEqual([true, false]);
});

const long = 'x'.repeat(50);

// prettier-ignore
test.each([
	['all labels of a lone series', ['up{job="a",cpu="0"}'], 0, 'up job=a cpu=0'],
	['the labels that differ from later series', ['up{job="a",cpu="0"}', 'up{job="a",cpu="1"}'], 0, 'up cpu=0'],
	['the labels that differ from earlier series', ['up{job="a",cpu="0"}', 'up{job="a",cpu="1"}'], 1, 'up cpu=1'],
	['a label that others lack', ['up{job="a"}', 'up{job="a",cpu="1"}'], 1, 'up cpu=1'],
	['its own family alone', ['w_sum{job="a",cpu="0"}', 'w_count{job="b"}', 'w_sum{job="a",cpu="1"}'], 0, 'w_sum cpu=0'],
	['the series that stand together', ['up{job="a",cpu="0"}', 'load', 'up{job="a",cpu="1"}'], 0, 'up job=a cpu=0'],
	['a name in quotes', ['{"a.b",job="a",cpu="0"}', '{"a.b",job="a",cpu="1"}'], 0, 'a.b cpu=0'],
	['short labels that are not needed', ['up{id="1",name="a"}', 'up{id="2",name="b"}'], 0, 'up id=1 name=a'],
	['only the needed ones of long labels', [`up{id="${long}",name="a"}`, 'up{id="2",name="b"}'], 0, 'up name=a'],
	['its repeat', ['up', 'up #2'], 1, 'up #2'],
])('a series is named by %s', (_, keys, index, name) => {
	expect(termsOf(Object.fromEntries(keys.map(key => [key, 1])), keys[index]).record).toBe(name);
});

/** The family is asked after each series, as it is when they come in different polls. */
function neededIn(labelSets) {
	const family = new MetricFamily();
	let labels;
	for (const set of labelSets) {
		family.add(JSON.stringify(set), {family: 'up', labels: new Map(Object.entries(set)), repeat: ''});
		labels = family.labels;
	}

	return labels.flatMap(({name, isNeeded}) => (isNeeded ? name : []));
}

// prettier-ignore
test.each([
	['all of a lone series', [{job: 'a', cpu: '0'}], ['job', 'cpu']],
	['a name before another label', [{name: 'a', zone: 'x'}, {name: 'b', zone: 'y'}], ['name']],
	['another label before an id', [{zone: 'x', id: '1'}, {zone: 'y', id: '2'}], ['zone']],
	['both, once one is not enough', [{name: 'a', zone: 'x'}, {name: 'b', zone: 'y'}, {name: 'a', zone: 'y'}], ['name', 'zone']],
	['the same, for as long as it is enough', [{zone: 'x', id: '1'}, {zone: 'y', id: '2'}, {zone: 'z', id: '3', name: 'a'}, {zone: 'w', id: '4', name: 'b'}], ['zone', 'name']],
])('the labels that are needed: %s', (_, labelSets, needed) => {
	expect(neededIn(labelSets)).toEqual(needed);
});

test('no label is ruled out in a family that is too large to keep', () => {
	expect(neededIn(make(4000, n => ({name: `n${n}`, id: `${n}`})))).toEqual(['name', 'id']);
});

test.each([
	[20, 1],
	[21, 21],
])('of %d labels that all differ, %d are needed', (count, needed) => {
	const labelSets = ['a', 'b'].map(value => Object.fromEntries(make(count, n => [`k${n}`, value])));
	expect(neededIn(labelSets)).toHaveLength(needed);
});

test('a label is as wide as its longest value', () => {
	const document = documentFor({'up{job="shop"}': 1, 'up{job="db"}': 1});
	expect(new MetricProfiles(() => notes).seriesOf(document, 2).labels).toMatchObject([{value: 'db', width: 4}]);
});

const at = seconds => 1_900_000_000 + seconds;

// prettier-ignore
test.each([
	['times and values', [[at(0), '0.5'], [at(15), 'NaN']], {valueAt: 1, isNewestFirst: false}],
	['one point', [[at(0), 1]], {valueAt: 1, isNewestFirst: false}],
	['the newest first', [[at(15), 1], [at(0), 2]], {valueAt: 1, isNewestFirst: true}],
	['values and times', [[0.5, at(0)], [null, at(15)]], {valueAt: 0, isNewestFirst: false}],
	['values of which one looks like a time', [[at(0), at(99)], [at(15), 2]], {valueAt: 1, isNewestFirst: false}],
	['values that are earlier times', [[at(0), at(-99)], [at(15), at(-99)]], {valueAt: 1, isNewestFirst: false}],
	['starts and ends', [[at(0), at(5)], [at(15), at(20)]], undefined],
	['times in no order', [[at(0), 1], [at(30), 1], [at(15), 1]], undefined],
	['one time twice', [[at(0), 1], [at(0), 2]], undefined],
	['starts that are their ends', [[at(0), at(0)], [at(15), at(15)]], undefined],
	['lines of a log', [[at(0), '1'], [at(15), 'started']], undefined],
	['coordinates', [[1, 2], [3, 4]], undefined],
	['rows of three', [[at(0), 1, 2]], undefined],
	['a pair and an object', [[at(0), 1], {time: at(15), value: 2}], undefined],
	['a longer row between those that are sampled', make(40, n => (n === 1 ? [at(n), 1, 2] : [at(n), 1])), undefined],
	['an object of pairs', {a: [at(0), 1], b: [at(15), 2]}, undefined],
	['an empty list', [], undefined],
])('the points in %s', (_, value, layout) => {
	const document = documentFor(value);
	expect([pointLayoutOf(document, 0), holdsPoints({document, node: 0})]).toEqual([layout, layout !== undefined]);
});

test("a point's value is spelled without quotes", () => {
	expect(valueOfPoint(documentFor([at(0), '0.50']), 0, {valueAt: 1})).toBe('0.50');
});
