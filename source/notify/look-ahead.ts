import type {Report} from '../watch/events.js';
import type {Outbox} from './outbox.js';

/** An outbox that may also show the reports behind its oldest one, which has the index 0. */
export type PeekableOutbox = Outbox & {peek?: (index: number) => Promise<Report | undefined>};

/**
 * Adds `peek` to an outbox, by taking reports out of `reader` early and keeping them here. A durable outbox must keep
 * its position until a report is done, so its `reader` is a second outbox that starts at the same place.
 */
export function withLookAhead(outbox: Outbox, reader = outbox): PeekableOutbox {
	const taken: Report[] = [];

	async function peek(index: number): Promise<Report | undefined> {
		for (let next; taken.length <= index && (next = await reader.next()); next.done()) taken.push(next.report);
		return taken.at(index);
	}

	return {
		isDurable: outbox.isDurable,
		add: report => outbox.add(report),
		peek,
		async next() {
			const report = await peek(0);
			if (!report) return undefined;
			const stored = reader === outbox ? undefined : await outbox.next();
			const done = () => {
				taken.shift();
				if (stored?.report.time === report.time) stored.done();
			};

			return {report, done};
		},
	};
}
