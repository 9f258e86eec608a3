// Hides the secrets in a command line. In free text a secret ends at a space, a quote or an `&`, but in a command line
// it runs to the end of its argument. So arguments are masked one by one, before they are quoted or joined:
//
//     ['mysql', '--password=k9&Z x']     ['mysql', '--password=***']
//     PGPASSWORD='it'\''s' psql          PGPASSWORD='***' psql
//
// Each secret that is found is also remembered, in case the program repeats it.
import {mask, maskSecrets, rememberSecret, rememberSecretsIn} from './mask.js';
import {shellWord} from './terminal/escape.js';

/** What may stand before a secret within its argument: nothing, `-p`, `--password=`, or `ann:` and `Authorization: `. */
const leads = [/^/, /^-[a-z]/i, /^[^=\s]*=/, /^[^:\s]*: ?/];

/** Stands in for a value, to ask the patterns of mask.ts whether a value in that place is a secret. */
const standIn = 'Zz0';

const wordOfLine = /(?:'[^']*'|"(?:[^"\\]|\\.)*"|\\.|[^\s'"\\;&|])+/gs;

const unquoted = (typed: string) =>
	typed.replaceAll(
		/'([^']*)'|"((?:[^"\\]|\\.)*)"|\\(.)/gs,
		(_, single?: string, double?: string, escaped?: string) =>
			single ?? escaped ?? double!.replaceAll(/\\([$`"\\])/g, '$1'),
	);

/** The start of the argument, if all that follows it is a secret. */
function leadOfSecret(words: readonly string[], index: number): string | undefined {
	const word = words[index];
	const before = words.slice(0, index).map(other => other.replaceAll(/[\s'"&;|]/g, '_'));
	// These hold several values, of which the first may be a secret.
	const isShellLine = /^\w+=\S*\s/.test(word) && /(sh|su)( \S+)* -\w*c$|(^|[ /])ssh /.test(before.join(' '));
	const isForm = /^(-d|--data(-raw)?)$/.test(before.at(-1) ?? '') && /^[^\s'"]*&\w+=[^\s'"]*$/.test(word);
	if (isShellLine || isForm || /^[\w+]+:\/\//.test(word)) return undefined;
	return leads
		.flatMap(lead => lead.exec(word)?.[0] ?? [])
		.sort((a, b) => a.length - b.length)
		.find(lead => lead !== word && !maskSecrets([...before, shellWord(lead + standIn)].join(' ')).includes(standIn));
}

/** Hides what the patterns for free text would cut short. `lead` is set if the rest of the argument was one secret. */
function hideInWord(words: readonly string[], index: number): {word: string; lead?: string} {
	const word = words[index];
	if (shellWord(word) === word) return {word};
	const lead = leadOfSecret(words, index);
	if (lead !== undefined) {
		rememberSecret(word.slice(lead.length));
		return {word: lead + mask, lead};
	}

	if (!/[\s'"]/.test(word)) return {word};
	if (!/^([\w-]+=)?[\w+]+:\/\//.test(word)) return {word: hideInLine(word)};
	const url = encodeBlanksAndQuotes(word);
	rememberSecretsIn(url);
	return {word: maskSecrets(url) === url ? word : maskSecrets(url)};
}

/** The secret's place in the word as it was typed, with the quotes that it stood in. */
function retyped(typed: string, lead: string): string {
	const at = typed.indexOf(lead);
	if (at < 0) return shellWord(lead + mask);
	const head = typed.slice(0, at + lead.length);
	const openQuote = /['"]/.exec(head)?.[0];
	const ownQuote = /^['"]?/.exec(typed.slice(head.length))![0];
	return openQuote ? head + mask + openQuote : head + ownQuote + mask + ownQuote;
}

function hideInLine(line: string): string {
	const words = (line.match(wordOfLine) ?? []).map(typed => unquoted(typed));
	// A word with no quotes in it cannot be taken apart any further.
	if (words.length === 1 && words[0] === line) return line;
	let index = 0;
	return line.replaceAll(wordOfLine, typed => {
		const {word, lead} = hideInWord(words, index);
		if (word === words[index++]) return typed;
		return lead === undefined ? shellWord(word) : retyped(typed, lead);
	});
}

/** In free text, a URL ends at these. */
export const encodeBlanksAndQuotes = (url: string) =>
	url.replaceAll(/[\s'"]/g, character => encodeURIComponent(character).replace("'", '%27'));

/** A shell line with no part of a secret in it. */
export function maskLine(line: string): string {
	const hidden = hideInLine(line);
	rememberSecretsIn(line);
	return maskSecrets(hidden);
}

/** Each argument with no part of a secret in it, however it is quoted afterwards. Mask the joined text too. */
export function maskArguments(words: readonly string[]): string[] {
	const hidden = words.map((_, index) => hideInWord(words, index).word);
	// Quoting hides the patterns inside a word, such as the line of `sh -c`, and some patterns span two words.
	for (const text of [words.map(word => shellWord(word)).join(' '), ...words]) rememberSecretsIn(text);
	return hidden.map(word => (shellWord(word) === word ? word : maskSecrets(word)));
}

/** For a shell line that is never shown, but whose program may repeat a secret. */
export const rememberSecretsInLine = (line: string): void => void maskLine(line);
