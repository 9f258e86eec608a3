import {expect, test} from 'vitest';
import {bucketsSince, estimateQuantile, histogramAt, partOf, partsAround} from '../../source/fields/histogram.js';
import {documentFor} from '../helpers/fields.js';

/** `1:4 Infinity:9` has 4 observations up to 1, and 9 in all. */
const bounds = text =>
	text.split(' ').map(pair => ({bound: Number(pair.split(':')[0]), value: Number(pair.split(':')[1])}));

test.each([
	['wait_bucket{le="0.5"}', 'bucket', 0.5],
	['wait_bucket{le="+Inf"}', 'bucket', Infinity],
	['wait{quantile="0.9"}', 'quantile', 0.9],
	['wait_count', 'count', Number.NaN],
	['wait_sum', 'other', Number.NaN],
	['wait{le="0.5"}', undefined, undefined],
	['wait{quantile="high"}', undefined, undefined],
])('%s is a part of the kind %s', (key, kind, bound) => {
	expect([partOf(key)?.kind, partOf(key)?.bound]).toEqual([kind, bound]);
});

const series = {
	'wait_bucket{job="a",le="+Inf"}': 9,
	'wait_bucket{job="a",le="1"}': 4,
	'wait_sum{job="a"}': 30,
	'wait_count{job="a"}': 9,
	'wait_count{job="b"}': 2,
	up: 1,
	'gc{quantile="0.5"}': 0.1,
	'gc{quantile="1"}': 0.7,
	gc_count: 12,
};

test.each([
	[0, 0, 'bucket bucket other count'],
	[2, 0, 'bucket bucket other count'],
	[4, 4, 'count'],
	[5, 5, ''],
	[8, 6, 'quantile quantile count'],
])('around series %d, the parts from %d on are "%s"', (index, from, kinds) => {
	const found = partsAround(index, at => Object.keys(series)[at]);
	expect([found.from, found.parts.map(({kind}) => kind).join(' ')]).toEqual([from, kinds]);
});

test.each([
	['wait_count{job="a"}', {buckets: bounds('1:4 Infinity:9'), quantiles: []}],
	['gc_count', {buckets: [], quantiles: bounds('0.5:0.1 1:0.7')}],
])('the histogram of %s is read in order, up to either end of the document', (key, histogram) => {
	const document = documentFor(series);
	expect(histogramAt(document, document.member(0, key))).toEqual(histogram);
});

test.each([
	['more observations', '1:4 Infinity:12', bounds('1:0 Infinity:3')],
	['no new ones', '1:4 Infinity:9', undefined],
	['a restart', '1:2 Infinity:12', undefined],
	['another bound', '2:5 Infinity:12', undefined],
	['fewer buckets', '1:5', undefined],
])('the observations since an earlier poll, after %s', (_, buckets, added) => {
	expect(bucketsSince(bounds(buckets), bounds('1:4 Infinity:9'))).toEqual(added);
});

test.each([
	['2:20 6:60 Infinity:100', 0.5, {value: 5}],
	['2:20 6:60 Infinity:100', 0.6, {value: 6}],
	['2:20 6:60 Infinity:100', 0.1, {value: 2, sign: '<'}],
	['2:20 6:60 Infinity:100', 0.9, {value: 6, sign: '>'}],
	['-Infinity:0 2:20 Infinity:20', 0.5, {value: 2, sign: '<'}],
	['2:20 Infinity:20', 0.5, {value: 2, sign: '<'}],
	['2:20 6:60', 0.5, undefined],
	['2:0 Infinity:0', 0.5, undefined],
	['Infinity:9', 0.5, undefined],
	['2:20 6:10 Infinity:100', 0.5, undefined],
])('in the buckets %s, the quantile %d is %j', (buckets, quantile, estimate) => {
	expect(estimateQuantile(bounds(buckets), quantile)).toEqual(estimate);
});
