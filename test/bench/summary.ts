import {changesOf} from '../../source/diff/change.js';
import {summarize} from '../../source/summary/summarize.js';
import {compare} from '../helpers/compare.js';
import {report, time} from './measure.js';

const make = (length, shape) => Array.from({length}, (_, index) => shape(index));
const moment = seconds => new Date(1.8e12 + seconds * 1000).toISOString();

const shapes = {
	'Four counters and a clock in 200,000 records': poll =>
		make(200_000, id => ({
			id,
			sent: id + poll * 7,
			got: id * 3 + poll,
			load: poll + (id % 9),
			open: poll,
			seen_at: moment(id + poll),
		})),
	'One object of a million numbers': poll =>
		Object.fromEntries(make(1_000_000, index => [`series-${index}`, index + poll])),
};

const nested = (depth, leaf) => JSON.parse(`${'['.repeat(depth)}${leaf}${']'.repeat(depth)}`);
const depths = [];
for (const depth of [225, 450, 900]) {
	const [before, after] = [0, 1].map(poll => make(20, index => nested(depth, index * 10 + poll)));
	const total = await time(3, () => {
		const comparison = compare(before, after);
		summarize({count: comparison.count, changes: options => changesOf(comparison, options)});
	});
	depths.push([depth, total, total / depth]);
}

report(
	'Twenty deep lists, compared and summed up (ms). Target: the same for each level',
	['Depth', 'Time', 'Each level'],
	depths,
);

const heapUsed = () => (globalThis.gc(), process.memoryUsage().heapUsed);

const rows = [];
for (const [name, shape] of Object.entries(shapes)) {
	const comparison = compare(shape(0), shape(1));
	const changes = options => changesOf(comparison, options);
	const counting = await time(5, () => {
		for (const iterator = changes({labels: true}); !iterator.next().done;);
	});
	const summing = await time(5, () => summarize({count: comparison.count, changes}));
	const before = heapUsed();
	const groups = summarize({count: comparison.count, changes});
	rows.push([
		name,
		comparison.count,
		counting,
		summing,
		summing / counting,
		groups.length,
		Math.max(0, heapUsed() - before) / 1e3,
	]);
}

report(
	'The summary (ms). Target: at most 1.5 times counting',
	['Shape', 'Changes', 'Counting', 'Summary', 'Ratio', 'Lines', 'Kept (kB)'],
	rows,
);
