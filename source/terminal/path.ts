import {fitEnd, widthOf} from './width.js';

/** A path cut to so many columns. Which elements and which field matter most, so the keys between them go first. */
export function fitPath(label: string, columns: number): string {
	const fits = (text: string) => widthOf([{text}], columns) <= columns;
	if (fits(label) || label.length > 2000) return fitEnd(label, columns);

	const segments = label.match(/\[[^\]]*\]|\.?[^.[]+|[^]/g) ?? [];
	const isElement = (segment: string) => /^\[|^\.\d+$/.test(segment);
	const inner = [...segments.keys()].slice(0, -1);
	const keys = inner.filter(at => !isElement(segments[at]));
	const elements = inner.filter(at => isElement(segments[at]));
	if (elements.length === 0) return fitEnd(label, columns);

	// The name of the outermost list goes after the other keys, and the outermost element stays to the last.
	const order = [...keys.filter(at => at > elements[0]), ...keys.filter(at => at < elements[0]), ...elements.slice(1)];
	let shown = label;
	for (const at of order) {
		segments[at] = '…';
		shown = segments.join('').replaceAll(/…+\.?/g, '…');
		if (fits(shown)) break;
	}

	return fitEnd(shown, columns);
}
