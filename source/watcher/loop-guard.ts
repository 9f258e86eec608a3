// Filters file changes before they trigger a poll, so that a command that writes watched files does not rerun for ever.
import {existsSync} from 'node:fs';
import {resolve} from 'node:path';
import {shellWord} from '../terminal/escape.js';
import {withHints} from '../work/failure.js';
import type {Closer, FileChange} from './file-events.js';
import {observe, OwnOutput} from './own-output.js';
import type {Watcher} from './watcher.js';

export type LoopGuard = {pass: (changes: FileChange[]) => void; close: Closer};

const pollEndEvents = new Set(['initial', 'change', 'unchanged', 'error', 'ignoredFailure']);
const maxVanished = 10_000;
const maxRestartGap = 2000;
const restartsBeforeWarning = 10;

export function guardAgainstLoops(watcher: Watcher): LoopGuard {
	if (watcher.source.kind === 'command')
		return watcher.settings.restart ? warnOfRestarts(watcher) : dropOwnOutput(watcher);
	return {pass: changes => trigger(watcher, changes), close() {}};
}

function trigger(watcher: Watcher, changes: FileChange[]): void {
	const paths = changes.filter(change => change.stillCounts?.() ?? true).map(({path}) => path);
	if (paths.length > 0) watcher.schedule.trigger(paths);
}

function suggestExclude(watcher: Watcher, reason: string, path: string): void {
	const hint = {goal: 'To leave it out from the start', option: 'exclude', value: shellWord(path)};
	watcher.notice(withHints(reason, [hint], 'command line'), false).catch(() => undefined);
}

function dropOwnOutput(watcher: Watcher): LoopGuard {
	const named = new Set(watcher.settings.onFile.map(path => resolve(path)));
	const ownOutput = new OwnOutput();
	const held = new Map<string, FileChange>();
	/** New files that were gone by the time they were judged. A late report of their deletion is ignored. */
	const vanished = new Set<string>();
	let hasWarned = false;

	// What changes during a run is judged at its end. The next run could not start sooner anyway.
	const release = () => {
		if (ownOutput.isRunning) return;
		const changes = [...held.values()].filter(({path}) => !(vanished.delete(path) && !existsSync(path)));
		held.clear();
		if (vanished.size > maxVanished) vanished.clear();
		for (const {path, isNew} of changes) if (isNew && !existsSync(path)) vanished.add(path);
		const own = new Set(changes.filter(change => !named.has(resolve(change.path)) && ownOutput.isOwn(observe(change))));
		trigger(
			watcher,
			changes.filter(change => !own.has(change)),
		);
		if (hasWarned || own.size === 0) return;
		hasWarned = true;
		const [{path}] = own;
		const subject = own.size > 1 ? `${path} (and ${own.size - 1} more)` : path;
		suggestExclude(watcher, `the command seems to write ${subject} itself, so that no longer starts a run`, path);
	};

	return {
		pass(changes) {
			for (const change of changes) held.set(change.path, {...change, isNew: (held.get(change.path) ?? change).isNew});
			release();
		},
		close: watcher.subscribe(({type}) => {
			if (type === 'polling') ownOutput.runStarted(Date.now());
			if (!pollEndEvents.has(type)) return;
			ownOutput.runEnded(Date.now());
			release();
		}),
	};
}

/** Under --restart every save falls during a run, so none is dropped. A likely loop only gets a warning. */
function warnOfRestarts(watcher: Watcher): LoopGuard {
	let counts = new Map<string, number>();
	let lastAt = 0;
	let hasWarned = false;
	return {
		pass(changes) {
			trigger(watcher, changes);
			if (performance.now() - lastAt > maxRestartGap) counts.clear();
			lastAt = performance.now();
			counts = new Map(changes.map(({path}) => [path, (counts.get(path) ?? 0) + 1]));
			const path = [...counts].find(([, count]) => count >= restartsBeforeWarning)?.[0];
			if (hasWarned || path === undefined) return;
			hasWarned = true;
			suggestExclude(watcher, `${path} keeps restarting the command, which may be writing it`, path);
		},
		close() {},
	};
}
