// What is wrong with a record. Some findings hold only for a time: a pod that is not ready is fine while it starts, and
// one that has just crashed is failing though it runs again.
import {formatAge} from '../base/units.js';

/** `warning`: it is short of what it should be, as `0/1` ready or `yellow` is. */
export type Level = 'failing' | 'warning';

/** Times are in milliseconds since 1970. */
export type Finding = {
	level: Level;
	/** What is wrong, in a word or two: `CrashLoopBackOff`, `DOWN`, `not ready`. */
	state: string;
	/** The record's own message, or else what we can tell. */
	reason?: string;
	/** When the reason happened, or since when it has held. */
	at?: number;
	since?: number;
	/** The finding holds only between these times. Outside them, `otherwise` may. */
	from?: number;
	until?: number;
	otherwise?: Finding;
};

export const notReady = 'not ready';

/** How long a record may take to get ready. */
export const normalStart = 30_000;

/** For how long after a crash a record that runs again still counts as failing. */
export const crashAftermath = 60_000;

/** A single restart from which it has recovered is no crash loop. */
export const isCrashLoop = (restarts: number, isReady: boolean) => restarts >= (isReady ? 2 : 1);

/** The finding that holds at this time. */
export function findingAt(finding: Finding | undefined, now: number): Finding | undefined {
	if (!finding) return undefined;
	const holds = now >= (finding.from ?? -Infinity) && now < (finding.until ?? Infinity);
	return holds ? finding : findingAt(finding.otherwise, now);
}

/** For how many milliseconds `findingAt` gives the same. */
export function timeToChange(finding: Finding | undefined, now: number): number {
	if (!finding) return Infinity;
	const waits = [finding.from, finding.until].map(time => (time !== undefined && time > now ? time - now : Infinity));
	return Math.min(...waits, timeToChange(finding.otherwise, now));
}

/** `proxy exited with 1, 9s ago` or `not ready for 90s`. Empty if there is no more to say than the state. */
export function sayReason({reason = '', at, since}: Finding, now: number): string {
	if (at !== undefined) return `${reason}, ${formatAge(now - at)} ago`;
	return since === undefined ? reason : `${reason} for ${formatAge(now - since)}`;
}
