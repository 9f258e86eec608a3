import {bisect} from '../bisect.js';
import {fitEnd, widthOf} from './width.js';

// A longer path is not worth splitting, and just loses its start.
const maxLengthToSplit = 2000;

/**
 * Shortens a path to at most `columns` columns. The list elements and the last field matter most, so the keys between
 * them are dropped first: `.items[name=web].status.health.phase` becomes `.items[name=web]…phase`.
 */
export function fitPath(label: string, columns: number): string {
	const fits = (text: string) => widthOf([{text}], columns) <= columns;
	if (fits(label) || label.length > maxLengthToSplit) return fitEnd(label, columns);

	const segments = label.match(/\[[^\]]*\]|\.?[^.[]+|[^]/g) ?? [];
	const isElement = (segment: string) => /^\[|^\.\d+$/.test(segment);
	const inner = [...segments.keys()].slice(0, -1);
	const keys = inner.filter(at => !isElement(segments[at]));
	const elements = inner.filter(at => isElement(segments[at]));
	if (elements.length === 0) return fitEnd(label, columns);

	// Drop the inner keys first, then the keys of the outermost list, then the inner elements. The outermost element
	// stays.
	const dropOrder = [
		...keys.filter(at => at > elements[0]),
		...keys.filter(at => at < elements[0]),
		...elements.slice(1),
	];
	const without = (count: number) => {
		const dropped = new Set(dropOrder.slice(0, count));
		return segments
			.map((segment, at) => (dropped.has(at) ? '…' : segment))
			.join('')
			.replaceAll(/…+\.?/g, '…');
	};

	const shown = without(bisect(dropOrder.length, count => count > 0 && fits(without(count))));
	return fitEnd(shown, columns);
}
