// The list of jobs, or the one that was opened from it.
import {useEffect, useMemo, useReducer, useState, type ReactNode} from 'react';
import {after} from '../../base/timers.js';
import {plural} from '../../base/units.js';
import {rankOf} from '../../summary/summarize.js';
import {describeGroup} from '../../summary/wording.js';
import type {Watcher} from '../../watch/watcher.js';
import {Header} from '../components/header.js';
import {headingRows, JobList, JobsHelp, jobsHelp, type JobRow} from '../components/job-list.js';
import {useNow} from '../hooks/use-now.js';
import {useHeader, useKeys, useSize, useTerminal} from '../hooks/use-terminal.js';
import {commandFor} from '../keymap.js';
import {scrollHelp} from '../panes/help-pane.js';
import {maxGroups} from '../store/change-log.js';
import {minFrameInterval} from '../store/watch-store.js';
import {clamp, isMotion, distanceOf} from '../view/motion.js';
import {WatchScreen, type WatchSession} from './watch-screen.js';

export type ListedJob = WatchSession & {name: string; watcher: Watcher};

type Selection = {cursor: number; top: number; isOpen: boolean};
type Props = {title: string; jobs: readonly ListedJob[]; notice?: string};

const maxUnthrottledJobs = 10;
const ruleAndFooterRows = 2;

/** Renders again when any job updates. With many jobs, updates are batched into frames. */
function useJobUpdates(jobs: readonly ListedJob[]): void {
	const [, update] = useReducer((count: number) => count + 1, 0);
	useEffect(() => {
		let cancel: (() => void) | undefined;
		const schedule = () => {
			cancel ??= after(jobs.length > maxUnthrottledJobs ? minFrameInterval : 0, () => {
				cancel = undefined;
				update();
			});
		};

		const unsubscribes = jobs.map(({store}) => store.subscribe(schedule));
		schedule();
		return () => {
			for (const unsubscribe of [...unsubscribes, cancel]) unsubscribe?.();
		};
	}, [jobs]);
}

function rowOf({name, store, watcher}: ListedJob, now: number): JobRow {
	const {summary, routineFields} = store.log.lists;
	const latest = summary.findLast(({group}) => group)?.version;
	const routine =
		latest === store.versions.last ? [] : routineFields.filter(({version}) => version === store.versions.last);
	const entries =
		routine.length > 0 ? routine : summary.slice(-maxGroups * 2).filter(({version}) => version === latest);
	const groups = entries.flatMap(({group}) => group ?? []).sort((a, b) => rankOf(a) - rankOf(b));
	const last = summary.at(-1);
	return {
		name,
		status: store.status,
		checkedAgo: store.status.duration === undefined ? undefined : now - store.polledAt,
		timeToNext: watcher.schedule.timeToNext,
		lastChanges: (columns: number) => groups.map(group => describeGroup(group, {columns, skipsDetails: true})),
		warning: last?.isError ? last.text : undefined,
	};
}

function JobsListScreen({
	title,
	jobs,
	notice,
	selection,
	select,
}: Props & {selection: Selection; select: (selection: Selection) => void}): ReactNode {
	const terminal = useTerminal();
	const size = useSize();
	useJobUpdates(jobs);
	const now = useNow();
	// The first row in view of the help, while that is open.
	const [helpTop, setHelpTop] = useState<number>();
	const pane = {columns: size.columns, rows: Math.max(1, size.rows - Number(terminal.hasTitle) - ruleAndFooterRows)};
	const rows = Math.max(1, pane.rows - headingRows);
	const firstRow = Number(terminal.hasTitle) + 1 + headingRows;
	const topFor = (cursor: number) => clamp(clamp(selection.top, cursor - rows + 1, cursor), 0, jobs.length - rows);
	const isPaused = jobs.every(({store}) => store.status.isPaused);

	useKeys(keys => {
		let {cursor} = selection;
		let help = helpTop;
		for (const [index, {name, row = 0}] of keys.entries()) {
			const command = commandFor(name) ?? '';
			if (command === 'quit' || command === 'suspend' || command === 'redraw') terminal[command]();
			if (help !== undefined) {
				if (isMotion(command)) help = scrollHelp(jobsHelp, help, pane, command);
				if (name === '?' || command === 'back') help = undefined;
				continue;
			}

			if (name === '?') help = 0;
			if (isMotion(command)) cursor = clamp(cursor + distanceOf(command, rows).rows, 0, jobs.length - 1);
			if (name === 'click') cursor = clamp(topFor(cursor) + row - firstRow, 0, jobs.length - 1);
			if (command === 'refresh') jobs[cursor].store.controls?.refresh();
			if (command === 'pause') {
				const pauses = !jobs.every(({store}) => store.status.isPaused);
				for (const {store} of jobs) store.controls?.setPaused(pauses);
			}

			if (command === 'open' || command === 'unfold') {
				terminal.keyboard.unread(keys.slice(index + 1));
				return select({cursor, top: topFor(cursor), isOpen: true});
			}
		}

		setHelpTop(help);
		select({cursor, top: topFor(cursor), isOpen: false});
	});

	const failing = jobs.filter(({store}) => store.status.failure).length;
	const updated = jobs.reduce((latest, {store}) => Math.max(latest, store.status.updated ?? 0), 0) || undefined;
	const pace = plural(jobs.length, 'job') + (failing > 0 ? `, ${failing} failing` : '');
	const {hasTitle} = terminal;
	useHeader(
		useMemo(
			() => <Header status={{title, pace, isPaused, isSlow: false, updated}} size={size} hasTitle={hasTitle} />,
			[title, pace, isPaused, updated, size, hasTitle],
		),
	);

	if (helpTop !== undefined) return <JobsHelp top={helpTop} size={pane} />;
	const top = topFor(selection.cursor);
	const shown = jobs.slice(top, top + rows).map(job => rowOf(job, now));
	return (
		<JobList
			{...{shown, top, rows, isPaused, notice}}
			count={jobs.length}
			cursor={selection.cursor}
			columns={size.columns}
		/>
	);
}

/** `edited` resolves when the jobs file has changed. */
export function JobsScreen({title, jobs, edited}: Omit<Props, 'notice'> & {edited: Promise<void>}): ReactNode {
	const [notice, setNotice] = useState<string>();
	useEffect(() => void edited.then(() => setNotice('The jobs file has changed. Restart to use it')), [edited]);
	const [selection, select] = useState<Selection>({cursor: 0, top: 0, isOpen: false});
	if (!selection.isOpen) return <JobsListScreen {...{title, jobs, notice, selection, select}} />;
	return <WatchScreen session={jobs[selection.cursor]} onLeave={() => select({...selection, isOpen: false})} />;
}
