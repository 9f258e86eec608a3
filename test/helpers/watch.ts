import {onTestFinished, vi} from 'vitest';
import {readSettings} from '../../source/options/settings.js';
import {isReport} from '../../source/watch/events.js';
import {Watcher} from '../../source/watch/watcher.js';
import {asText} from './files.js';

export const neverAborted = new AbortController().signal;

/** Takes `{once: true, until: '.ready'}` for `--once --until .ready`. */
export function settingsOf(flags = {}) {
	const uses = Object.entries({interval: 0, ...flags}).map(([key, value]) => [key, [value].flat().map(String)]);
	return readSettings(Object.fromEntries(uses));
}

export const readingOf = (content, more = {}) => ({bytes: Buffer.from(asText(content)), ...more});

/**
 * A source that gives one of `polls` on each read, and then ends. A poll is text, a value, an error to throw, or a
 * function that gets the poll's context and returns a reading.
 */
export function scriptedSource(polls, more = {}) {
	const left = [...polls];
	async function read(context) {
		const poll = left.shift();
		if (poll instanceof Error) throw poll;
		return typeof poll === 'function' ? poll(context) : readingOf(poll);
	}

	return {kind: 'command', title: 'script', origin: 'script', read, ready: async () => left.length > 0, ...more};
}

/** A watcher of these polls, or of this source. `run` gives how it stopped, and its events. */
export function scriptedWatch(polls, flags = {}, options = {}) {
	const watcher = new Watcher(Array.isArray(polls) ? scriptedSource(polls) : polls, settingsOf(flags), options);
	const events = [];
	watcher.subscribe(event => void events.push(event));
	async function run() {
		const stop = await watcher.run(neverAborted);
		const results = events.filter(event => 'poll' in event || isReport(event));
		const notices = events.filter(({type}) => type === 'notice');
		return {...stop, events, results, notices, types: results.map(({type}) => type)};
	}

	return {watcher, run};
}

export const watch = (polls, flags = {}, options = {}) => scriptedWatch(polls, flags, options).run();

export function startFakeClock() {
	vi.useFakeTimers({toFake: ['setTimeout', 'clearTimeout', 'setImmediate', 'performance', 'Date'], now: 0});
	onTestFinished(() => void vi.useRealTimers());
}

/** Runs the fake clock until no timer is left, and gives the promise's result. */
export async function fastForward(promise) {
	const [result] = await Promise.all([promise, vi.runAllTimersAsync()]);
	return result;
}
