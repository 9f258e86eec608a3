// Reads a job's list of filters, and checks their options against jobs/filters/table.ts.
import {Scalar} from 'yaml';
import {suggest} from '../../options/suggest.js';
import {choice} from '../../options/values.js';
import type {Dialect, Filter, OptionType, OptionValue} from '../filters/filter.js';
import {filterShapes} from '../filters/table.js';
import {readCustomFilter} from './custom-filters.js';
import type {Fields} from './keys.js';
import {Value} from './value.js';

/** A filter, and the value that it came from. */
export type LocatedFilter = {filter: Filter; at: Value};

/** Reads `filter` or `filters`, or their `diff_` forms. Only webchanges has `diff_filters`. */
export function readFilters(
	fields: Fields,
	key: 'filter' | 'diff_filter',
	jobDialect: Dialect,
	jobsPath: string,
): LocatedFilter[] {
	const [singular, plural] = [fields.get(key), fields.get(`${key}s`)];
	if (singular && plural) throw plural.fail(`a job has ${key} or ${key}s, not both.`);
	const value = singular ?? plural;
	const dialect = singular || key === 'filter' ? jobDialect : 'webchanges';
	if (!value) return [];
	if (value.isList || value.isMap) return value.list().map(item => readItem(item, dialect, jobsPath));

	// The old form: `css:h1,html2text,strip`.
	return value
		.text()
		.split(',')
		.map(part => {
			const [name, argument] = part.split(/:(.*)/s) as [string, string?];
			return readFilter(
				new Value(value.origin, argument ? new Scalar(argument) : null, name.trim(), value.offset),
				dialect,
				jobsPath,
			);
		});
}

function readItem(item: Value, dialect: Dialect, jobsPath: string): LocatedFilter {
	if (!item.isMap) return readFilter(new Value(item.origin, null, item.text(), item.offset), dialect, jobsPath);
	const [filter, extra] = item.entries() as Array<Value | undefined>;
	if (!filter || extra)
		throw (extra ?? item).fail('each item is one filter. Indent its options further than its name.');
	return readFilter(filter, dialect, jobsPath);
}

function readFilter(at: Value, dialect: Dialect, jobsPath: string): LocatedFilter {
	const name = at.key;
	if (!Object.hasOwn(filterShapes, name)) return {filter: readCustomFilter(at, dialect, jobsPath), at};
	const shape = filterShapes[name];
	const known = Object.keys(shape.options);
	const options: Filter['options'] = {};
	if (!at.isMap && !at.isNull) {
		if (known.length === 0) throw at.fail(`${name} takes no value.`);
		options[known[0]] = readOption(at, shape.options[known[0]]);
	}

	for (const option of at.isMap ? at.entries() : []) {
		if (known.includes(option.key))
			options[option.key] = option.isNull ? undefined : readOption(option, shape.options[option.key]);
		else if (!shape.ignoresUnknownOptions)
			throw option.fail(
				`${name} has no option "${option.key}".${known.length > 0 ? suggest(option.key, known, true) : ''}`,
			);
	}

	if (shape.needs?.every(option => options[option] === undefined))
		throw at.fail(`${name} needs ${shape.needs.join(' or ')}.`);
	if (options.namespaces && options.method !== 'xml') throw at.fail(`${name} takes namespaces only with method: xml.`);
	return {filter: {name, dialect, options}, at};
}

function readOption(value: Value, type: OptionType): OptionValue {
	if (type === 'text') return value.text();
	if (type === 'number') return value.count();
	if (type === 'boolean') return value.boolean();
	return type === 'map' ? Object.fromEntries(value.pairs()) : value.check(() => choice(type)(value.text()));
}
