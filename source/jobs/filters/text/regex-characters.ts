// Single characters and classes of a Python regular expression, in JavaScript's spelling.
import {Failure} from '../../../base/failure.js';

/** Python's flag letters that are in force. */
export type Flags = Set<string>;

const controls: Record<string, string | undefined> = {
	a: '\u0007',
	b: '\b',
	f: '\f',
	n: '\n',
	r: '\r',
	t: '\t',
	v: '\v',
};

const codePointEscape = (character: string) => `\\u{${character.codePointAt(0)!.toString(16)}}`;

function casesOf(character: string, flags: Flags): string[] {
	const cases = flags.has('i') ? [character, character.toLowerCase(), character.toUpperCase()] : [character];
	return [...new Set(cases)].filter(text => [...text].length === 1);
}

export function literal(character: string, flags: Flags): string {
	const cases = casesOf(character, flags).map(codePointEscape);
	return cases.length > 1 ? `[${cases.join('')}]` : cases[0];
}

// Unlike JavaScript's, these cover all of Unicode unless the flag `a` is set.
export function wordClass(flags: Flags): string {
	return flags.has('a') ? String.raw`\w` : String.raw`\p{L}\p{N}_`;
}

function shorthand(token: string, flags: Flags): string | undefined {
	const classes: Record<string, string | undefined> = {
		'\\w': wordClass(flags),
		'\\d': flags.has('a') ? '0-9' : String.raw`\p{Nd}`,
		'\\s': flags.has('a') ? String.raw` \t-\r` : String.raw`\p{White_Space}\x1c-\x1f`,
	};
	const members = classes[token.toLowerCase()];
	return members && `[${token === token.toLowerCase() ? '' : '^'}${members}]`;
}

function characterOf(token: string): string {
	if (!token.startsWith('\\')) return token;
	if (/^\\[xuU]./.test(token)) return String.fromCodePoint(Number.parseInt(token.slice(2), 16));
	if (/^\\[0-7]/.test(token)) return String.fromCodePoint(Number.parseInt(token.slice(1), 8));
	if (/^\\[a-z\d]/i.test(token) && !controls[token[1]]) throw new Failure(`bad escape ${token}`);
	return controls[token[1]] ?? token.slice(1);
}

export function translateEscape(token: string, flags: Flags): string {
	return shorthand(token, flags) ?? literal(characterOf(token), flags);
}

/** `body` is what stands between the brackets. */
export function translateClass(body: string, isNegated: boolean, flags: Flags): string {
	const tokens = body.match(/\\(?:x[\da-fA-F]{2}|u[\da-fA-F]{4}|U[\da-fA-F]{8}|[0-7]{1,3}|[^])|[^]/gu) ?? [];
	const complements: string[] = [];
	let members = '';
	for (let index = 0; index < tokens.length; index++) {
		const set = shorthand(tokens[index], flags);
		if (set?.startsWith('[^')) {
			complements.push(set);
		} else if (set) {
			members += set.slice(1, -1);
		} else if (tokens[index + 1] === '-' && index + 2 < tokens.length) {
			const [lows, highs] = [tokens[index], tokens[(index += 2)]].map(token => casesOf(characterOf(token), flags));
			const ranges = lows.length === highs.length ? lows : lows.slice(0, 1);
			members += ranges
				.map((low, at) => (at === 0 || low <= highs[at] ? `${codePointEscape(low)}-${codePointEscape(highs[at])}` : ''))
				.join('');
		} else {
			members += casesOf(characterOf(tokens[index]), flags).map(codePointEscape).join('');
		}
	}

	if (tokens.length === 0) throw new Failure('missing ]');
	if (complements.length === 0) return `[${isNegated ? '^' : ''}${members}]`;
	// A class cannot contain a negated class such as `\W`. A lookahead tests the same, and adds no backtracking.
	return `(?:(?${isNegated ? '!' : '='}${[`[${members}]`, ...complements].join('|')})[^])`;
}
