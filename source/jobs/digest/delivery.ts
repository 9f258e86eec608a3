// Sends the sections in the spool to each reporter's recipients. A section is removed once all of them have accepted
// it.
import {Queue} from '../../base/limiter.js';
import {sleep} from '../../base/wake.js';
import {sendWithRetries} from '../../notify/retry.js';
import type {Recipient} from '../../notify/target.js';
import {attemptDelivery} from '../../notify/throttle.js';
import {inBatches, digestMessage, type Reporter} from './reporter.js';
import {inReadingOrder} from './section.js';
import type {Spool, Spooled} from './spool.js';

export type DeliveryOptions = {
	spool: Spool;
	reporters: readonly Reporter[];
	jobCount: number;
	warn: (message: string) => Promise<void>;
};

type Route = {reporter: Reporter; recipient: Recipient};

const lockRetryDelay = 500;
// After this long, the digest is left for the next run.
const retryTime = 8000;

/** Returns true if every section was delivered. Undelivered sections stay in the spool. */
export async function deliverSpool(options: DeliveryOptions, signal: AbortSignal): Promise<boolean> {
	const {spool, reporters, warn} = options;
	const routes = reporters.flatMap(
		reporter => reporter.target?.recipients.map(recipient => ({reporter, recipient})) ?? [],
	);
	const idOf = ({reporter, recipient}: Route) => `${reporter.name} ${recipient.id}`;
	const areAllConfigured = reporters.every(({target}) => target);
	const isDone = ({deliveredTo}: Spooled) =>
		areAllConfigured && routes.every(route => deliveredTo.includes(idOf(route)));
	let isComplete = true;
	// Writes are queued, since two recipients may finish the same section at once.
	const writes = new Queue();
	const save = (items: Spooled[]) =>
		writes.add(async () => {
			for (const item of items) await spool.update(item, isDone(item));
		});

	async function deliverAll(items: Spooled[], route: Route): Promise<void> {
		const waiting = items.filter(({deliveredTo}) => !deliveredTo.includes(idOf(route)));
		const batches = inBatches(waiting, route.reporter);
		for (let batch; (batch = batches.shift());) {
			const outcome = await deliverBatch(batch, route, options, signal);
			if (outcome === 'too long') {
				const half = Math.ceil(batch.length / 2);
				batches.unshift(batch.slice(0, half), batch.slice(half));
				continue;
			}

			isComplete &&= outcome === 'delivered';
			if (outcome === 'waiting') return;
			for (const item of batch) item.deliveredTo.push(idOf(route));
			await save(batch);
		}
	}

	const wasFree = await spool.whileLocked(async () => {
		const items = inReadingOrder(await spool.list(warn));
		await save(items.filter(item => isDone(item)));
		await Promise.all(routes.map(route => deliverAll(items, route)));
	});
	// Another run holds the lock. It may have listed the spool before our sections were added, so we try again.
	if (!wasFree) await sleep(lockRetryDelay, signal);
	return wasFree ? isComplete : deliverSpool(options, signal);
}

async function deliverBatch(
	batch: Spooled[],
	{reporter, recipient}: Route,
	{jobCount, warn}: DeliveryOptions,
	signal: AbortSignal,
): Promise<'delivered' | 'waiting' | 'too long' | 'given up'> {
	const {limits} = reporter.target!;
	const sections = batch.map(({section}) => section);
	const time = sections.reduce((latest, section) => Math.max(latest, section.time), 0);
	const giveUpAt = Date.now() + retryTime;
	// Shortening a message of several jobs would drop the later ones, so the caller splits it instead.
	const canSplit = batch.length > 1;
	const first = {digest: digestMessage(sections, reporter, jobCount), time};
	const refusal = await sendWithRetries(first, {
		attempt: notification => attemptDelivery(recipient, limits, notification, signal),
		maxLength: canSplit ? undefined : limits.maxLength,
		onShortened: () => warn(`${recipient.name} refused the digest of ${sections[0].name}, and accepted it shortened.`),
		async waitToRetry({kind}, wait) {
			if (kind !== 'temporary' || Date.now() + wait >= giveUpAt) return false;
			await sleep(wait, signal);
			return true;
		},
	});
	if (!refusal) return 'delivered';
	const isTooLong = refusal.kind === 'message';
	if (isTooLong && canSplit) return 'too long';
	const consequence = isTooLong ? 'Gave it up.' : 'It is kept, and goes with the next one.';
	await warn(`cannot send the digest to ${recipient.name}: ${refusal.message}. ${consequence}`);
	return isTooLong ? 'given up' : 'waiting';
}
