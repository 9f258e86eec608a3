// Turns a notification into text for people or a payload for programs, and fits text to a service's length limit.
import {bisect} from '../base/bisect.js';
import {escapeLine, shorten} from '../base/terminal/escape.js';
import {textOf} from '../base/terminal/width.js';
import {plural} from '../base/units.js';
import {eventBytes} from '../print/json.js';
import {drawDiff} from '../print/line-diff.js';
import {fullList, summaryLines} from '../print/summary.js';
import {remarkLines, type Report} from '../watch/events.js';
import type {Notification, Message, WatchLabel} from './target.js';

export type {Message};

const maxLineLength = 1000;

// If a target refuses even so short a text, its length is not the reason.
const minLength = 200;

/** What a program or a plain webhook gets: the `jsonl` event, or the text of a digest. */
export function payloadOf(notification: Notification): Buffer {
	if ('report' in notification) return eventBytes(notification.report, notification.watch.job?.name);
	return Buffer.from(notification.digest.lines.map(({text}) => `${text}\n`).join(''));
}

/** Mail has room, so where the summary counts changes in place of naming them, each follows it. */
export function mailMessageOf(notification: Notification): Message {
	const message = messageOf(notification);
	if (!('report' in notification)) return message;
	const list = fullList(notification.report).map(text => ({text, count: 0}));
	return {...message, lines: [...message.lines, ...list]};
}

export function messageOf(notification: Notification): Message {
	const {maxLength} = notification;
	const message = 'report' in notification ? messageFor(notification.report, notification.watch) : notification.digest;
	return maxLength ? {...message, html: undefined, maxLength} : message;
}

/** The notification at a quarter of the length at which it was sent, or undefined if it is short already. */
export function shortenNotification(notification: Notification, serviceLimit: number): Notification | undefined {
	const length = Math.min(
		notification.maxLength ?? serviceLimit,
		messageOf(notification).lines.reduce((sum, {text}) => sum + text.length + 1, 0),
	);
	return length > minLength ? {...notification, maxLength: Math.max(minLength, Math.floor(length / 4))} : undefined;
}

/** The title holds no watched text, so it is safe in a header. */
function messageFor(report: Report, {name, job}: WatchLabel): Message {
	// Remarks come first, since a message that is too long loses its end.
	const about = [
		...remarkLines(report),
		job?.address === name ? undefined : job?.address,
		...(job?.note?.trimEnd().split('\n') ?? []),
	];
	const head = about.flatMap(text => (text === undefined ? [] : {text: escapeLine(shorten(text, 300)), count: 0}));
	const message = (news: string, lines: Message['lines']) => ({
		title: `jsonwatch: ${escapeLine(shorten(name, 100))}: ${news}`,
		lines: head.length > 0 ? [...head, {text: '', count: 0}, ...lines] : lines,
	});
	const oneLine = (text: string) => [
		{text: escapeLine(shorten(text.replaceAll(/\s*\n\s*/g, ' | '), maxLineLength)), count: 1},
	];
	if (report.type === 'error') return message('failing', oneLine(report.message));
	if (report.type !== 'change') return message('recovered', oneLine('It works again.'));
	const lines = report.diff ? drawDiff(report.diff) : summaryLines(report);
	return message(
		report.text === undefined ? plural(report.count, 'change') : 'changed',
		lines.map(({spans, count}) => ({text: textOf(spans), count})),
	);
}

/**
 * Keeps as many lines as fit the limit, and adds a line that counts the changes left out. If not even one fits, lines
 * are cut shorter. `render` adds the service's escaping and markup, and `measure` counts as the service does.
 */
export function fitMessage(
	{lines, maxLength = Infinity}: Message,
	serviceLimit: number,
	render: (body: string) => string,
	measure = (text: string) => text.length,
): string {
	const limit = Math.min(serviceLimit, maxLength);
	for (let longest = maxLineLength; ; longest >>= 1) {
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
