// Errors that are shown to the user, with what to try, and plain wording for the errors of the system.

/** The kinds of failure that some code treats differently from the rest. */
export type FailureCode = 'encoding' | 'jq' | 'syntax';

/**
 * What to try: a whole sentence, or an option and what it is good for. The second kind can be worded for a command
 * line ("To read it as text, add --input text.") or for a jobs file.
 */
export type Hint = string | {goal: string; option: string; value?: string};

export type FailureOptions = {code?: FailureCode; hints?: readonly Hint[]; cause?: unknown};

/**
 * An error in the input, the usage or the environment, not a bug. Its message is for the user: the reason, then the
 * hints.
 */
export class Failure extends Error {
	readonly code: FailureCode | undefined;
	readonly hints: readonly Hint[];

	constructor(
		readonly reason: string,
		{code, hints = [], cause}: FailureOptions = {},
	) {
		super(withHints(reason, hints, 'command line'), {cause});
		this.code = code;
		this.hints = hints;
	}
}

/** The reason for an abort by a signal or the deadline, with the exit status that follows. */
export class Interrupt extends Error {
	constructor(
		readonly status: number,
		message = '',
	) {
		super(message);
	}
}

export const deadlineStatus = 124;

/** Where the user sets options. */
export type OptionPlace = 'command line' | 'job';

export function withHints(reason: string, hints: readonly Hint[], place: OptionPlace): string {
	if (hints.length === 0) return reason;
	return [/[.?]$/.test(reason) ? reason : `${reason}.`, ...hints.map(hint => wordHint(hint, place))].join(' ');
}

function wordHint(hint: Hint, place: OptionPlace): string {
	if (typeof hint === 'string') return hint;
	const {goal, option, value} = hint;
	return place === 'job'
		? `${goal}, give the job "${option.replaceAll('-', '_')}: ${value ?? true}".`
		: `${goal}, add --${option}${value === undefined ? '' : ` ${value}`}.`;
}

/** The same failure with its subject in front, as in `config.yaml: not YAML…`. */
export function failureIn(subject: string, error: unknown): Failure {
	if (!(error instanceof Failure)) return new Failure(`${subject}: ${reasonOf(error)}`, {cause: error});
	return new Failure(`${subject}: ${error.reason}`, {code: error.code, hints: error.hints, cause: error});
}

const reasonsByCode: Record<string, string> = {
	EACCES: 'permission denied',
	EAI_AGAIN: 'the host name could not be looked up',
	ECONNREFUSED: 'connection refused',
	ECONNRESET: 'the connection was closed early',
	EDQUOT: 'the disk quota is used up',
	EFBIG: 'the file has reached its size limit',
	EHOSTUNREACH: 'no route to the host',
	EISDIR: 'it is a folder',
	ENETUNREACH: 'the network is unreachable',
	ENOENT: 'no such file or folder',
	ENOSPC: 'the disk is full',
	ENOTDIR: 'a part of the path is not a folder',
	ENOTFOUND: 'no such host',
	EPIPE: 'the connection was closed early',
	EROFS: 'the file system is read-only',
	ETIMEDOUT: 'the connection timed out',
};

export function codeOf(error: unknown): string | undefined {
	return error instanceof Error && 'code' in error && typeof error.code === 'string' ? error.code : undefined;
}

/** Says what went wrong in plain words, without system call names or a stack. */
export function reasonOf(error: unknown): string {
	return reasonsByCode[codeOf(error) ?? ''] ?? (error instanceof Error ? error.message : String(error));
}

export const isDebugging = !['', '0'].includes(process.env.JSONWATCH_DEBUG ?? '');

/** The stack traces of an error and of its causes. */
export function stackOf(error: unknown): string {
	if (!(error instanceof Error)) return String(error);
	const stack = error.stack ?? error.message;
	return error.cause === undefined ? stack : `${stack}\nCaused by: ${stackOf(error.cause)}`;
}
