// Translates Python's regular expressions, which jobs files are written in, into JavaScript's. The pattern is read from
// left to right, and each token is written out with Python's meaning:
//
//     (?P<year>\d{4})\Z   becomes   (?<g1>[\p{Nd}]{4})$
import {Failure, reasonOf} from '../../../base/failure.js';
import {translateClass, translateEscape, literal, wordClass, type Flags} from './regex-characters.js';

export type PythonRegex = {
	regex: RegExp;
	/** Every group is named `g` and its number, since the translation adds groups of its own. */
	groupCount: number;
	names: Map<string, number>;
};

type Group = {outerFlags: Flags; start: number; isAtomic: boolean};

export function compilePython(pattern: string): PythonRegex {
	try {
		return new Translator(pattern).compile();
	} catch (error) {
		throw new Failure(
			`wrong regular expression: ${reasonOf(error)
				.replace(/^Invalid regular expression: [^]*: /, '')
				.toLowerCase()}`,
		);
	}
}

class Translator {
	readonly #names = new Map<string, number>();
	readonly #open: Group[] = [];
	#rest: string;
	#flags: Flags = new Set();
	#output = '';
	/** Where the last thing that can be repeated starts in the output. */
	#atomStart = 0;
	#groupCount = 0;
	#helperCount = 0;

	constructor(pattern: string) {
		this.#rest = pattern;
	}

