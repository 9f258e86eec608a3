// The list of jobs, or the one that was opened from it.
import {useEffect, useMemo, useReducer, useState, type ReactNode} from 'react';
import {after} from '../../base/timers.js';
import {plural} from '../../base/units.js';
import {rankOf} from '../../summary/summarize.js';
import {describeGroup} from '../../summary/wording.js';
import {Header} from '../components/header.js';
import {JobList, type JobRow} from '../components/job-list.js';
import {useHeader, useKeys, useSize, useTerminal} from '../hooks/use-terminal.js';
import {commandFor} from '../keymap.js';
import {maxGroups} from '../store/change-log.js';
import {minFrameInterval} from '../store/watch-store.js';
import {clamp, isMotion, distanceOf} from '../view/motion.js';
import {WatchScreen, type WatchSession} from './watch-screen.js';

export type ListedJob = WatchSession & {name: string};

type Selection = {cursor: number; top: number; isOpen: boolean};
type Props = {title: string; jobs: readonly ListedJob[]};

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

function rowOf({name, store}: ListedJob): JobRow {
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
		lastChanges: (columns: number) => groups.map(group => describeGroup(group, {columns, skipsDetails: true})),
		warning: last?.isError ? last.text : undefined,
	};
}

function JobsListScreen({
	title,
	jobs,
	selection,
	select,
}: Props & {selection: Selection; select: (selection: Selection) => void}): ReactNode {
	const terminal = useTerminal();
	const size = useSize();
	useJobUpdates(jobs);
	const rows = Math.max(1, size.rows - Number(terminal.hasTitle) - ruleAndFooterRows);
	const topFor = (cursor: number) => clamp(clamp(selection.top, cursor - rows + 1, cursor), 0, jobs.length - rows);
	const isPaused = jobs.every(({store}) => store.status.isPaused);

	useKeys(keys => {
		let {cursor} = selection;
		for (const [index, {name, row = 0}] of keys.entries()) {
			const command = commandFor(name) ?? '';
			if (isMotion(command)) cursor = clamp(cursor + distanceOf(command, rows).rows, 0, jobs.length - 1);
			if (name === 'click') cursor = clamp(topFor(cursor) + row - Number(terminal.hasTitle) - 1, 0, jobs.length - 1);
			if (command === 'refresh') jobs[cursor].store.controls?.refresh();
			if (command === 'quit' || command === 'suspend' || command === 'redraw') terminal[command]();
			if (command === 'pause') {
				const pauses = !jobs.every(({store}) => store.status.isPaused);
				for (const {store} of jobs) store.controls?.setPaused(pauses);
			}

			if (command === 'open' || command === 'unfold') {
				terminal.keyboard.unread(keys.slice(index + 1));
				return select({cursor, top: topFor(cursor), isOpen: true});
			}
		}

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

	const top = topFor(selection.cursor);
	const shown = jobs.slice(top, top + rows).map(job => rowOf(job));
	return <JobList {...{shown, top, rows}} count={jobs.length} cursor={selection.cursor} columns={size.columns} />;
}

export function JobsScreen({title, jobs}: Props): ReactNode {
	const [selection, select] = useState<Selection>({cursor: 0, top: 0, isOpen: false});
	if (!selection.isOpen) return <JobsListScreen {...{title, jobs, selection, select}} />;
	return <WatchScreen session={jobs[selection.cursor]} onLeave={() => select({...selection, isOpen: false})} />;
}
