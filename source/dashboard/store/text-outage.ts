// A command that gives text is shown whatever its exit status, as under watch(1). But if it fails and a short message
// takes the place of all its output, nothing was removed. The log then tells of a failure, and afterwards of what differs
// from the last good output.
import {interleave} from '../../base/slices.js';
import {changesOf} from '../../diff/change.js';
import type {Differ} from '../../diff/differ.js';
import type {Pair} from '../../diff/step.js';
import type {Document} from '../../document/document.js';
import {causeOf, type ChangeReport, type Report} from '../../watch/events.js';

const maxMessageLines = 5;

const linesOf = (text: Document) =>
	text.root === 0 ? text.children(0).flatMap(line => text.text(line).trim() || []) : [];

/** What to log in place of a change: the start or end of an outage, and a change between `texts`. */
type Retold = {outage?: Report; change?: ChangeReport; texts: Pair};

export class TextOutage {
	/** It needs no `hold`, since the memory of a text is never reused. */
	#lastGood: Document | undefined;
	#cause: string | undefined;

	/** `failure` is the new version's, and `wasFailing` is of the one before. */
	async retell(
		change: ChangeReport,
		texts: Pair,
		{failure, wasFailing}: {failure?: string; wasFailing: boolean},
		differ: Differ,
	): Promise<Retold> {
		const {time} = change;
		const good = this.#lastGood ?? (wasFailing ? undefined : texts.before);
		const isShort = failure !== undefined && good && texts.after.size(0) <= maxMessageLines + 1;
		const [lines, earlier] = isShort ? [linesOf(texts.after), linesOf(good)] : [[], []];
		if (earlier.length > 0 && !lines.some(line => earlier.includes(line))) {
			const message = [failure, lines.join('\n')].filter(Boolean).join(': ');
			const [cause, lastCause] = [causeOf(message), this.#cause];
			this.#cause = cause;
			this.#lastGood ??= texts.before;
			return cause === lastCause
				? {texts}
				: {outage: {type: 'error', time, message, cause, startsOutage: !lastCause}, texts};
		}

		if (!this.#lastGood) return {change, texts};
		const comparison = await interleave(differ.compare(this.#lastGood, texts.after, true));
		this.#lastGood = this.#cause = undefined;
		return {
			outage: {type: 'recovered', time},
			change: {type: 'change', time, count: comparison.count, changes: options => changesOf(comparison, options)},
			texts: comparison,
		};
	}
}
