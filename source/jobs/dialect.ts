// urlwatch and webchanges read the same `filter:` differently: html2text, for one, gives plain lines in the first and
// Markdown in the second. Unless the job or `--dialect` says which is meant, a job keeps the dialect of its history. A
// new job gets that of its file, which shows in keys and filters that only one of the two has.
import type {Version} from '../watch/events.js';
import type {Value} from './file/value.js';
import type {Dialect} from './filters/filter.js';

const exclusiveWords: Record<Dialect, RegExp> = {
	urlwatch: /^(navigate|tags|treat_new_as_changed|stderr|ignore_incomplete_reads|wait_for|useragent)$/,
	webchanges: new RegExp(
		`^(${[
			...['filters', 'diff_filters', 'differ', 'use_browser', 'contextlines', 'additions_only', 'deletions_only'],
			...['note', 'is_markdown', 'monospace', 'data_as_json', 'no_redirects', 'no_conditional_request', 'http_client'],
			...['suppress_errors', 'suppress_repeated_errors', 'markdown_padded_tables', 'empty_as_transient'],
			...['keep_lines_containing', 'delete_lines_containing', 'remove_repeated', 'pypdf'],
			...['absolute_links', 'format-xml', 'jsontoyaml'],
		].join('|')})$`,
	),
};

/** The keys that the two read differently, and the key that chooses between them. */
export const dialectKeys = [
	...['filter', 'filters', 'diff_filter', 'diff_filters', 'differ', 'diff_tool'],
	...['ignore_connection_errors', 'ignore_timeout_errors', 'dialect'],
];

/** A job's keys, and the names of its filters. */
function keysAndFiltersOf(job: Value): string[] {
	try {
		const filters = ['filter', 'diff_filter'].flatMap(key => job.get(key)?.list() ?? []);
		const names = filters.map(item => (item.isMap ? (item.entries().at(0)?.key ?? '') : item.text()));
		return [...job.entries().map(({key}) => key), ...names];
	} catch {
		// Its errors are reported when the job is read.
		return [];
	}
}

/** The configuration's dialect, or else urlwatch, unless the file has words of webchanges and none of urlwatch. */
export function dialectOfFile(jobs: readonly Value[], configDialect: Dialect | undefined): Dialect {
	if (configDialect) return configDialect;
	const words = jobs.flatMap(job => keysAndFiltersOf(job));
	const shows = (dialect: Dialect) => words.some(word => exclusiveWords[dialect].test(word));
	return shows('webchanges') && !shows('urlwatch') ? 'webchanges' : 'urlwatch';
}

/** The last version of a history that does not say its dialect. The first poll uses it up. */
export type DialectEvidence = {version?: Version};

/** A heading, a list item, a quotation, a link or bold text. */
const markdownMark = /^\s*(#+|\*|>) |\]\(|\*\*/;

const linesOf = (text: Buffer) =>
	text
		.toString()
		.split(/\r?\n/)
		.filter(line => line.trim());

const recordedLinesOf = ({document}: Version) =>
	Array.from(document.children(0), line => document.text(line)).filter(line => line.trim());

/**
 * Whether the recorded text has a line of Markdown that only webchanges makes of the page.
 *
 * Plain text proves nothing the other way. If `Map` was recorded, and only urlwatch still gives `Map`, the word may
 * just have become a link. Choosing urlwatch would hide that change.
 */
export function rulesOutUrlwatch(recorded: Version, results: Record<Dialect, Buffer>): boolean {
	const [plain, markdown] = [results.urlwatch, results.webchanges].map(result => new Set(linesOf(result)));
	return recordedLinesOf(recorded).some(line => markdownMark.test(line) && markdown.has(line) && !plain.has(line));
}

/** Whether a result has the recorded lines and no others. An empty result does not count, since any filter can give it. */
export function repeatsRecorded(recorded: Version, result: Buffer): boolean {
	const lines = recordedLinesOf(recorded);
	return lines.length > 0 && lines.join('\n') === linesOf(result).join('\n');
}
