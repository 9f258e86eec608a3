// One event under `--collect`, against a poll of the whole list with the same edit. Both end in the spelled-out change.
import {finish} from '../../source/base/slices.js';
import {changesOf} from '../../source/diff/change.js';
import {Differ} from '../../source/diff/differ.js';
import {noRules} from '../../source/diff/rules.js';
import {Collector} from '../../source/input/collect/collector.js';
import {recordOf, report, time} from './measure.js';
import {poll, read} from './poll.js';

const bytesOf = value => Buffer.from(JSON.stringify(value));
const rows = [];
for (const count of [100, 100, 1000, 10_000]) {
	const records = Array.from({length: count}, (_, id) => recordOf(id + 1));
	const middle = count / 2;
	const runs = count > 1000 ? 200 : 2000;
	// The record gets longer and shorter in turn, so all that follows it moves.
	const edited = [12, 0].map(restarts => recordOf(middle + 1, restarts));
	const lists = edited.map(record => bytesOf(records.with(middle, record)));
	const events = edited.map(object => bytesOf({type: 'MODIFIED', object}));

	const collector = new Collector([]);
	const add = bytes => finish(collector.add({document: read(bytes), isSequence: false}));
	let list = add(lists[1]);
	let turn = 0;
	const event = await time(runs, () => {
		const before = list;
		list = add(events[turn++ % 2]);
		const paths = [...changesOf(finish(new Differ(noRules).compare(before, list)))].map(({path}) => path);
		if (paths.length !== 1) throw new Error(`One change was expected, not ${paths.length}`);
	});
	const before = read(lists[1]);
	// A poll gets its bytes in new memory, as an event's list does.
	const whole = await time(runs, () => poll(before, Buffer.from(lists[0])));
	rows.push([count, event, whole, event / whole]);
}

// The first row only warms up.
report('One edit under --collect (ms)', ['Records', 'An event', 'A poll of the list', 'Ratio'], rows.slice(1));
