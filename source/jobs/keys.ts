import {flagList, type ListedFlag} from '../options/flags.js';
import {suggest} from '../options/suggest.js';
import {rememberIfSecret} from '../sources/mask.js';
import type {Value} from './value.js';

/** The keys of urlwatch and webchanges that we act on, beside those that are options too. */
export const jobKeys = [
	...['url', 'command', 'file', 'name', 'kind', 'enabled', 'user_visible_url', 'max_tries', 'stderr'],
	...['method', 'data_as_json', 'params', 'headers', 'cookies', 'http_proxy', 'https_proxy', 'ssl_no_verify'],
	...['no_redirects', 'no_conditional_request', 'ignore_cached'],
	...['ignore_connection_errors', 'ignore_timeout_errors', 'ignore_http_error_codes'],
	...['ignore_too_many_redirects', 'ignore_incomplete_reads'],
	...['filter', 'filters', 'diff_filter', 'diff_filters', 'additions_only', 'deletions_only', 'compared_versions'],
	...['tags', 'note', 'contextlines', 'differ', 'diff_tool', 'treat_new_as_changed', 'retries', 'empty_as_transient'],
	...['suppress_errors', 'suppress_repeated_errors', 'suppress_error_ended'],
];

/** They choose those tools' fonts and HTTP clients, and have no effect here. */
export const idleKeys = [
	...['monospace', 'is_markdown', 'markdown_padded_tables'],
	...['http_client', 'ignore_dh_key_too_small', 'http_version', 'impersonate'],
];

const toKey = (flag: ListedFlag) => flag.long.slice(2).replaceAll('-', '_');
const optionKeys = new Map(
	flagList
		.filter(({key, group}) => key !== 'help' && key !== 'version' && group !== 'Jobs')
		.map(flag => [toKey(flag), flag]),
);
const allKeys = [...new Set([...jobKeys, ...optionKeys.keys(), ...idleKeys, 'navigate', 'use_browser'])];

export type Fields = Map<string, Value>;

export function flagFor(key: string): ListedFlag | undefined {
	return optionKeys.get(key);
}

export function needsBrowser(fields: Fields): Value | undefined {
	const [kind, useBrowser] = [fields.get('kind'), fields.get('use_browser')];
	const isUsed = useBrowser && (!useBrowser.isBoolean || useBrowser.boolean());
	return fields.get('navigate') ?? (isUsed ? useBrowser : kind?.text() === 'browser' ? kind : undefined);
}

export const isKnownKey = (key: string) => allKeys.includes(key.replaceAll('-', '_'));

/** A job's values by key, over the configuration's `job_defaults`. `-` is read as `_`, and a key with no value is absent. */
export function fieldsOf(job: Value, jobDefaults?: Value): Fields {
	const entries = job.entries();
	const unknown = entries.find(({key}) => !isKnownKey(key));
	const own = withKeys(new Map(), entries);
	// A browser job has many keys of its own, and is refused as a whole.
	if (unknown && !needsBrowser(own))
		throw unknown.fail(`unknown key "${unknown.key}".${suggest(unknown.key, allKeys, true)}`);
	if (!jobDefaults) return own;

	const kinds = needsBrowser(own)
		? ['browser']
		: own.has('url')
			? ['url']
			: own.has('command')
				? ['shell', 'command']
				: [];
	const inherited = ['all', ...kinds].flatMap(kind => jobDefaults.get(kind)?.entries() ?? []);
	// A job's `filter` replaces a default `filters` too.
	const isReplaced = (key: string) => /filters?$/.test(key) && (own.has(`${key}s`) || own.has(key.slice(0, -1)));
	const defaults = inherited.filter(({key}) => isKnownKey(key) && !isReplaced(key));
	return withKeys(withKeys(new Map(), defaults), entries);
}

function withKeys(fields: Fields, entries: Value[]): Fields {
	for (const value of entries) {
		const key = value.key.replaceAll('-', '_');
		if (!value.isNull) fields.set(key, value.over(fields.get(key)));
	}

	return fields;
}

export const isSet = (fields: Fields, key: string) => fields.get(key)?.boolean() ?? false;

/** Fills in `${NAME}` from the environment. */
export function expand(text: string, at: Value): string {
	return text.replaceAll(/\$\{([A-Za-z_]\w*)\}/g, (_, name: string) => {
		const value = process.env[name];
		if (value === undefined) throw at.fail(`${at.key} needs the environment variable ${name}, which is not set.`);
		rememberIfSecret(name, value);
		return value;
	});
}
