import type {Path} from '../../diff/change.js';
import {absent} from '../../document/document.js';
import {anyIndex, anyKey} from '../../summary/tally.js';
import type {RoutineField} from '../store/routine.js';
import type {Item} from './item.js';

const maxChangesWeighed = 100;

/** Whether all that changed in the record is counters, clocks and other fields that the log has as routine. */
export function hasOnlyRoutineChanges(record: Item, routine: readonly RoutineField[]): boolean {
	const {marks, document, number, filter} = record.displayed;
	const patterns = routine
		.filter(({version, count}) => version === number && count > 1)
		.map(({bucket}) => bucket.pattern);
	const isRoutine = (path: Path) =>
		patterns.some(
			pattern =>
				pattern.length === path.length &&
				pattern.every((key, depth) => key === anyIndex || key === anyKey || key === path[depth]),
		);
	const holdsOnlyRoutine = (node: number, path: Path): boolean =>
		marks.inside(node)?.steps.every(({after, inList, to}) => {
			return after !== absent && holdsOnlyRoutine(after, [...path, inList ? to : document.key(after)]);
		}) ?? isRoutine(path);
	return (
		!filter &&
		(marks.inside(record.id)?.count ?? Infinity) <= maxChangesWeighed &&
		holdsOnlyRoutine(record.id, record.path)
	);
}
