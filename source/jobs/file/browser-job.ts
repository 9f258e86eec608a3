// From the browser keys of urlwatch and webchanges to a source. The browser's driver loads at the first poll.
import {reasonOf} from '../../base/failure.js';
import {maskSecrets, rememberSecretsIn} from '../../base/mask.js';
import {headerValue} from '../../options/http-values.js';
import type {Settings} from '../../options/settings.js';
import {choice, time} from '../../options/values.js';
import {firstRequest} from '../../sources/http/first-request.js';
import type {Source} from '../../sources/source.js';
import type {LoadState} from '../browser/driver.js';
import {checkDriver, findChromium} from '../browser/installed.js';
import type {BrowserJob} from '../browser/read-page.js';
import type {VisitOptions} from '../browser/visit.js';
import {pathFrom} from './job-settings.js';
import {expand, isSet, type Fields} from './keys.js';
import type {Value} from './value.js';

const defaultTimeout = 120_000;

const resourceTypes = [
	...['document', 'stylesheet', 'image', 'media', 'font', 'script', 'texttrack', 'xhr', 'fetch', 'eventsource'],
	...['websocket', 'manifest', 'other'],
];

/** A switch can name a program for Chromium to run, and a profile holds its owner's logins. */
export const browserRunsCommands = (fields: Fields) => fields.has('switches') || fields.has('user_data_dir');

/** Also sets a browser job's time-out in `settings`. */
export function browserSource(
	location: Value,
	url: URL,
	fields: Fields,
	settings: Settings,
	proxy: string | undefined,
): Source {
	const options = visitOptions(fields);
	const switches = switchesIn(fields.get('switches'));
	const [profile, userAgent] = [fields.get('user_data_dir'), fields.get('useragent')];
	const requestSettings = {
		...settings,
		proxy: proxy ?? settings.proxy,
		insecure: settings.insecure || isSet(fields, 'ignore_https_errors'),
		userAgent: userAgent?.check(() => headerValue(expand(userAgent.text(), userAgent))) ?? settings.userAgent,
	};
	// This remembers the secrets, which must be known before the title is masked.
	firstRequest(url, settings);
	settings.timeout ??= defaultTimeout;
	// The browser decodes the page, so a default meant for other jobs would garble it.
	settings.encoding = undefined;

	const browser = {executable: installedBrowser(location), switches, profile: profile && pathFrom(profile)};
	const job: BrowserJob = {url, settings: requestSettings, browser, options};
	return {
		kind: 'url',
		title: maskSecrets(location.text()),
		origin: url.host || 'file',
		read: async ({signal}) => (await import('../browser/read-page.js')).readPage(job, signal),
	};
}

function installedBrowser(location: Value): string {
	try {
		checkDriver();
		return findChromium();
	} catch (error) {
		throw location.fail(reasonOf(error));
	}
}

function visitOptions(fields: Fields): VisitOptions {
	const read = <Result>(key: string, parse: (value: Value) => Result) => {
		const value = fields.get(key);
		return value?.check(() => parse(value));
	};

	const script = fields.get('initialization_js');
	if (script && !fields.has('initialization_url'))
		throw script.fail('initialization_js needs initialization_url, the page to run it in.');
	return {
		waitUntil: read('wait_until', loadState) ?? 'load',
		waitForUrl: read('wait_for_url', value => {
			const {text, timeout} = waitIn(value, 'url', ['wait_until']);
			const state = value.get('wait_until');
			return {pattern: text, timeout, waitUntil: state && loadState(state)};
		}),
		waitForSelectors: ['wait_for', 'wait_for_selector']
			.flatMap(key => fields.get(key)?.list() ?? [])
			.map(value => {
				const {text, timeout} = waitIn(value, 'selector', ['state', 'strict']);
				const state = value.get('state');
				const states = choice(['attached', 'detached', 'visible', 'hidden']);
				return {selector: text, timeout, state: state?.check(() => states(state.text()))};
			}),
		waitForFunction: read('wait_for_function', value => {
			const {text, timeout} = waitIn(value, 'expression', ['arg', 'polling']);
			return {expression: text, timeout, argument: value.get('arg')?.json()};
		}),
		pause: read('wait_for_timeout', value => time(value.text())) ?? 0,
		blockedTypes: read('block_elements', blockedTypes) ?? [],
		initializationUrl: read('initialization_url', address),
		// `${…}` is JavaScript's own, so scripts are taken as they are written.
		initializationScript: script?.text(),
		initScript: fields.get('init_script')?.text(),
		referer: read('referer', address),
	};
}

function loadState(value: Value): LoadState {
	const text = value.text().replace(/^networkidle[02]$/, 'networkidle');
	return choice(['commit', 'domcontentloaded', 'load', 'networkidle'])(text);
}

/** A wait is a text, or a mapping that has the text under `mainKey`. */
function waitIn(value: Value, mainKey: string, otherKeys: string[]): {text: string; timeout?: number} {
	if (!value.isMap) return {text: value.text()};
	const keys = [mainKey, ...otherKeys, 'timeout'];
	const unknown = value.entries().find(({key}) => !keys.includes(key));
	if (unknown) throw unknown.fail(`${value.key} takes ${keys.join(', ')}, not "${unknown.key}".`);
	const main = value.get(mainKey);
	if (!main) throw value.fail(`${value.key} needs ${mainKey}.`);
	return {text: main.text(), timeout: value.get('timeout')?.count()};
}

function blockedTypes(value: Value): string[] {
	if (value.isBoolean) return value.boolean() ? ['stylesheet', 'image', 'media', 'font'] : [];
	const names = value.list().flatMap(item => item.text().split(','));
	return names.map(name => choice(resourceTypes)(name.trim()));
}

function address(value: Value): string {
	const text = expand(value.text(), value);
	rememberSecretsIn(text);
	if (/^https?:\/\//i.test(text) && URL.canParse(text)) return text;
	throw value.fail(`${value.key} takes an address that starts with http:// or https://.`);
}

/** A list, or one text with commas between the switches. A switch's own value may have commas too. */
function switchesIn(value: Value | undefined): string[] {
	return (value?.list() ?? []).flatMap(item => {
		const switches = item.text().split(/,\s*(?=--)/);
		if (!switches[0].startsWith('-')) throw item.fail('switches takes switches of Chromium, such as --lang=de.');
		if (switches.some(text => text.startsWith('--user-data-dir')))
			throw item.fail('in place of the switch --user-data-dir, give the job "user_data_dir".');
		return switches;
	});
}
