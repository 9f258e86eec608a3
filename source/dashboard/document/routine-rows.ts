// Finds the table rows in which only routine fields changed (see store/routine.ts). They get a dim dot in the gutter.
import {absent} from '../../document/document.js';
import type {Path} from '../../fields/paths.js';
import {anyIndex, anyKey, type Pattern} from '../../summary/tally.js';
import type {RoutineField} from '../store/routine.js';
import type {DisplayedVersion, Item} from './item.js';

const maxChangesChecked = 100;

/** The patterns of the routine fields that this version changed, and at least one earlier version did too. */
export function routinePatternsOf({number}: DisplayedVersion, fields: readonly RoutineField[]): Pattern[] {
	return fields.filter(({version, count}) => version === number && count > 1).map(({bucket}) => bucket.pattern);
}

/** Whether every change in the record is at one of these patterns. */
export function hasOnlyRoutineChanges(record: Item, patterns: readonly Pattern[]): boolean {
	const {marks, document, filter} = record.displayed;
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
		(marks.inside(record.id)?.count ?? Infinity) <= maxChangesChecked &&
		holdsOnlyRoutine(record.id, record.path)
	);
}
