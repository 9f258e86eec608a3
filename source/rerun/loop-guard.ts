// Filters file changes before they trigger a poll, so that a command that writes watched files does not rerun for ever.
import {existsSync} from 'node:fs';
import {resolve} from 'node:path';
import {withHints} from '../base/failure.js';
import {shellWord} from '../base/terminal/escape.js';
import type {Watcher} from '../watch/watcher.js';
import type {Closer, FileChange} from './file-events.js';
import {keyOf, observe, OwnOutput, timeOfChange} from './own-output.js';

export type LoopGuard = {pass: (changes: FileChange[]) => void; close: Closer};

const pollEndEvents = new Set(['initial', 'change', 'unchanged', 'error', 'ignoredFailure']);
const maxRememberedPaths = 10_000;
const maxRestartGap = 2000;
const restartsBeforeWarning = 10;
/** A file counts as written by the poll if it changes this soon after the poll's end, this many times in a row. */
const sideEffect = {maxDelay: 100, count: 10};

/** Whether a file that git ignores can start a poll. Under --restart there is no time between runs. */
export function pollsForIgnoredFiles({source, settings}: Watcher): boolean {
	return !source.isShortForm && !settings.restart && !settings.noGitignore;
}

export function guardAgainstLoops(watcher: Watcher): LoopGuard {
	const guard = guardForSource(watcher);
	return pollsForIgnoredFiles(watcher) ? judgeIgnoredFiles(watcher, guard) : guard;
}

function guardForSource(watcher: Watcher): LoopGuard {
	if (watcher.source.kind === 'command')
		return watcher.settings.restart ? warnOfRestarts(watcher) : dropOwnOutput(watcher);
	return {pass: changes => trigger(watcher, changes), close() {}};
}

function trigger(watcher: Watcher, changes: FileChange[]): void {
	const paths = changes.filter(change => !change.isIgnored?.()).map(({path}) => path);
	if (paths.length > 0) watcher.schedule.trigger(paths);
}

function suggestExclude(watcher: Watcher, reason: string, path: string): void {
	const hint = {goal: 'To leave it out from the start', option: 'exclude', value: shellWord(path)};
	watcher.notice(withHints(reason, [hint], 'command line'), false).catch(() => undefined);
}

/**
 * A file that git ignores is likely to be output, so it does not count if it changed while the command ran. Nor does one
 * that keeps changing along with the polls, such as the polled server's log, or the file that our output is piped to.
 */
function judgeIgnoredFiles(watcher: Watcher, next: LoopGuard): LoopGuard {
	const runs = new OwnOutput();
	const streaks = new Map<string, {run?: number; count: number}>();
	let hasWarned = false;
	const counts = (change: FileChange) => {
		const {path} = change;
		const time = timeOfChange(change);
		if (watcher.source.kind === 'command' && runs.runAt(time)) return false;
		if (streaks.size > maxRememberedPaths) streaks.clear();
		const run = runs.runAt(time, sideEffect.maxDelay)?.number;
		const last = streaks.get(keyOf(path)) ?? {count: 0};
		const count = run === undefined ? 0 : last.count + (run === last.run ? 0 : 1);
		streaks.set(keyOf(path), {run, count});
		if (count < sideEffect.count) return true;
		if (!hasWarned) suggestExclude(watcher, `each poll seems to write ${path}, so that no longer starts another`, path);
		hasWarned = true;
		return false;
	};

	const unsubscribe = watcher.subscribe(({type}) => {
		if (type === 'polling') runs.runStarted(Date.now());
		// The command has ended once its output is there, which is before anything is printed.
		if (type === 'input' || pollEndEvents.has(type)) runs.runEnded(Date.now());
	});
	return {
		pass(changes) {
			next.pass(
				changes.flatMap(change => {
					if (!change.isIgnored?.()) return [change];
					return counts(change) ? [{...change, isIgnored: undefined}] : [];
				}),
			);
		},
		close() {
			unsubscribe();
			return next.close();
		},
	};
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
		if (vanished.size > maxRememberedPaths) vanished.clear();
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
