import {finish} from '../../source/base/slices.js';
import {textOf} from '../../source/base/terminal/width.js';
import {changesOf} from '../../source/diff/change.js';
import {Differ} from '../../source/diff/differ.js';
import {changeLines} from '../../source/diff/lines.js';
import {patchOperations} from '../../source/diff/patch.js';
import {noRules} from '../../source/diff/rules.js';
import {documentOf} from '../../source/document/scan.js';

/** A string is JSON text; anything else is a value. */
export const toDocument = value => documentOf(typeof value === 'string' ? value : JSON.stringify(value));

export function compare(before, after, rules = {}, differ = new Differ({...noRules, ...rules})) {
	return finish(differ.compare(toDocument(before), toDocument(after)));
}

export function linesFor(comparison, labels = false) {
	return [...changeLines(changesOf(comparison, {labels}), labels)].map(line => textOf(line));
}

export const told = (before, after, rules) => linesFor(compare(before, after, rules));

export const patchFor = comparison => JSON.parse(`[${[...patchOperations(changesOf(comparison, {quiet: true}))]}]`);
