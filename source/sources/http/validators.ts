import type {IncomingHttpHeaders} from 'node:http';

/** Request headers that ask whether a reply still holds. */
export type Validators = Array<[name: string, value: string]>;

// Dates count whole seconds, and a server reads its clock a moment after it reads the file.
const settledAfter = 2000;

/** When the content last changed. Where a proxy has dropped the date, nginx's ETag still starts with it. */
function modifiedTime({etag = '', 'last-modified': modified}: IncomingHttpHeaders): number {
	return modified ? Date.parse(modified) : Number.parseInt(/"([\da-f]{8})-[\da-f]+"/.exec(etag)?.[1] ?? '', 16) * 1000;
}

/**
 * The validators of a reply that can be trusted. Many servers make both the date and the ETag from the second in which
 * a file changed. A second write within that second then looks like no change, and would be answered with 304 for ever.
 */
export function validatorsOf(headers: IncomingHttpHeaders): Validators {
	const {etag, date = '', 'last-modified': modified} = headers;
	const age = (Date.parse(date) || Date.now()) - modifiedTime(headers);
	if (age < settledAfter) return [];
	const validators: Validators = [];
	if (etag) validators.push(['if-none-match', etag]);
	if (modified) validators.push(['if-modified-since', modified]);
	return validators;
}
