import {closest, distance} from 'fastest-levenshtein';

/** ` Did you mean x?` for a near miss, and otherwise nothing, unless `always` is set. */
export function suggest(typed: string, known: readonly string[], always = false): string {
	const completion = typed.replace(/^-+/, '').length > 2 ? known.find(name => name.startsWith(typed)) : undefined;
	const nearest = completion ?? closest(typed, known);
	const isNear = completion !== undefined || distance(typed, nearest) <= Math.max(2, typed.length / 3);
	if (isNear) return ` Did you mean ${nearest}?`;
	return always ? ` The nearest is ${nearest}.` : '';
}