	compile(): PythonRegex {
		for (let flags; (flags = this.#take(/^\(\?([aimsux]+)\)/));) this.#flags = new Set([...this.#flags, ...flags[1]]);
		// JavaScript ignores case in all of an expression or none. Where that will not do, each letter is spelled both ways.
		const ignoresCase = this.#flags.has('i') && !/\(\?[a-z]*-[a-z]*i/.test(this.#rest);
		if (ignoresCase) this.#flags.delete('i');
		while (this.#rest) this.#step();
		if (this.#open.length > 0) throw new Failure('missing )');
		return {
			regex: new RegExp(this.#output, ignoresCase ? 'giu' : 'gu'),
			groupCount: this.#groupCount,
			names: this.#names,
		};
	}

	#take(pattern: RegExp): RegExpExecArray | undefined {
		const match = pattern.exec(this.#rest) ?? undefined;
		this.#rest = this.#rest.slice(match?.[0].length);
		return match;
	}

	#step(): void {
		if (this.#take(/^\(\?#[^)]*\)/) ?? (this.#flags.has('x') && this.#take(/^(\s+|#.*)/))) return;
		const repeat = this.#take(/^([*+?]|\{(?:\d+|\d*,\d*)\})([?+]?)/);
		if (repeat) {
			this.#output += repeat[1].replace('{,', '{0,') + (repeat[2] === '?' ? '?' : '');
			if (repeat[2] === '+') this.#makeAtomic(this.#atomStart);
		} else if (this.#take(/^\)/)) {
			this.#closeGroup();
		} else if (/^\((?!\?P=)/.test(this.#rest)) {
			this.#openGroup();
		} else {
			this.#atomStart = this.#output.length;
			this.#output += this.#atom();
		}
	}

	#atom(): string {
		const flags = this.#flags;
		const reference = this.#take(/^\(\?P=(\w+)\)|^\\(?![0-7]{3})([1-9]\d?)/);
		if (reference) return `\\k<g${reference[2] ?? this.#names.get(reference[1])}>`;
		const set = this.#take(/^\[(\^?)(\]?(?:\\[^]|[^\\\]])*)\]/);
		if (set) return translateClass(set[2], set[1] === '^', flags);

		const word = `[${wordClass(flags)}]`;
		const boundary = `(?:(?<=${word})(?!${word})|(?<!${word})(?=${word}))`;
		const specials: Record<string, string | undefined> = {
			'|': '|',
			'.': flags.has('s') ? '[^]' : '[^\\n]',
			'^': flags.has('m') ? '(?<![^\\n])' : '^',
			$: flags.has('m') ? '(?![^\\n])' : '(?=\\n?$)',
			'\\A': '^',
			'\\Z': '$',
			'\\z': '$',
			'\\b': boundary,
			'\\B': `(?!${boundary})`,
		};
		const [token] = this.#take(/^\\(?:x[\da-fA-F]{2}|u[\da-fA-F]{4}|U[\da-fA-F]{8}|[0-7]{1,3}|[^])|^[^]/u)!;
		if (token === '[' || token === '\\') throw new Failure(token === '[' ? 'missing ]' : 'a backslash ends it');
		return specials[token] ?? (token.startsWith('\\') ? translateEscape(token, flags) : literal(token, flags));
	}

	#openGroup(): void {
		const [head, name, on = '', off = ''] = this.#take(
			/^\((?:\?(?:P?<(\w+)>|<?[=!]|>|([aimsux]*)(?:-([imsx]+))?:))?/,
		)! as Array<string | undefined>;
		if (head === '(' && this.#rest.startsWith('?')) {
			throw new Failure(
				this.#rest.startsWith('?(')
					? 'conditional groups are not supported'
					: `unknown group (${this.#rest.slice(0, 3)}`,
			);
		}

		this.#open.push({outerFlags: this.#flags, start: this.#output.length, isAtomic: head === '(?>'});
		this.#flags = new Set([...this.#flags, ...on].filter(flag => !off.includes(flag)));
		if (head === '(' || name) this.#output += `(?<g${++this.#groupCount}>`;
		else this.#output += /[=!]$/.test(head!) ? head : '(?:';
		if (name) this.#names.set(name, this.#groupCount);
	}

	#closeGroup(): void {
		const group = this.#open.pop();
		if (!group) throw new Failure('unbalanced )');
		this.#output += ')';
		this.#flags = group.outerFlags;
		this.#atomStart = group.start;
		if (group.isAtomic) this.#makeAtomic(group.start);
	}

	/** JavaScript has no atomic groups. A lookahead never backtracks, so `(?=(x))\1` does the same. */
	#makeAtomic(start: number): void {
		const name = `a${++this.#helperCount}`;
		this.#output = `${this.#output.slice(0, start)}(?:(?=(?<${name}>${this.#output.slice(start)}))\\k<${name}>)`;
	}
}

const replacementEscapes: Record<string, string | undefined> = {
	n: '\n',
	t: '\t',
	r: '\r',
	f: '\f',
	v: '\v',
	a: '\u0007',
	b: '\b',
	0: '\0',
	'\\': '\\',
};

/** Makes the function that fills in a replacement such as `\1-\g<name>`. */
export function compileReplacement(
	template: string,
	{groupCount, names}: PythonRegex,
): (match: RegExpMatchArray) => string {
	const parts = (template.match(/\\g<[^>]*>|\\[1-9]\d?|\\[^]|[^\\]+|\\/g) ?? []).map(token => {
		const reference = /^\\(?:g<(.*)>|([1-9]\d?))$/.exec(token);
		if (!reference)
			return token.length === 2 && token.startsWith('\\') ? (replacementEscapes[token[1]] ?? token) : token;
		const name = reference[1] ?? reference[2];
		const group = /^\d+$/.test(name) ? Number(name) : names.get(name);
		if (group === undefined || group > groupCount)
			throw new Failure(`the replacement refers to group ${name}, which does not exist`);
		return group;
	});
	return match =>
		parts
			.map(part => (typeof part === 'string' ? part : part === 0 ? match[0] : (match.groups![`g${part}`] ?? '')))
			.join('');
}

/** As Python's `re.sub`. */
export function substitute(text: string, pattern: PythonRegex, template: string, count = Infinity): string {
	const fill = compileReplacement(template, pattern);
	let result = '';
	let position = 0;
	for (const match of text.matchAll(pattern.regex)) {
		if (count-- === 0) break;
		result += text.slice(position, match.index) + fill(match);
		position = match.index + match[0].length;
	}

	return result + text.slice(position);
}
