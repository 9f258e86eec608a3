// The loop that sends one message, for notifications and digests alike. It shortens a message that is refused as too
// long, and doubles the wait after every other refusal.
import {shortenNotification} from './message.js';
import type {Refusal} from './refusal.js';
import type {Notification} from './target.js';

const firstWait = 500;
const maxWait = 300_000;

export type RetryOptions = {
	attempt: (notification: Notification) => Promise<Refusal | undefined>;
	/** The service's limit. Without it, the message is never shortened. */
	maxLength: number | undefined;
	/** Called when the message was accepted only in a shorter form. */
	onShortened: () => Promise<void>;
	/** Resolves to true when it is time for the next attempt, or to false to give up. `wait` is in milliseconds. */
	waitToRetry: (refusal: Refusal, wait: number, failures: number) => Promise<boolean>;
};

/** Returns the last refusal, or undefined if the notification was accepted. */
export async function sendWithRetries(
	notification: Notification,
	{attempt, maxLength, onShortened, waitToRetry}: RetryOptions,
): Promise<Refusal | undefined> {
	for (let failures = 0, refusal; (refusal = await attempt(notification));) {
		const shorter = refusal.kind === 'message' && maxLength && shortenNotification(notification, maxLength);
		const wait = Math.max(Math.min(firstWait * 2 ** failures, maxWait), refusal.retryAfter ?? 0);
		if (shorter) notification = shorter;
		else if (!(await waitToRetry(refusal, wait, ++failures))) return refusal;
	}

	if (notification.maxLength) await onShortened();
	return undefined;
}
