// The ical2text filter: one line for each event, such as `2026-05-04 10:00 -- 2026-05-04 11:00: Review`.
import ICAL from 'ical.js';
import {Failure, reasonOf} from '../../../base/failure.js';

/**
 * The time as the calendar writes it, in the event's own zone. No `Date` is made, so the machine's zone has no effect.
 */
function timeOf(event: ICAL.Component, name: string): string | undefined {
	const written: unknown = event.getFirstProperty(name)?.jCal[3];
	const [, day, time = '00:00'] = /^(\d{4}-\d\d-\d\d)(?:T(\d\d:\d\d))?/.exec(String(written)) ?? [];
	return day && `${day} ${time}`;
}

function describe(event: ICAL.Component): string {
	const start = timeOf(event, 'dtstart') ?? 'unknown start date';
	const end = timeOf(event, 'dtend') ?? start;
	return `${start === end ? start : `${start} -- ${end}`}: ${String(event.getFirstPropertyValue('summary') ?? '')}`;
}

export function icalToText(text: string): string {
	if (!/^\s*BEGIN:VCALENDAR/i.test(text)) throw new Failure('not a calendar: it does not start with BEGIN:VCALENDAR');
	try {
		const parsed = ICAL.parse(text.trim()) as unknown[];
		const calendars = (typeof parsed[0] === 'string' ? [parsed] : parsed) as unknown[][];
		return calendars
			.flatMap(calendar => new ICAL.Component(calendar).getAllSubcomponents('vevent').map(describe))
			.join('\n');
	} catch (error) {
		throw new Failure(`not a calendar: ${reasonOf(error)}`);
	}
}
