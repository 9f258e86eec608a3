// A command that gives text is shown whatever its exit status, as under watch(1). But if it fails and a short message
// takes the place of all its output, nothing was removed. The log then tells of a failure, and afterwards of what differs
// from the last good output.
import {interleave} from '../../base/slices.js';
import {changesOf} from '../../diff/change.js';
import type {Differ} from '../../diff/differ.js';
import type {Pair} from '../../diff/step.js';
import type {Document} from '../../document/document.js';
import {hold} from '../../document/memory.js';
import {causeOf, type Report, type WatchEvent} from '../../watch/events.js';

const maxMessageLines = 5;

const linesOf = (text: Document) =>
	text.root === 0 ? text.children(0).flatMap(line => text.text(line).trim() || []) : [];

export class TextOutage {
	#lastGood: {document: Document; release: () => void} | undefined;
	#cause: string | undefined;

	/** What to log in place of this change. `wasFailing` is of the poll before. */
	async reportsFor(
		event: WatchEvent & {type: 'change'},
		wasFailing: boolean,
		differ: Differ,
	): Promise<{reports: Report[]; texts: Pair}> {
		const {time, poll, comparison: texts} = event;
		const good = this.#lastGood?.document ?? (wasFailing ? undefined : texts.before);
		const isShort = poll.isFailing && good && texts.after.size(0) <= maxMessageLines + 1;
		const [lines, earlier] = isShort ? [linesOf(texts.after), linesOf(good)] : [[], []];
		if (earlier.length > 0 && !lines.some(line => earlier.includes(line))) {
			const message = [poll.status, lines.join('\n')].filter(Boolean).join(': ');
			const [cause, lastCause] = [causeOf(message), this.#cause];
			this.#cause = cause;
			this.#lastGood ??= {document: texts.before, release: hold(texts.before)};
			return {
				reports: cause === lastCause ? [] : [{type: 'error', time, message, cause, startsOutage: !lastCause}],
				texts,
			};
		}

		if (!this.#lastGood) return {reports: [event], texts};
		const comparison = await interleave(differ.compare(this.#lastGood.document, texts.after));
		// Memory is reused only between polls, so it can still be read until this event has been handled.
		this.#lastGood.release();
		this.#lastGood = this.#cause = undefined;
		const change: Report = {
			type: 'change',
			time,
			count: comparison.count,
			changes: options => changesOf(comparison, options),
		};
		return {reports: [{type: 'recovered', time}, change], texts: comparison};
	}
}
