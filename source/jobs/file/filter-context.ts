// What filters are told about their job: its URL for links, and the variables that a program gets.
import {maskSecrets} from '../../base/mask.js';
import type {Filter} from '../filters/filter.js';
import {expand, type Fields} from './keys.js';
import type {Value} from './value.js';

export type JobDescription = {number: number; url?: string; json: () => string};

// A program cannot be started with a variable of more than 128 KiB.
const maxValueLength = 30_000;

/** Links made from it are recorded and sent, so it holds no password and no secret from the environment. */
function urlOf(fields: Fields): string | undefined {
	const value = fields.get('url') ?? fields.get('navigate') ?? fields.get('user_visible_url');
	if (!value) return undefined;
	const written = value.text();
	const address = value.key === 'user_visible_url' ? written : expand(written, value);
	if (!URL.canParse(address)) return undefined;
	const url = Object.assign(new URL(address), {username: '', password: ''});
	return address === written ? url.href : maskSecrets(Object.assign(url, {search: ''}).href);
}

/** Undefined for a value that is too large, or holds itself. */
function smallJsonOf(value: Value): string | undefined {
	try {
		const json = value.json();
		return json.length > maxValueLength ? undefined : json;
	} catch {
		return undefined;
	}
}

export function describeJob(fields: Fields, number: number): JobDescription {
	function json(): string {
		const members = [...fields].map(([key, value]) => `${JSON.stringify(key)}:${smallJsonOf(value) ?? 'null'}`);
		return `{${[...members, `"index_number":${number}`].join()}}`;
	}

	return {number, url: urlOf(fields), json};
}

export function variablesFor(
	{executable}: Filter,
	{name, location, number, json}: JobDescription & {name: string; location: string},
): Record<string, string> {
	return {
		URLWATCH_JOB_NAME: name,
		URLWATCH_JOB_LOCATION: location,
		WEBCHANGES_JOB_NAME: name,
		WEBCHANGES_JOB_LOCATION: location,
		WEBCHANGES_JOB_INDEX_NUMBER: String(number),
		WEBCHANGES_JOB_JSON: json(),
		...(executable && {JSONWATCH_FILTER_OPTIONS: executable.optionsJson}),
	};
}
