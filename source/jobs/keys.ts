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
];

/** They shape those tools' own reports and HTTP clients, or name what we do anyway. */
export const idleKeys = [
	...['tags', 'note', 'contextlines', 'differ', 'diff_tool', 'monospace', 'is_markdown', 'markdown_padded_tables'],
	...['treat_new_as_changed', 'http_client', 'retries', 'suppress_repeated_errors', 'suppress_error_ended'],
	...['suppress_errors', 'empty_as_transient', 'ignore_dh_key_too_small', 'http_version', 'impersonate'],
];

const toKey = (flag: ListedFlag) => flag.long.slice(2).replaceAll('-', '_');
const optionKeys = new Map(
	flagList.filter(({key}) => key !== 'help' && key !== 'version').map(flag => [toKey(flag), flag]),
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

/** A job's values by key, with `-` read as `_`. A key with no value counts as absent. */
export function fieldsOf(job: Value): Fields {
	const entries = job.entries();
	const fields: Fields = new Map(
		entries.filter(value => !value.isNull).map(value => [value.key.replaceAll('-', '_'), value]),
	);
	// A browser job has many keys of its own, and is refused as a whole.
	const unknown = needsBrowser(fields)
		? undefined
		: entries.find(({key}) => !allKeys.includes(key.replaceAll('-', '_')));
	if (unknown) throw unknown.fail(`unknown key "${unknown.key}".${suggest(unknown.key, allKeys, true)}`);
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
