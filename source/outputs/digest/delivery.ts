// Takes what waits in the spool to the reporters.
import {sleep} from '../../work/wake.js';
import {shortenLetter} from '../notify/message.js';
import type {Letter, Recipient} from '../notify/target.js';
import {attemptDelivery} from '../notify/throttle.js';
import {inBatches, messageFor, type Reporter} from './reporter.js';
import {inReadingOrder} from './section.js';
import type {Spool, Spooled} from './spool.js';

export type DeliveryOptions = {
	spool: Spool;
	reporters: readonly Reporter[];
	jobCount: number;
	warn: (message: string) => Promise<void>;
};

const firstWait = 500;
// After this long, the digest is left for the next run.
const retryTime = 8000;

/** Gives whether all was delivered. What was not stays in the spool. */
export async function deliverSpool(options: DeliveryOptions, signal: AbortSignal): Promise<boolean> {
	const {spool, reporters, warn} = options;
	const routes = reporters.flatMap(
		reporter => reporter.target?.recipients.map(recipient => ({reporter, recipient})) ?? [],
	);
	const idOf = ({reporter, recipient}: (typeof routes)[number]) => `${reporter.name} ${recipient.id}`;
	const canFinish = reporters.every(({target}) => target);
	const isDone = ({deliveredTo}: Spooled) => canFinish && routes.every(route => deliveredTo.includes(idOf(route)));
	let isComplete = true;
	// Two writes of one file must not cross.
	let writing = Promise.resolve();
	const save = (items: Spooled[]) =>
		(writing = writing.then(async () => {
			for (const item of items) await spool.update(item, isDone(item));
		}));

	async function deliverAll(items: Spooled[], route: (typeof routes)[number]): Promise<void> {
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
	// The run that has the spool may have read it before our sections came.
	if (!wasFree) await sleep(firstWait, signal);
	return wasFree ? isComplete : deliverSpool(options, signal);
}

async function deliverBatch(
	batch: Spooled[],
	{reporter, recipient}: {reporter: Reporter; recipient: Recipient},
	{jobCount, warn}: DeliveryOptions,
	signal: AbortSignal,
): Promise<'delivered' | 'waiting' | 'too long' | 'given up'> {
	const {limits} = reporter.target!;
	const sections = batch.map(({section}) => section);
	const time = sections.reduce((latest, section) => Math.max(latest, section.time), 0);
	let letter: Letter = {digest: messageFor(sections, reporter, jobCount), time};
	const giveUpAt = Date.now() + retryTime;
	for (let failures = 0; ;) {
		const refusal = await attemptDelivery(recipient, limits, letter, signal);
		if (!refusal) {
			if (letter.maxLength)
				await warn(`${recipient.name} refused the digest of ${sections[0].name}, and accepted it shortened.`);
			return 'delivered';
		}

		const isTooLong = refusal.kind === 'message';
		// Shortening a message of several jobs would drop the later ones, so the caller splits it.
		if (isTooLong && batch.length > 1) return 'too long';
		const shorter: Letter | undefined =
			isTooLong && limits.maxLength ? shortenLetter(letter, limits.maxLength) : undefined;
		const wait = Math.max(firstWait * 2 ** failures, refusal.retryAfter ?? 0);
		if (shorter) {
			letter = shorter;
		} else if (refusal.kind === 'temporary' && Date.now() + wait < giveUpAt) {
			failures++;
			await sleep(wait, signal);
		} else {
			const outlook = isTooLong ? 'Gave it up.' : 'It is kept, and goes with the next one.';
			await warn(`cannot send the digest to ${recipient.name}: ${refusal.message}. ${outlook}`);
			return isTooLong ? 'given up' : 'waiting';
		}
	}
}
