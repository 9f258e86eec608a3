import {readFileSync} from 'node:fs';
import {expect, test} from 'vitest';
import {meaningOf} from '../../source/fields/meaning.js';
import {sayAmount} from '../../source/fields/quantities.js';
import {meaningFor} from '../helpers/fields.js';

test('no field of a real system gets a wrong unit', () => {
	const lines = readFileSync('test/fixtures/units.tsv', 'utf8').trim().split('\n').slice(1);
	const results = lines.map(line => {
		const [, path, json, truth] = line.split('\t');
		const {unit = 'exact'} = meaningOf(path.split('.'), [json]);
		return {line, unit, isRight: unit === truth};
	});
	expect(results.filter(({unit, isRight}) => !isRight && unit !== 'exact')).toEqual([]);
	expect(results.filter(({isRight}) => isRight).length).toBeGreaterThan(90);
});

test.each([
	['bytes', 'free_bytes', 512_000],
	['exact', 'SizeInMegaBytes', 512_000],
	['exact', 'bytes_used_percent', 97],
	['exact', 'bytes_per_second', 4096],
	['exact', 'bytes_sec', 4096],
	['exact', 'per_sec.bytes', 4096],
	['bytes', 'per_node.free_bytes', 4096],
	['exact', 'size_bytes_gcount', 4096],
	['exact', 'rx_sec', 123_456],
	['seconds', 'timeout_sec', 900],
	['seconds', 'wait_seconds', 900],
	['percent', 'used_percent', 0.5, 97],
	['exact', 'used_percent', 0.5, 1],
	['exact', 'cpu.pct', 0.92, 1.7],
	['exact', 'wind_speed_ms', 4],
	['exact', 'offset', 2_000_000],
	['time', 'cert_not_after_seconds', 1_807_488_000],
	['time', 'node_time_seconds', 1_807_488_000],
	['exact', 'lease_seconds', 1_807_488_000],
	['seconds', 'cpu_time_seconds_total', 1_807_488_000],
	['milliseconds', 'gc_time_ms', 1_500_000_000],
	['time', 'start_time_ms', 1_500_000_000_123],
	['exact', 'msec', 1_700_000_000.123],
	['time', 'time', 1_700_000_000],
	[undefined, 'read.time', 1_700_000_000],
	[undefined, 'throttled_time', 1_700_000_000],
	[undefined, 'last_seq', 1_700_000_000],
	[undefined, 'created_by_id', 1_700_000_000],
	['time', 'RESTORE', 1_708_692_300_000, 1_708_718_400_000],
	[undefined, 'RESTORE', 1_708_692_300_000],
	[undefined, 'RESTORE', 1_708_692_300_000, 1_708_718_400_001],
	[undefined, 'RESTORE', 1_508_692_300_000, 1_708_718_400_000],
	[undefined, 'RESTORE', 1_500_000_000_000, 1_501_000_000_000],
	[undefined, 'capacity', 1_708_692_300_000, 1_708_718_400_000],
	['bytes', 'size', '1.2gb'],
	['percent', 'use', '45%'],
	['seconds', 'took', '3m11s'],
	['seconds', 'duration', '00:00:13.33'],
	['seconds', 'age', '5m'],
	[undefined, 'cpu', '250m'],
])('%s is the unit of %s with %j', (unit, name, ...values) => {
	expect(meaningFor(name, ...values).unit).toBe(unit);
});

test('a number whose unit is in doubt stays as it is spelled', () => {
	expect(sayAmount('5120000', meaningFor('SizeInMegaBytes', 5_120_000).unit)).toBeUndefined();
});

test('generation is a revision only by itself', () => {
	expect(['generation', 'observedGeneration', 'power_generation'].map(name => meaningFor(name, 501).role)).toEqual([
		'clock',
		'clock',
		'amount',
	]);
});
