// A failure to run a program or make a request, with the facts that decide what happens next.
import {Failure, type FailureOptions} from '../base/failure.js';
import {formatSize} from '../base/units.js';

export type FailureDetails = {
	status?: string;
	/** The command's own exit status. */
	exitCode?: number;
	httpStatus?: number;
	category?: 'connection' | 'timeout' | 'redirects' | 'incomplete';
	/** How long the server asks us to wait, in milliseconds. */
	retryAfter?: number;
	/** What did arrive: the output of a failed command, or the body of an HTTP error. */
	output?: Buffer;
};

export class PollFailure extends Failure {
	constructor(
		reason: string,
		readonly details: FailureDetails = {},
		options: FailureOptions = {},
	) {
		super(reason, options);
	}
}

export const defaultMaxSize = 512 * 2 ** 20;

export function tooLarge(maxSize: number): PollFailure {
	return new PollFailure(`too large: more than ${formatSize(maxSize)}. To allow more, raise --max-size.`);
}
