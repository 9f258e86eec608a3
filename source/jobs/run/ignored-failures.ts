import type {FailureDetails} from '../../io/poll-failure.js';
import {isSet, type Fields} from '../file/keys.js';
import type {Dialect} from '../filters/filter.js';

/**
 * Reads the `ignore_…` keys into a test of whether a failure is ignored, as if there had been no poll. webchanges
 * counts some HTTP statuses as connection errors and time-outs.
 */
export function ignoredFailures(fields: Fields, dialect: Dialect): (details: FailureDetails) => boolean {
	if (isSet(fields, 'suppress_errors')) return () => true;
	const isWebchanges = dialect === 'webchanges';
	const categories = new Set<FailureDetails['category']>();
	const statuses: string[] = [];
	if (isSet(fields, 'ignore_connection_errors')) {
		categories.add('connection');
		if (isWebchanges) categories.add('timeout');
		if (isWebchanges) statuses.push('429', '500', '502', '503', '504');
	}

	if (isSet(fields, 'ignore_timeout_errors')) {
		categories.add('timeout');
		if (isWebchanges) statuses.push('504');
	}

	if (isSet(fields, 'ignore_too_many_redirects')) categories.add('redirects');
	if (isSet(fields, 'ignore_incomplete_reads')) categories.add('incomplete');
	for (const item of fields.get('ignore_http_error_codes')?.list() ?? []) {
		const codes = item
			.text()
			.toLowerCase()
			.split(',')
			.map(code => code.trim());
		if (!codes.every(code => /^\d(\d\d|xx)$/.test(code)))
			throw item.fail(`${item.key} takes statuses such as 404 or 5xx.`);
		statuses.push(...codes);
	}

	return ({category, httpStatus = 0}) =>
		categories.has(category) ||
		statuses.includes(String(httpStatus)) ||
		statuses.includes(`${Math.floor(httpStatus / 100)}xx`);
}
