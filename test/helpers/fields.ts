import {documentOf} from '../../source/document/scan.js';
import {ListProfile} from '../../source/fields/list-profile.js';
import {meaningOf} from '../../source/fields/meaning.js';
import {parseField} from '../../source/fields/paths.js';

export const make = (length, shape) => Array.from({length}, (_, index) => shape(index));

export const documentFor = value => documentOf(JSON.stringify(value));

/** The role and unit of a field, such as `State.Name`, that has these values. */
export const meaningFor = (name, ...values) =>
	meaningOf(
		parseField(name),
		values.map(value => JSON.stringify(value)),
	);

/** What is made of a list of records that stands under this key. */
export function listOf(records, key = '') {
	const document = documentFor(records);
	const profile = new ListProfile(key).update(document, 0);
	return {
		document,
		profile,
		names: document.children(0).map(record => profile.naming.nameOf(document, record)),
		columns: profile.ranked.map(({title}) => title),
	};
}

/** Three records in which each field has the given values in turn. A single value is the same in all. */
export const recordsWith = fields =>
	make(3, index =>
		Object.fromEntries(
			Object.entries(fields).map(([key, values]) => [key, Array.isArray(values) ? values[index] : values]),
		),
	);
