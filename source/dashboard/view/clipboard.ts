import {withoutColors} from '../../base/terminal/ansi.js';
import {escapeLines, quote} from '../../base/terminal/escape.js';
import {print} from '../../document/print.js';
import type {Path} from '../../fields/paths.js';
import type {Item} from '../document/item.js';

// In bytes of UTF-8. Terminals silently ignore a longer OSC 52 sequence.
export const maxCopyBytes = 700_000;

/** `.items[3].labels["example.org/tier"]` */
export function jqPath(path: Path): string {
	const text = path
		.map(key => (typeof key === 'string' && /^[a-z_]\w*$/i.test(key) ? `.${key}` : `[${quote(key)}]`))
		.join('');
	return text.startsWith('.') ? text : `.${text}`;
}

/** A value as JSON; a line of text, as it is shown. */
export function valueToCopy({displayed, document, node}: Item): string {
	if (displayed.isText) return escapeLines(withoutColors(document.text(node)));
	return print(document, node, {indent: true, limit: maxCopyBytes + 1});
}
