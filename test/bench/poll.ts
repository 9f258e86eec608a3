import {finish} from '../../source/base/slices.js';
import {changesOf} from '../../source/diff/change.js';
import {Differ} from '../../source/diff/differ.js';
import {noRules} from '../../source/diff/rules.js';
import {toUtf8} from '../../source/document/encoding.js';
import {parseJson} from '../../source/document/parse.js';

export const read = (bytes, previous) => finish(parseJson(toUtf8(bytes), 'lenient', previous)).document;

/** All that a poll does with new bytes, up to the spelled-out changes. Nothing is known of the list beforehand. */
export function poll(before, bytes) {
	const comparison = finish(new Differ(noRules).compare(before, read(bytes, before)));
	let length = 0;
	for (const {path} of changesOf(comparison)) length += path.length;
	return length;
}
