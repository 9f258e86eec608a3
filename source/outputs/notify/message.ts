import {escapeLine, shorten} from '../../terminal/escape.js';
import {plural} from '../../terminal/units.js';
import {textOf} from '../../terminal/width.js';
import type {Report} from '../../watcher/events.js';
import {bisect} from '../../work/bisect.js';
import {eventBytes} from '../json.js';
import {summaryLines} from '../summary.js';
import type {Letter} from './target.js';

/** A report for people. Each line is safe to print, and tells `count` changes. `maxLength` lowers a service's limit. */
export type Message = {title: string; lines: Array<{text: string; count: number}>; maxLength?: number};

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
	const length = Math.min(
		letter.maxLength ?? serviceLimit,
		messageOf(letter).lines.reduce((sum, {text}) => sum + text.length + 1, 0),
	);
	return length > minLength ? {...letter, maxLength: Math.max(minLength, length >> 2)} : undefined;
}

/** The title holds no watched text, so it is safe in a header. */
function messageFor(report: Report, name: string): Message {
	const title = (news: string) => `jsonwatch: ${escapeLine(shorten(name, 100))}: ${news}`;
	const oneLine = (text: string) => [
		{text: escapeLine(shorten(text.replaceAll(/\s*\n\s*/g, ' | '), longestLine)), count: 1},
	];
	if (report.type === 'error') return {title: title('failing'), lines: oneLine(report.message)};
	if (report.type !== 'change') return {title: title('recovered'), lines: oneLine('It works again.')};
	const lines = summaryLines(report).map(({spans, count}) => ({text: textOf(spans), count}));
	return {title: title(report.text === undefined ? plural(report.count, 'change') : 'changed'), lines};
}

/**
 * As many lines as keep the text within the limit once the service's escaping is done, and then how many were left
 * out. `render` does that escaping, and `measure` counts as the service does.
 */
export function fitMessage(
	{lines, maxLength = Infinity}: Message,
	serviceLimit: number,
	render: (body: string) => string,
	measure = (text: string) => text.length,
): string {
	const limit = Math.min(serviceLimit, maxLength);
	for (let longest = longestLine; ; longest >>= 1) {
		const withLines = (kept: number) => {
			const left = lines.slice(kept).reduce((sum, {count}) => sum + count, 0);
			const note = left > 0 ? [`… and ${plural(left, 'more change')} left out`] : [];
			return render(
				[...lines.slice(0, kept).map(({text}) => shorten(text, longest)), ...note].join('\n') || '(nothing to show)',
			);
		};

		if (measure(withLines(lines.length)) <= limit) return withLines(lines.length);
		const kept = bisect(lines.length, index => measure(withLines(index + 1)) > limit);
		if (kept > 0 || longest < 16) return withLines(kept);
	}
}
