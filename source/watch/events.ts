// The events that a `Watcher` sends to its listeners, such as the outputs and the recorder.
import {changesOf, type Change, type ChangeOptions} from '../diff/change.js';
import type {Comparison} from '../diff/differ.js';
import type {DriftedNumber} from '../diff/tolerance.js';
import type {Document} from '../document/document.js';
import type {Shape} from '../input/input-parser.js';
import type {FailureDetails} from '../io/poll-failure.js';
import type {Settings} from '../options/settings.js';

/** The first document, or one that a poll changed. `failure` is how a command failed whose output was taken anyway. */
export type Version = {
	number: number;
	time: number;
	document: Document;
	shape: Shape;
	held: DriftedNumber[];
	failure?: string;
};

/** What the header says of a poll. `waitsUntil` is set if the server asks for a wait that is longer than the interval. */
export type Poll = {status?: string; isFailing?: boolean; duration: number; waitsUntil?: number};

export type Changes = (options?: ChangeOptions) => Iterable<Change>;

/** A job's change as the lines of a unified diff with no file names, and how to show them to people. */
export type LineDiff = {style: 'unified' | 'wdiff' | 'table'; lines: string[]};

/** What a message says beside a result. */
export type Remarks = {
	/** Why the change may not be a real one, such as an upgrade. */
	caveat?: string;
	/** The source's warning, such as that a filter left nothing. Listeners have had it as a notice already. */
	warning?: string;
};

/** What outputs report, whether it has just happened or comes from a recording. `zone` is in minutes ahead of UTC. */
export type Report = {time: number; zone?: number} & Remarks &
	(
		| {type: 'initial'; version: Version; isLate: boolean; isPlaceholder?: boolean}
		/** `text` is what a job's differ or diff filters made of the changes, to be shown in their place. A recording gives the
		 * `version` only on request. */
		| {type: 'change'; count: number; changes: Changes; text?: string; diff?: LineDiff; version?: Version}
		/** `trouble` is what the body of a failed reply says is wrong. */
		| {type: 'error'; message: string; cause: string; startsOutage: boolean; trouble?: string}
		| {type: 'recovered'}
	);

type ReportOfType<Type> = Extract<Report, {type: Type}>;
export type ChangeReport = ReportOfType<'change'>;

/** The count of `--hold`: when `--until` became true, how many milliseconds it must stay so, and how many have counted. */
export type Hold = {since: number; length: number; elapsed: () => number};

export type WatchEvent =
	| {type: 'resumed'; version: Version}
	| {type: 'polling'; changedFiles: readonly string[]}
	/** A piece of what a running command prints, unless that is known to be data. */
	| {type: 'output'; chunk: Buffer; isFirst: boolean}
	| {type: 'input'; bytes: Buffer}
	| (ReportOfType<'initial'> & {poll: Poll})
	| (ReportOfType<'change'> & {poll: Poll; version: Version; comparison: Comparison})
	/** The document may still be newer than the last version, in ignored or drifting values. */
	| {type: 'unchanged'; time: number; poll: Poll; document: Document}
	| (ReportOfType<'error'> & {poll: Poll; details: FailureDetails})
	| ReportOfType<'recovered'>
	/** A poll failed in a way that was declared harmless, or has not yet failed often enough to be reported. */
	| {type: 'ignoredFailure'; poll: Poll}
	/** `--until` has become true and must stay so, or is no longer true. */
	| {type: 'holding'; hold: Hold | undefined}
	/** A message that is not a poll's result, such as a hook that failed. */
	| {type: 'notice'; time: number; message: string; isError: boolean};

/** How a poll ended. */
export type PollEvent = Extract<WatchEvent, {type: 'initial' | 'change' | 'unchanged' | 'error'}>;

/** The watch waits for each listener in turn, so a slow one slows it and nothing piles up. */
export type Listener = (event: WatchEvent) => void | Promise<void>;

export function isReport(event: WatchEvent): event is WatchEvent & Report {
	return event.type === 'initial' || event.type === 'change' || event.type === 'error' || event.type === 'recovered';
}

/** Whether outputs show this report. A job's filters may hide a whole change, which still makes a new version. */
export function shouldReport(report: Report): boolean {
	if (report.type === 'initial') return !report.isPlaceholder;
	return report.type !== 'change' || report.count > 0 || report.text !== undefined;
}

export function remarkLines({caveat, warning}: Remarks): string[] {
	return [...(caveat ? [`Note: ${caveat}`] : []), ...(warning ? [`Warning: ${warning}`] : [])];
}

/** A key that is equal for failures that differ only in a clock time, process id or the like. */
export function causeOf(message: string): string {
	return message.replaceAll(/\d\d:\d\d:\d\d\S*|\d{4,}/g, '#');
}

/** `preparations` are what a patch must do first, if the last version was not compared just as it was. */
export function changesFor(comparison: Comparison, preparations: () => Change[], now?: number): Changes {
	return function* (options) {
		if (options?.quiet) yield* preparations();
		yield* changesOf(comparison, {now, ...options});
	};
}

export function ringsBell(event: WatchEvent, {beep, beepOnChange}: Settings): boolean {
	const hasFailed = event.type === 'error' || ('poll' in event && event.poll.isFailing === true);
	return (beep && hasFailed) || (beepOnChange && event.type === 'change' && shouldReport(event));
}
