// Fits a painted row to a terminal that lacks UTF-8 or 256 colours. Every character keeps its column:
//
//     ─ café ── ▁▃█ ─     becomes     - caf? -- _:# -
import {splitAtColorCodes} from '../../base/terminal/ansi.js';
import {applyColorCode} from '../../base/terminal/emulator/colors.js';
import {replaceCharacters} from '../../base/terminal/width.js';

/** With 0 colours, a terminal still has bold, underline and reverse. */
export type Abilities = {isUtf8: boolean; colors: 0 | 16 | 256};

/**
 * Only a terminal that is known to have less gets less. Containers often have no locale, and most terminals that call
 * themselves `xterm` or `screen` have 256 colours.
 */
export function abilitiesOf({LC_ALL, LC_CTYPE, LANG, TERM = ''}: NodeJS.ProcessEnv): Abilities {
	const locale = [LC_ALL, LC_CTYPE, LANG].find(Boolean);
	const isUtf8 = locale === undefined || /utf-?8/i.test(locale);
	if (/^vt\d+(-|$)|-(m|mono)$/.test(TERM)) return {isUtf8, colors: 0};
	return {isUtf8, colors: /^(linux|ansi|cons25)$|-(8|16)color$/.test(TERM) ? 16 : 256};
}

export function adaptRow(row: string, {isUtf8, colors}: Abilities): string {
	if (isUtf8 && colors === 256) return row;
	let active = '';
	const parts = splitAtColorCodes(row).map((part, index) => {
		if (index % 2 === 0) return isUtf8 ? part : replaceCharacters(part, asciiFor);
		if (colors === 256) return `\u001B[${part}m`;
		active = applyColorCode(active, part);
		return `\u001B[${[0, ...reduceColors(active, colors)].join(';')}m`;
	});
	return parts.join('');
}

/** Each character of the first text is drawn as the one at the same place in the second. */
const lookalikes = [
	['─━═│┃║▏┤├', '--=||||||'],
	['▁▂▃▄▅▆▇█', '_.:=+*%#'],
	['↑↓←→↕↵▲▼▸▾›', '^v<>|$^v>v>'],
	['…·×◆●○✓✗−–—µ‘’“”\u00A0', `~.x@*o+x---u''"" `],
	['⠋⠙⠹⠸⠼⠴⠦⠧⠇⠏', '||//--\\\\||'],
];

const asciiOf = new Map(lookalikes.flatMap(([from, to]) => [...from].map((glyph, index) => [glyph, to[index]])));

function asciiFor(character: string, width: number): string {
	const isBoxCorner = /^[\u2500-\u257F]$/.test(character);
	return (asciiOf.get(character) ?? (isBoxCorner ? '+' : '?')).repeat(width);
}

// The codes of the eight basic colours count up from black. Those of a background are 10 higher.
const [black, green, yellow, cyan, white, grey, brightWhite] = [30, 32, 33, 36, 37, 90, 97];
const lightBackgrounds = [green, yellow, cyan, white];
const toBackground = 10;
const toBright = 60;
const [bold, underline, reverse] = [1, 4, 7];

/** `active` is as `applyColorCode` gives it: attributes, and at most one colour each for the text and behind it. */
function reduceColors(active: string, colors: 0 | 16): number[] {
	const codes = (active.match(/[34]8;5;\d+|[34]8;2(;\d+){3}|[\d:]+/g) ?? []).map(code => basicCodeOf(code));
	const attributes = codes.filter(code => code < black);
	const isBackground = (code: number) => code >= black && (code - black) % toBright >= toBackground;
	const background = codes.find(isBackground);
	if (colors === 0) {
		const kept = attributes.filter(code => [bold, underline, reverse].includes(code));
		return background === undefined ? kept : [...kept, reverse];
	}

	if (background === undefined || !/(^|;)48[;:]/.test(active)) return codes;
	// The shades that kept the text readable are gone, so it is black or white. Bold would turn black into grey.
	return lightBackgrounds.includes(background - toBackground)
		? [...attributes.filter(code => code !== bold), black, background]
		: [...attributes, brightWhite, background];
}

function basicCodeOf(parameter: string): number {
	const [code, kind, ...rest] = parameter.split(/[;:]/).map(Number);
	if (code !== 38 && code !== 48) return code;
	const isIndexed = kind === 5;
	const offset = code === 48 ? toBackground : 0;
	if (isIndexed && rest[0] < 16) return (rest[0] < 8 ? black : grey) + (rest[0] % 8) + offset;
	const color = nearestHue(isIndexed ? channelsOf(rest[0]) : rest.slice(-3));
	// The Linux console has no bright backgrounds.
	return offset > 0 ? (color % toBright) + offset : color;
}

/** Red, green and blue of one of the 256 colours: a cube of six levels from 16 on, and greys from 232 on. */
function channelsOf(index: number): number[] {
	const levels = [0, 95, 135, 175, 215, 255];
	return [36, 6, 1].map(step => (index >= 232 ? 8 + (index - 232) * 10 : levels[Math.floor((index - 16) / step) % 6]));
}

/** By hue and not by distance, so that amber stays apart from red, and a pale colour does not turn white. */
function nearestHue(channels: number[]): number {
	const [low, high] = [Math.min(...channels), Math.max(...channels)];
	if (high - low < 32) return [black, grey, white, brightWhite][Math.min(3, high >> 6)];
	const isLit = (channel: number) => channel - low > (high - low) * 0.4;
	return channels.reduce((code, channel, bit) => code + (isLit(channel) ? 2 ** bit : 0), black);
}
