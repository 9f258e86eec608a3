// What every source has in common. The watcher calls `read` once for each poll, and gets a `Reading` or a `PollFailure`.
// A source only fetches bytes: parsing and comparing them is the watcher's job.
import type {FormatName} from '../formats/formats.js';
import type {PollFailure} from '../io/poll-failure.js';

/** What a later run needs to ask whether a reply still holds. `request` is a digest of the address and headers. */
export type ReplyValidators = {request: string; etag?: string; lastModified?: string};

/** The status and headers of a reply, as --show-headers shows them. */
export type ReplyHead = {status: number; headers: Record<string, string | string[]>};

/**
 * A format, or a way to find one:
 *
 * - `detect` (the short form) decides by the first output, and keeps to that.
 * - `guess` (jobs) is JSON if it parses and otherwise text, until the source has given JSON once.
 * - `scraped` is the same, but a lone number or word is text: a page that changes from `1.10` to `1.1` has changed.
 * - `results` are those of a job's jq filter, of which there may be none.
 */
export type InputMode = FormatName | 'detect' | 'guess' | 'scraped' | 'results';

/** What one poll brought. */
export type Reading = {
	bytes: Buffer;
	/** For the header: `exit 0`, `HTTP 200`. */
	status?: string;
	/** The status is that of a failure, though the bytes are read all the same. */
	isFailing?: boolean;
	charset?: string;
	contentType?: string;
	/** What a stream or a command has found its format to be. */
	format?: FormatName;
	/**
	 * The bytes are a JSON list of all the Kubernetes objects of these kinds, whatever format the stream is in. An
	 * undefined kind stands for every kind.
	 */
	completeKinds?: ReadonlySet<string | undefined>;
	/** A growing text has just lost its oldest lines. This is what is left of the previous reading. */
	trimmed?: Buffer;
	/** How long the server asks us to wait, in milliseconds. */
	retryAfter?: number;
	/** Shown only if these bytes make a new version, so it is not repeated on unchanged polls. */
	warning?: string;
	/** In the short form, what is shown in place of `bytes` if they are text: stdout and stderr together. */
	withStderr?: Buffer;
	/** `bytes` may have stderr in them, so the format that they seem to have holds only for this reading. */
	isTentative?: boolean;
	/** In the short form, a command that failed is a failed poll only if it gives data. */
	failureUnlessText?: PollFailure;
	validators?: ReplyValidators;
	/** The server says that the poll's `validators` still hold. There is no body, and `bytes` are only its status line. */
	isUnchanged?: boolean;
	/** With --show-headers. The watcher makes one document of this and the bytes. */
	head?: ReplyHead;
	/** The first reading of a connection on which the server starts from the beginning, and does not resume. */
	isNewConnection?: boolean;
	/** The bytes are the whole document, though they come from a stream. */
	isWhole?: boolean;
	/** What came before was read in another way, so this is a first version. */
	startsAnew?: boolean;
};

export type PollContext = {
	signal: AbortSignal;
	/** Aborts after `signal`, if a command that is being stopped is to get no more time. */
	hurry?: AbortSignal;
	changedFiles: readonly string[];
	/** Undefined while the format is not settled. */
	isText?: boolean;
	/** A command calls this with its output as it comes. */
	onOutput?: (chunk: Buffer) => void;
	/** A command offers this each piece of its stdout, as `RunOptions` describes. */
	divert?: (chunk: Buffer) => boolean | Promise<void>;
	/** A command with a terminal calls this if it seems to wait for a key. */
	onPrompt?: () => void;
	/** Shows the user a message. A stream may call this after the poll has ended. */
	onNotice?: (message: string) => Promise<void>;
	/** The bytes of the last reading. A source that gets the same again may give back this very Buffer. */
	previous?: Buffer;
	/** The last reply's ETag and Last-Modified. With these, the reading may be `isUnchanged`. */
	validators?: ReplyValidators;
};

export type Source = {
	kind: 'command' | 'url' | 'file' | 'stream' | 'demo';
	/** For the screen, with secrets masked. */
	title: string;
	/** For what is stored or sent: only the program, host or file name, which can hold no secret. */
	origin: string;
	/** The file that it reads, if any. */
	path?: string;
	/** Its bytes are UTF-8 already, whatever the input was in. */
	isDecoded?: boolean;
	/** The filters of a job that its bytes have been through, with their options. */
	filters?: ReadonlyArray<{name: string; dialect: 'urlwatch' | 'webchanges'}>;
	/** How to read its bytes, if the settings and its path do not decide that. */
	inputMode?: InputMode;
	/**
	 * Set if the same reply always gives the same result, so that a recording may keep ETag and Last-Modified. The next
	 * run sends them only if this text is the same.
	 */
	validatorBasis?: string;
	/** It was named with no command before it, so its format is detected. */
	isShortForm?: boolean;
	/** If its values turn out to be records, they are gathered as with `--collect`. */
	adapts?: boolean;
	/** Returns bytes, or throws a Failure. */
	read: (context: PollContext) => Promise<Reading>;
	/** For a source that sets its own pace: resolves when there is something to read, with false at the end. */
	ready?: (signal: AbortSignal) => Promise<boolean>;
	/** While this is true, there is no interval: `ready` sets the pace. */
	isStreaming?: () => boolean;
	/**
	 * For a stream that reconnects. A server that ends each connection right after its event is in effect polled, so
	 * the time until the next one is `between polls`, and the connection is not `lost`.
	 */
	connection?: () => 'open' | 'lost' | 'between polls';
	/** Is called when the watch ends. */
	close?: () => void;
};

/** Ends a poll that has no result: a stream is connected but has said nothing yet, or `--restart` starts anew. */
export class NoReading extends Error {}

/** The same source with some members replaced. Unlike a spread, this keeps getters working. */
export function extend(source: Source, members: Partial<Source>): Source {
	return Object.create(source, Object.getOwnPropertyDescriptors(members)) as Source;
}
