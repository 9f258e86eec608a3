// The WebAssembly build of jq has a fake environment, and fails on or misprints the time zone in a time format.
// A filter that uses either is prefixed with jq definitions that supply the real values.

/** A filter and its input, ready for jq. */
export type JqProgram = {filter: string; input: string};

const needsPrelude = /\b(env|ENV|strftime|strflocaltime)\b/;

// The first input holds the environment and the zone's names, and the second is the document.
const prelude = String.raw`
	. as {env: $ENV, zones: $__zones} |
	def env: $ENV;
	def __fill($codes): gsub("%(?<code>.)"; $codes[.code] // "%" + .code);
	def __offset: (localtime | mktime) - floor;
	def __builtin_strftime($format): strftime($format);
	def strftime($format): __builtin_strftime($format | __fill({Z: "UTC"}));
	def strflocaltime($format):
		(if type == "number" then . else mktime | . - (. - __offset | __offset) end) as $time |
		($time | __offset) as $offset |
		((if $offset < 0 then "-" else "+" end) + ($offset | fabs | __builtin_strftime("%H%M"))) as $digits |
		$time + $offset |
		__builtin_strftime($format | __fill({z: $digits, Z: ($__zones["\($offset)"] // $digits), s: "\($time | floor)"}));
	input |
`.replaceAll(/\s*\n\s*/g, ' ');

/** The local zone's abbreviations, such as CET and CEST, by their offset in seconds. */
function zoneNames(): Record<string, string> {
	const names: Record<string, string> = {};
	for (const month of [0, 6]) {
		const date = new Date(new Date().getFullYear(), month);
		// A locale knows only the abbreviations that are used where it is spoken.
		for (const locale of ['en-US', 'en-GB', 'en-AU', 'en-IN', 'en-ZA', 'ja-JP']) {
			const parts = new Intl.DateTimeFormat(locale, {timeZoneName: 'short'}).formatToParts(date);
			const name = parts.find(({type}) => type === 'timeZoneName')?.value ?? '';
			if (/^[A-Z]+$/.test(name)) names[String(-60 * date.getTimezoneOffset() || 0)] ??= name;
		}
	}

	return names;
}

let zones: Record<string, string> | undefined;

export function withPrelude({filter, input}: JqProgram): JqProgram {
	if (!needsPrelude.test(filter)) return {filter, input};
	if (filter.includes('strflocaltime')) zones ??= zoneNames();
	return {filter: prelude + filter, input: `${JSON.stringify({env: process.env, zones})}\n${input}`};
}
