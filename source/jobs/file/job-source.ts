// Makes a job's source from its `url`, `command`, `file` or `navigate` key.
import {fileURLToPath} from 'node:url';
import {maskSecrets} from '../../base/mask.js';
import {systemShell, shellProgram} from '../../io/process.js';
import {proxy} from '../../options/http-values.js';
import type {Settings} from '../../options/settings.js';
import {choice} from '../../options/values.js';
import {commandSource} from '../../sources/command.js';
import {withStreaming} from '../../sources/command-stream.js';
import {fileSource} from '../../sources/file.js';
import {extend, type Source} from '../../sources/source.js';
import {parseUrl, urlSource} from '../../sources/url.js';
import {browserSource} from './browser-job.js';
import {pathFrom} from './job-settings.js';
import {expand, isSet, type Fields} from './keys.js';
import type {Value} from './value.js';

/** The one value that says what a job watches. */
export function locationOf(job: Value, fields: Fields): Value {
	const [location, other] = ['url', 'command', 'file', 'navigate'].flatMap(key => fields.get(key) ?? []) as Array<
		Value | undefined
	>;
	if (!location) throw job.fail('a job needs a url, a command or a file.');
	if (other) throw other.fail(`a job has one of url, command and file. Is a --- missing before ${other.key}?`);
	return location;
}

export function sourceFor(location: Value, fields: Fields, settings: Settings): Source {
	const text = location.text();
	const kind = fields.get('kind');
	kind?.check(() => choice(['url', 'browser', 'shell', 'command', 'file'])(kind.text()));
	const misplaced = ['tty', 'stop_timeout', 'stop_signal'].map(key => fields.get(key)).find(Boolean);
	if (misplaced && location.key !== 'command') throw misplaced.fail(`${misplaced.key} is for a job with a command.`);
	if (fields.has('navigate')) return pageSource(location, fields, settings);
	if (kind?.text() === 'browser') throw kind.fail('a browser job needs a url.');
	if (location.key === 'file') return fileSource(pathFrom(location), settings);
	if (location.key === 'url') return addressSource(location, fields, settings);

	const stderr = fields.get('stderr');
	const handling = stderr?.check(() => choice(['ignore', 'urlwatch', 'fail', 'stdout'])(stderr.text()));
	const line = handling === 'stdout' ? `exec 2>&1\n${text}` : text;
	const program = settings.shell ? shellProgram(line) : systemShell(line);
	const source = commandSource([text], settings, {program, failsOnStderr: handling === 'fail'});
	return settings.stream ? withStreaming(source, [text], settings, settings.interval) : source;
}

function addressSource(location: Value, fields: Fields, settings: Settings): Source {
	const written = location.text();
	const address = expand(written, location);
	if (/^file:/i.test(address))
		return fileSource(
			location.check(() => fileURLToPath(address)),
			settings,
		);
	if (/^ftp:/i.test(address))
		throw location.fail(`FTP is not supported. In its place use: command: curl -sS '${maskSecrets(written)}'`);
	// The error of `parseUrl` would quote the address, with any secret that came from the environment.
	if (!/^https?:\/\//i.test(address) || !URL.canParse(address))
		throw location.fail('url takes an address that starts with http://, https:// or file://.');

	const source = urlSource(withParams(parseUrl(address), fields).href, settings, {
		followsRedirects: !isSet(fields, 'no_redirects'),
		isConditional: !isSet(fields, 'no_conditional_request') && !isSet(fields, 'ignore_cached'),
		proxies: proxiesOf(fields),
	});
	return extend(source, {title: maskSecrets(written)});
}

function pageSource(location: Value, fields: Fields, settings: Settings): Source {
	const address = expand(location.text(), location);
	if (!/^(https?|file):\/\//i.test(address) || !URL.canParse(address))
		throw location.fail(`${location.key} takes an address that starts with http://, https:// or file://.`);
	const url = withParams(new URL(address), fields);
	return browserSource(location, url, fields, settings, proxiesOf(fields)[url.protocol]);
}

function withParams(url: URL, fields: Fields): URL {
	const params = fields.get('params');
	const query =
		params &&
		(params.isMap
			? new URLSearchParams(params.pairs().map(([name, text]) => [name, expand(text, params)])).toString()
			: expand(params.text(), params));
	if (query) url.search += `${url.search ? '&' : ''}${query}`;
	return url;
}

function proxiesOf(fields: Fields): Record<string, string | undefined> {
	const proxyFor = (key: string) => {
		const value = fields.get(key);
		return value?.check(() => proxy(expand(value.text(), value)));
	};

	return {'http:': proxyFor('http_proxy'), 'https:': proxyFor('https_proxy')};
}
