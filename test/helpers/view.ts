import {finish} from '../../source/base/slices.js';
import {adaptToVersion} from '../../source/dashboard/document/follow.js';
import {bindings} from '../../source/dashboard/panes/index.js';
import {LiveStore} from '../../source/dashboard/store/live-store.js';
import {VersionLoader} from '../../source/dashboard/store/version-loader.js';
import {describeEntry, describeRoutine} from '../../source/dashboard/panes/log-wording.js';
import {textOf} from '../../source/base/terminal/width.js';
import {press} from '../../source/dashboard/view/reducer.js';
import {initialView} from '../../source/dashboard/view/view.js';
import {changesOf} from '../../source/diff/change.js';
import {Differ} from '../../source/diff/differ.js';
import {noRules} from '../../source/diff/rules.js';
import {Tracker} from '../../source/watch/tracker.js';
import {compare, toDocument} from './compare.js';
import {settingsOf} from './watch.js';

/** A watch that has seen these versions, by default a second apart. `poll` gives it one more. */
export async function watchOf(versions, {isText = false, rules = {}, start = 0, step = 1000} = {}) {
	const tracker = new Tracker(new Differ({...noRules, ...rules}));
	const shape = {isText, isSequence: false, isListed: false};
	let listener;
	let time = start;
	const subscribe = added => (listener = added);
	const watcher = {
		source: {title: 'test'},
		schedule: {interval: 1000},
		settings: settingsOf(),
		differ: tracker.differ,
		subscribe,
		get version() {
			return tracker.version;
		},
	};
	const store = new LiveStore(watcher, {ring() {}});
	store.listen();

	async function poll(value, gap = step) {
		time += gap;
		const event = finish(tracker.track({document: toDocument(value), shape}, time));
		tracker.commit(event);
		await listener({...event, time, poll: {duration: 1}});
	}

	for (const version of versions) await poll(version);
	/** A failed poll. With a `body`, it is an HTTP 503. */
	async function fail(message, body) {
		time += step;
		const details = {output: body && Buffer.from(JSON.stringify(body))};
		await listener({type: 'error', time, message, cause: message, details, poll: {duration: 1}});
	}

	const recover = (gap = 0) => listener({type: 'recovered', time: (time += gap)});
	return {poll, fail, recover, session: {store, loader: new VersionLoader(store), view: initialView}};
}

/** What a view looks at after these versions, with the last on screen. */
export async function contextOf(versions, {columns = 60, rows = 16, isText = false} = {}) {
	const {store, loader} = (await watchOf(versions, {isText})).session;
	const {log, activity, versions: kept, polledAt, chronicle} = store;
	const {total, routineTotal, firstWholeVersion} = log;
	return {
		displayed: (await loader.load(initialView, new AbortController().signal)).displayed,
		log: {...log.lists, total, routineTotal, firstWholeVersion},
		timeline: chronicle.timeline,
		activity,
		versions: {first: kept.first, last: kept.last, hasDropped: false},
		polledAt,
		size: {columns, rows},
		top: 0,
		bindings,
	};
}

export function keyNamed(name) {
	return {name, text: name === 'space' ? ' ' : [...name].length === 1 ? name : undefined};
}

/** The view once the context is on screen and these keys, named with spaces between them, have been pressed. */
export function viewAfter(keys, context, view = initialView) {
	const names = keys.split(' ').filter(Boolean);
	return names.reduce((soFar, name) => press(soFar, context, keyNamed(name)), adaptToVersion(view, context, undefined));
}

/** The report of a poll that turned one value into the other. */
export function reportOf(before, after) {
	const comparison = compare(before, after);
	return {type: 'change', time: 0, count: comparison.count, changes: options => changesOf(comparison, options)};
}

/** The summary of a store's log, with single spaces. Routine lines start with a dot. */
export function linesOfLog({log}, columns = 200) {
	const {summary, routineFields} = log.lists;
	const lines = [
		...summary.map(entry => describeEntry(entry, {columns, zone: 0})),
		...routineFields.map(field => describeRoutine([field], {columns})),
	];
	return lines.map(spans => textOf(spans).replaceAll(/\s+/g, ' ').trim());
}

export const logOf = async (versions, options) => linesOfLog((await watchOf(versions, options)).session.store);
