// The jq definitions that are put in front of a filter. Each is added only if the filter may use it.
import {quantitySpellings, scaleUnits, timeUnits} from '../../fields/vocabulary.js';
import {conditionPrelude, type ConditionMode} from './condition-prelude.js';

const respellings = quantitySpellings
	.map(
		([pattern, replacement]) =>
			`sub(${JSON.stringify(pattern)}; "${replacement.replaceAll(/\$<(\w+)>/g, '\\(.$1 // "")')}")`,
	)
	.join(' | ');

// The digits are scaled as a whole number, since 1.1 * 1e9 is not exact in floating point.
const quantity = String.raw`
	def quantity:
		def scaled($factor): (.fraction // "") as $fraction | (.whole + $fraction | gsub(","; "") | tonumber) |
			pow(10; $fraction | length) as $scale |
			if $factor < 1 then . / ($scale * (1 / $factor | round)) else . * $factor / $scale end;
		"(?=\\.?\\d)(?<whole>\\d{1,3}(?:,\\d{3})+|\\d*)(?:\\.(?<fraction>\\d+))? ?(?<unit>[%\\p{L}]*)" as $part |
		${JSON.stringify(scaleUnits)} as $scales | ${JSON.stringify(timeUnits)} as $times |
		if type == "number" then . else
			(strings | trim |
				if test("^[-+]?[\\d.]+[eE][-+]?\\d+$") then tonumber? else
					(if startswith("-") then -1 else 1 end) as $sign | sub("^[-+]?[$€£¥]?"; "") | ${respellings} |
					select(gsub($part + " ?"; "") == "") | [capture($part; "g")] |
					if length == 1 and $scales[.[0].unit] then .[0] | scaled($scales[.unit])
					else select(length > 0 and all($times[.unit])) | map(scaled($times[.unit])) | add end | . * $sign
				end
			) // error("quantity cannot read \(tojson | if length > 60 then .[:60] + "…" end)")
		end;
`;

// The WebAssembly build of jq has a fake environment, and fails on or misprints the time zone in a time format. The
// first input holds the real environment and the zone's names, and the second is the document.
const environment = String.raw`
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
`;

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

/**
 * `prelude` is one line, so that the filter's own line numbers stay. It starts with a space, which keeps `-.a` from
 * looking like an option. `firstInput` goes before the document.
 */
export function preludeFor(filter: string, condition?: ConditionMode): {prelude: string; firstInput: string} {
	const needsEnvironment = /\b(env|ENV|strftime|strflocaltime)\b/.test(filter);
	if (filter.includes('strflocaltime')) zones ??= zoneNames();
	const parts = [
		/(?<![.$\w])quantity\b/.test(filter) && quantity,
		needsEnvironment && environment,
		condition && conditionPrelude(filter, condition),
	];
	return {
		prelude: ` ${parts.filter(Boolean).join('')} `.replaceAll(/\s+/g, ' '),
		firstInput: needsEnvironment ? `${JSON.stringify({env: process.env, zones})}\n` : '',
	};
}
