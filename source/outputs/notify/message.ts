import {abridge} from '../../diff/abridge.js';
import {describeChange} from '../../diff/lines.js';
import {escapeLine, shorten} from '../../terminal/escape.js';
import {plural} from '../../terminal/units.js';
import {textOf} from '../../terminal/width.js';
import type {Report} from '../../watcher/events.js';
import {bisect} from '../../work/bisect.js';
import {take} from '../../work/slices.js';
import {eventBytes} from '../json.js';
import type {Letter} from './target.js';

/** A report for people. `lines` are the first of `count`, each safe to print. `maxLength` lowers a service's limit. */
export type Message = {title: string; lines: string[]; count: number; maxLength?: number};

const mostLines = 2000;
const longestLine = 1000;

// A target that refuses even so short a text does not mind its length.
const minLength = 200;

/** A letter for programs: the `jsonl` event. */
export function eventOf({report, job}: Letter): Buffer {
	return eventBytes(report, job);
}

export function messageOf({report, name, maxLength}: Letter): Message {
	return {...messageFor(report, name), maxLength};
}

/** The letter at a quarter of the length at which it was sent, or undefined if it is short already. */
export function shortenLetter(letter: Letter, serviceLimit: number): Letter | undefined {
	const length = Math.min(letter.maxLength ?? serviceLimit, messageOf(letter).lines.join('\n').length);
	return length > minLength ? {...letter, maxLength: Math.max(minLength, length >> 2)} : undefined;
}

/** The title holds no watched text, so it is safe in a header. */
function messageFor(report: Report, name: string): Message {
	const title = (news: string) => `jsonwatch: ${escapeLine(shorten(name, 100))}: ${news}`;
	const safe = (lines: string[]) => lines.slice(0, mostLines).map(line => escapeLine(shorten(line, longestLine)));
	if (report.type === 'error')
		return {
			title: title('failing'),
			lines: safe([report.message.replaceAll(/\s*\n\s*/g, ' | ')]),
			count: 1,
		};
	if (report.type !== 'change') return {title: title('recovered'), lines: ['It works again.'], count: 1};
	if (report.text !== undefined) {
		const lines = report.text.split(/\r?\n/);
		return {title: title('changed'), lines: safe(lines), count: lines.length};
	}

	const changes = take(report.changes({labels: true, limit: 1 << 21}), mostLines);
	const lines = Array.from(changes, change => textOf(describeChange(abridge(change), change.label)));
	return {title: title(plural(report.count, 'change')), lines: safe(lines), count: report.count};
}

/**
 * As many lines as keep the text within the limit once the service's escaping is done, and then how many were left
 * out. `render` does that escaping, and `measure` counts as the service does.
 */
export function fitMessage(
	{lines, count, maxLength = Infinity}: Message,
	serviceLimit: number,
	render: (body: string) => string,
	measure = (text: string) => text.length,
): string {
	const limit = Math.min(serviceLimit, maxLength);
	for (let longest = longestLine; ; longest >>= 1) {
		const withLines = (kept: number) => {
			const note = count > kept ? [`… and ${plural(count - kept, 'more change')} left out`] : [];
			return render(
				[...lines.slice(0, kept).map(line => shorten(line, longest)), ...note].join('\n') || '(nothing to show)',
			);
		};

		if (measure(withLines(lines.length)) <= limit) return withLines(lines.length);
		const kept = bisect(lines.length, index => measure(withLines(index + 1)) > limit);
		if (kept > 0 || longest < 16) return withLines(kept);
	}
}
