// Formats times, sizes and counts for people.

/** In milliseconds. Options and headers each accept their own choice of these. */
export const unitLengths: Record<string, number> = {ms: 1, s: 1000, m: 60_000, h: 3_600_000, d: 86_400_000};

const twoDigits = (number: number) => String(number).padStart(2, '0');
const rounded = (number: number) => String(Number(number.toFixed(number < 10 ? 2 : 1)));

/** `500ms`, `2s`, `5m`: a length of time, as the options take it. */
export function formatTime(milliseconds: number): string {
	const unit = ['d', 'h', 'm'].find(
		name => milliseconds >= unitLengths[name] && milliseconds % unitLengths[name] === 0,
	);
	if (unit) return `${milliseconds / unitLengths[unit]}${unit}`;
	return milliseconds > 0 && milliseconds < 1000 ? `${rounded(milliseconds)}ms` : `${rounded(milliseconds / 1000)}s`;
}

/** `12s`, `5m`, `3h`: an age, in its largest unit only. */
export function formatAge(milliseconds: number): string {
	const seconds = Math.max(0, Math.floor(milliseconds / 1000));
	if (seconds < 120) return `${seconds}s`;
	if (seconds < 7200) return `${Math.floor(seconds / 60)}m`;
	if (seconds < 172_800) return `${Math.floor(seconds / 3600)}h`;
	const days = Math.floor(seconds / 86_400);
	return days < 730 ? `${days}d` : `${Math.floor(days / 365)}y`;
}

/** In how many milliseconds `formatAge` gives another text for an age that grows. */
export function timeToNextAge(age: number): number {
	const step = age < 120_000 ? 1000 : age < 7_200_000 ? 60_000 : 3_600_000;
	return step - (Math.max(0, age) % step);
}

export function formatSize(bytes: number): string {
	const power = Math.min(3, Math.floor(Math.log2(Math.max(1, bytes)) / 10));
	return `${rounded(bytes / 1024 ** power)} ${['bytes', 'KiB', 'MiB', 'GiB'][power]}`;
}

/** `18:51:10`, by default in local time. */
export function formatClock(time: number, offset = zoneAt(time)): string {
	return formatTimestamp(time, offset).slice(11, 19);
}

/** The clock time, with the day if that is not today. */
export function formatMoment(time: number): string {
	return formatDay(time) === formatDay(Date.now()) ? formatClock(time) : `${formatDay(time)} ${formatClock(time)}`;
}

/** `2026-01-19`, in local time. */
export function formatDay(time: number): string {
	const date = new Date(time);
	return [date.getFullYear(), date.getMonth() + 1, date.getDate()].map(twoDigits).join('-');
}

/** How many minutes local time is ahead of UTC. */
export function zoneAt(time: number): number {
	return -new Date(time).getTimezoneOffset();
}

/** `2026-01-19T18:51:10+0000`, by default in local time. */
export function formatTimestamp(time: number, offset = zoneAt(time)): string {
	const clock = new Date(time + offset * 60_000).toISOString().slice(0, 19);
	const zone = twoDigits(Math.floor(Math.abs(offset) / 60)) + twoDigits(Math.abs(offset) % 60);
	return `${clock}${offset < 0 ? '-' : '+'}${zone}`;
}

/** `1,000`. toLocaleString would load the locale data, which takes longer than the rest of a frame. */
export function formatCount(count: number): string {
	return String(count).replace(/\B(?=(\d{3})+$)/g, ',');
}

/** `1 change`, `2 changes`. */
export function plural(count: number, noun: string): string {
	return `${formatCount(count)} ${noun}${count === 1 ? '' : 's'}`;
}
