import {expect, test} from 'vitest';
import {Activity} from '../../source/dashboard/store/activity.js';

function change(activity, key, version) {
	const edit = {op: 'replace', path: [key], label: `.${key}`, old: String(version - 1), new: String(version)};
	activity.add(edit, {version, time: version * 1000, startTime: 0, isText: false});
}

test('paths that changed equally often are listed in the order of their last change', () => {
	const activity = new Activity();
	for (const [version, key] of ['a', 'b', 'c', 'b', 'a', 'd'].entries()) change(activity, key, version + 1);
	expect(activity.heat.map(({pattern, count}) => `${pattern} ${count}`)).toEqual(['.b 2', '.a 2', '.c 1', '.d 1']);
});

test('when there are too many numbers, the one that changed longest ago is dropped, even if it was just read', () => {
	const activity = new Activity();
	for (let index = 0; index < 20_000; index++) change(activity, `n${index}`, 1);
	change(activity, 'n0', 2);
	expect(activity.recentValues('.n1', Infinity)).toEqual([0, 1]);
	change(activity, 'extra', 2);
	expect(['.n0', '.n1', '.n2'].map(label => activity.recentValues(label, Infinity))).toEqual([[0, 1, 2], [], [0, 1]]);
	expect(activity.heat).toHaveLength(2000);
});

test('long keys take the room of many short ones', () => {
	const activity = new Activity();
	const keyOf = index => `${index}`.padEnd(2000, 'k');
	for (let index = 0; index < 3000; index++) change(activity, keyOf(index), 1);
	expect(activity.heat).toHaveLength(125);
	expect([0, 2999].map(index => activity.hasChanged(`.${keyOf(index)}`, 1))).toEqual([false, true]);
	expect([0, 2999].map(index => activity.recentValues(`.${keyOf(index)}`, Infinity))).toEqual([[], [0, 1]]);
});
