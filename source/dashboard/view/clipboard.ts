import type {Path} from '../../diff/change.js';
import {print} from '../../document/print.js';
import {withoutEscapeCodes} from '../../terminal/ansi.js';
import {escapeLines, quote} from '../../terminal/escape.js';
import {sightOf} from './cursor.js';
import {logSightOf} from './log-actions.js';
import type {View, World} from './view.js';

// In bytes of UTF-8. Terminals drop a longer OSC 52 without a word.
export const longestCopy = 700_000;

/** `.items[3].labels["example.org/tier"]` */
export function jqPath(path: Path): string {
	const text = path
		.map(key => (typeof key === 'string' && /^[a-z_]\w*$/i.test(key) ? `.${key}` : `[${quote(key)}]`))
		.join('');
	return text.startsWith('.') ? text : `.${text}`;
}

/** The path under the cursor, as jq takes it. */
export function pathToCopy(view: View, world: World): string | undefined {
	if (view.focus === 'log') {
		const change = world.log.at(logSightOf(view, world).cursor)?.change;
		return change && jqPath(change.path);
	}

	const place = sightOf(view, world)?.cursor.place;
	return place && jqPath(place.trail.map(({key}) => key));
}

/** The value under the cursor, as JSON; a line of text, as it is shown. */
export function valueToCopy(view: View, world: World): string | undefined {
	const place = view.focus === 'document' ? sightOf(view, world)?.cursor.place : undefined;
	if (!place) return undefined;
	if (place.scene.isText) return escapeLines(withoutEscapeCodes(place.document.text(place.node), false));
	return print(place.document, place.node, {indent: true, limit: longestCopy + 1});
}
