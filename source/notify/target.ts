// The types of notifications and of their destinations.
import type {Report} from '../watch/events.js';

/** The watch that a report is from. */
export type WatchLabel = {
	name: string;
	/** Set if the watch is a job. Its address is masked. */
	job?: {number: number; name: string; address: string; note?: string};
};

/**
 * A notification as text for people. Each line is safe to print, and stands for `count` changes. `maxLength` lowers the
 * service's limit.
 */
export type Message = {
	title: string;
	lines: Array<{text: string; count: number}>;
	html?: string;
	maxLength?: number;
	/** Set in a digest: its jobs, each with its kind of section, such as `changed`. Addresses are masked. */
	jobs?: Array<{kind: string; name: string; address: string}>;
};

/** One report, or a digest of many, on its way to a target. */
export type Notification = ({report: Report; watch: WatchLabel} | {digest: Message}) & {
	time: number;
	/** Set once the target has refused a longer text. */
	maxLength?: number;
};

/** `pause` is how many milliseconds the target wants to pass before the next message. */
export type Receipt = {pause?: number};

/** One chat, topic or mailbox. Each has its own outbox, so one that fails causes no repeats for the others. */
export type Recipient = {
	/** Identifies the recipient in a recording. It is a hash, so it reveals no token. */
	id: string;
	/** For messages to the user. */
	name: string;
	/** Resolves only if the notification was accepted. */
	send: (notification: Notification, signal: AbortSignal) => Promise<Receipt>;
};

export type Limits = {
	/** The longest text. Without it the target gets the event itself, which is never shortened. */
	maxLength?: number;
	/** How many deliveries may be under way at once, over all targets of this group. By default, 4 per recipient. */
	concurrency?: {group: string; max: number};
	/** In milliseconds. */
	minRetryWait?: number;
};

/** What one `--notify` names. */
export type Target = {
	/** A hash of the whole address. */
	id: string;
	recipients: Recipient[];
	limits: Limits;
	runsCommand: boolean;
	/** About parts of the address that are not understood. */
	warnings: string[];
};
