// One attempt at a delivery, within the target's limits. Many jobs may share a target, and they share its limits too.
import {Failure, reasonOf} from '../base/failure.js';
import {Limiter} from '../base/limiter.js';
import {withTimeLimit} from '../base/timers.js';
import {formatTime} from '../base/units.js';
import {sleep} from '../base/wake.js';
import {Refusal} from './refusal.js';
import type {Notification, Limits, Recipient} from './target.js';

const attemptTime = 30_000;
const timedOut = () => new Failure(`no answer in ${formatTime(attemptTime)}`);

const limiters = new Map<string, Limiter>();

/** By recipient id. Once `gone` is set, every later attempt returns it and sends nothing. */
const states = new Map<string, {pausedUntil: number; gone?: Refusal}>();

/** Returns the refusal, or undefined if the notification was accepted. Rejects only when the signal aborts. */
export async function attemptDelivery(
	recipient: Recipient,
	{concurrency = {group: recipient.id, max: 4}, minRetryWait = 0}: Limits,
	notification: Notification,
	signal: AbortSignal,
): Promise<Refusal | undefined> {
	const limiter = limiters.get(concurrency.group) ?? new Limiter(concurrency.max);
	const state = states.get(recipient.id) ?? {pausedUntil: 0};
	limiters.set(concurrency.group, limiter);
	states.set(recipient.id, state);
	const pause = (milliseconds = 0) => (state.pausedUntil = Math.max(state.pausedUntil, Date.now() + milliseconds));

	return limiter.run(signal, async () => {
		while (Date.now() < state.pausedUntil) await sleep(state.pausedUntil - Date.now(), signal);
		if (state.gone) return state.gone;
		try {
			const limit = {signal, milliseconds: attemptTime, timedOut};
			const receipt = await withTimeLimit(limit, limited => recipient.send(notification, limited));
			pause(receipt.pause);
			return undefined;
		} catch (error) {
			signal.throwIfAborted();
			const refusal = error instanceof Refusal ? error : new Refusal(reasonOf(error), 'temporary');
			if (refusal.kind === 'gone') state.gone = refusal;
			if (refusal.kind === 'temporary') pause(Math.max(minRetryWait, refusal.retryAfter ?? 0));
			return refusal;
		}
	});
}
