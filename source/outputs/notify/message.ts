import {escapeLine, shorten} from '../../terminal/escape.js';
import {plural} from '../../terminal/units.js';
import {textOf} from '../../terminal/width.js';
import type {Report} from '../../watcher/events.js';
import {bisect} from '../../work/bisect.js';
import {eventBytes} from '../json.js';
import {drawDiff} from '../line-diff.js';
import {summaryLines} from '../summary.js';
import type {Letter, Message, Sender} from './target.js';

export type {Message};

const longestLine = 1000;

// A target that refuses even so short a text does not mind its length.
const minLength = 200;

/** A letter for programs: the `jsonl` event, or the text of a digest. */
export function eventOf(letter: Letter): Buffer {
	if ('report' in letter) return eventBytes(letter.report, letter.sender.job?.name);
	return Buffer.from(letter.digest.lines.map(({text}) => `${text}\n`).join(''));
}

export function messageOf(letter: Letter): Message {
	const {maxLength} = letter;
	const message = 'report' in letter ? messageFor(letter.report, letter.sender) : letter.digest;
	return maxLength ? {...message, html: undefined, maxLength} : message;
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
function messageFor(report: Report, {name, job}: Sender): Message {
	const about = [job?.address === name ? undefined : job?.address, ...(job?.note?.trimEnd().split('\n') ?? [])];
	const head = about.flatMap(text => (text === undefined ? [] : {text: escapeLine(shorten(text, 300)), count: 0}));
	const message = (news: string, lines: Message['lines']) => ({
		title: `jsonwatch: ${escapeLine(shorten(name, 100))}: ${news}`,
		lines: head.length > 0 ? [...head, {text: '', count: 0}, ...lines] : lines,
	});
	const oneLine = (text: string) => [
		{text: escapeLine(shorten(text.replaceAll(/\s*\n\s*/g, ' | '), longestLine)), count: 1},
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
