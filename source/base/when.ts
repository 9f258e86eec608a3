// A moment as people give it: a time ago, a time of day, or a date and time.
import {Failure} from './failure.js';
import {quote} from './terminal/escape.js';
import {unitLengths} from './units.js';

/** The times of the first and the last thing that is known. */
export type TimeSpan = {from: number; to: number};

/** `time` finds it in a history. It counts up to `precision` milliseconds later too, as `14:03:07` does `14:03:07.4`. */
export type When = {time: (history: TimeSpan, notBefore?: number) => number; precision: number};

const clock = String.raw`(\d\d?):(\d\d)(?::(\d\d)(\.\d+)?)?`;
const dateAndTime = new RegExp(String.raw`^(\d{4}-\d\d-\d\d)(?:[T ]${clock} ?(Z|[-+]\d\d:?\d\d|[-+]\d\d)?)?$`, 'i');

/** The latest such time in the history. If there is none, the nearest to it. */
function findTimeOfDay(parts: number[], {from, to}: TimeSpan, notBefore?: number): number {
	const onDay = (time: number, daysLater: number) => {
		const date = new Date(time);
		date.setDate(date.getDate() + daysLater);
		return date.setHours(parts[0], parts[1], parts[2], parts[3]);
	};

	const daysBack = onDay(to, 0) <= to ? 0 : -1;
	const [latest, next] = [onDay(to, daysBack), onDay(to, daysBack + 1)];
	return latest < (notBefore ?? -Infinity) || from - latest > next - to ? next : latest;
}

export function parseWhen(given: string, now = Date.now()): When {
	const text = given.trim();
	const amounts = /^(?:\d+(?:\.\d+)?[smhd] ?)+(?:ago)?$/.test(text) ? [...text.matchAll(/([\d.]+)([smhd])/g)] : [];
	const ago = amounts.reduce((sum, [, count, unit]) => sum + Number(count) * unitLengths[unit], 0);
	if (amounts.length > 0) return {time: () => now - ago, precision: 0};

	const [, day, hours = '0', minutes = '00', seconds = '00', fraction = '', zone = ''] = (dateAndTime.exec(text) ??
		new RegExp(`^()${clock}$`).exec(text) ??
		[]) as Array<string | undefined>;
	const offset = /^[-+]/.test(zone)
		? `${zone.slice(0, 3)}:${zone.length > 3 ? zone.slice(-2) : '00'}`
		: zone.toUpperCase();
	const time = Date.parse(`${day || '2000-01-01'}T${hours.padStart(2, '0')}:${minutes}:${seconds}${fraction}${offset}`);
	// JavaScript takes 30 February for a day in March.
	if (day === undefined || Number.isNaN(time) || (day && !new Date(day).toISOString().startsWith(day)))
		throw new Failure(`expected a time such as 5m, 14:03 or 2026-01-19T14:03, but got ${quote(given)}`);
	const parts = [Number(hours), Number(minutes), Number(seconds), Number(fraction) * 1000];
	return {
		time: (history, notBefore) => (day ? time : findTimeOfDay(parts, history, notBefore)),
		precision: fraction ? 0 : 999,
	};
}

/** The last millisecond that it stands for. */
export const endOf = (when: When, history: TimeSpan, notBefore?: number) =>
	when.time(history, notBefore) + when.precision;
