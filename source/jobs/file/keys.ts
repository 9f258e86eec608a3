// The keys that a job may have, and the reading of a job's mapping into `Fields`. Nearly every command-line option is a
// key too, with `_` for `-`.
import {rememberIfSecret} from '../../base/mask.js';
import {flagList, type ListedFlag} from '../../options/flags.js';
import {suggest} from '../../options/suggest.js';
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

/** Accepted and ignored. They choose fonts and HTTP clients in urlwatch and webchanges. */
export const noEffectKeys = [
	...['monospace', 'is_markdown', 'markdown_padded_tables'],
	...['http_client', 'ignore_dh_key_too_small', 'http_version', 'impersonate'],
];

/** Keys that only a browser job may have. */
export const browserKeys = [
	...['wait_until', 'wait_for', 'wait_for_selector', 'wait_for_function', 'wait_for_url', 'wait_for_timeout'],
	...['initialization_url', 'initialization_js', 'init_script', 'block_elements'],
	...['useragent', 'referer', 'ignore_https_errors', 'switches', 'user_data_dir'],
];

/** Keys that a browser job may not have, since only our own HTTP client supports them. */
export const httpClientKeys = [
	'cacert',
	'cert',
	'cert_key',
	'encoding',
	'netrc',
	'no_redirects',
	'paginate',
	'show_headers',
	'unix_socket',
];

const toKey = (flag: ListedFlag) => flag.long.slice(2).replaceAll('-', '_');
const optionKeys = new Map(
	flagList
		.filter(({key, group}) => key !== 'help' && key !== 'version' && (group !== 'Jobs' || key === 'dialect'))
		.map(flag => [toKey(flag), flag]),
);
const allKeys = [
	...new Set([...jobKeys, ...optionKeys.keys(), ...noEffectKeys, ...browserKeys, 'navigate', 'use_browser']),
];

export type Fields = Map<string, Value>;

export function flagFor(key: string): ListedFlag | undefined {
	return optionKeys.get(key);
}

function needsBrowser(fields: Fields): boolean {
	if (!fields.has('url')) return fields.has('navigate');
	const useBrowser = fields.get('use_browser');
	// webchanges also takes a browser's name here.
	const isUsed = useBrowser !== undefined && (!useBrowser.isBoolean || useBrowser.boolean());
	return isUsed || fields.get('kind')?.text() === 'browser';
}

export const isKnownKey = (key: string) => allKeys.includes(key.replaceAll('-', '_'));

/**
 * A job's values by key, over the configuration's `job_defaults`. `-` is read as `_`, and a key with no value is absent.
 * A browser job has its address under `navigate`, however it was written, and no other job has browser keys.
 */
export function fieldsOf(job: Value, jobDefaults?: Value): Fields {
	const entries = job.entries();
	const unknown = entries.find(({key}) => !isKnownKey(key));
	if (unknown) throw unknown.fail(`unknown key "${unknown.key}".${suggest(unknown.key, allKeys, true)}`);
	const own = withEntries(new Map(), entries);
	const fields = jobDefaults ? withDefaults(own, entries, jobDefaults) : new Map(own);
	const [url, isBrowser] = [fields.get('url'), needsBrowser(fields)];
	if (fields.has('navigate') && url) return fields;

	for (const key of isBrowser ? httpClientKeys : browserKeys) {
		fields.delete(key);
		const value = own.get(key);
		if (!value || (value.isBoolean && !value.boolean())) continue;
		if (isBrowser) throw value.fail(`${value.key} does not work in a browser job.`);
		// `use_browser: false` turns the browser off, and its keys with it.
		if (!own.has('use_browser'))
			throw value.fail(`${value.key} is for browser jobs, which have a url and "use_browser: true".`);
	}

	if (isBrowser && url) fields.set('navigate', url).delete('url');
	return fields;
}

/** The groups of `job_defaults` for each kind of job, in the spellings of both tools. */
export const defaultGroups = {
	all: ['all', 'all_jobs'],
	url: ['url', 'url_jobs'],
	browser: ['browser', 'browser_jobs'],
	command: ['shell', 'command', 'command_jobs'],
};

function withDefaults(own: Fields, entries: Value[], jobDefaults: Value): Fields {
	const kind = needsBrowser(own) ? 'browser' : (['url', 'command'] as const).find(key => own.has(key));
	const groups = [...defaultGroups.all, ...(kind ? defaultGroups[kind] : [])];
	const inherited = groups.flatMap(group => jobDefaults.get(group)?.entries() ?? []);
	// A job's `filter` replaces a default `filters` too.
	const isReplaced = (key: string) => /filters?$/.test(key) && (own.has(`${key}s`) || own.has(key.slice(0, -1)));
	const defaults = inherited.filter(({key}) => isKnownKey(key) && !isReplaced(key));
	return withEntries(withEntries(new Map(), defaults), entries);
}

function withEntries(fields: Fields, entries: Value[]): Fields {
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
