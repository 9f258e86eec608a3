// What a line looks like by itself, before it is compared with the lines around it.

export const bar = /[|│┃║]/;

export const hasWideGap = (line: string) => /\S(\s{2,}|\t)\S/.test(line);

/** `-----`, `|:--|--:|` and `+====+`. A rule may hold titles, as in `procs ---memory--- ---swap--`. */
export function isRule(line = ''): boolean {
	if (/[^-=+|:\s\u2500-\u257F]/.test(line)) return /\s--+[a-z]+--+\s+-+[a-z]+-/i.test(line);
	return /[-=─━═]{2}|^\|:?-/.test(line);
}

/** A number, size, time, address or path. `1K-blocks` is none. */
export const isValue = (word: string) => /^[-+($]?\d(?!.*\p{L}{3})|^\/\w|^[\da-f]*:[\da-f]*:/u.test(word);

export function shareOfValues(line: string): number {
	const words = line.trim().split(/\s+/);
	return words.filter(isValue).length / words.length;
}

/** A unit may be in small letters, as in `CPU(cores)`. */
export const isCapitals = (line: string) => /\p{Lu}{2}/u.test(line) && !/\p{Ll}/u.test(line.replaceAll(/\(\w+\)/g, ''));

/** It has the punctuation of a sentence, or of source code. */
export const isSentence = (line: string) =>
	/[\p{L}\d], |(\p{Ll}{3}[.!]|[;{}])\s*$|\s=\s|^\s*(\/\/|\/?\*\s)/u.test(line);

/** `Total memory:  24G` */
export const isLabelled = (line: string) => /^\s*[^\s:=]+( [^\s:=]+){0,5}(\s*:|\s+=)(\s|$)/.test(line);

/** `(2 rows)`, `3 loaded units listed.` or `Total: 5` */
export const isCount = (line: string) =>
	/^(\(\d+ \w+\)|\d+( \p{L}+)+\.|\d+ (rows?|items?|total)( .*)?|total:? \d+)\s*$/iu.test(line) && !hasWideGap(line);

/** `Kernel IP routing table`, a sentence, or `--- Message Queues ---` */
export const isTitle = (line: string) =>
	/^\p{Lu}\S*( \S+)* \(?\p{Ll}\S*\s*$|^[-=]{2,} \w.* [-=]{2,}\s*$/u.test(line) || isSentence(line);

/** Whether the line can be told for a header with no row under it. */
export const isPlainHeader = (line: string) => hasWideGap(line) && shareOfValues(line) === 0;

/** A header may have a comma or a full stop too, but not in a long run of words. */
export const isProse = (line: string) => isSentence(line) && (!isPlainHeader(line) || /\S( \S+){3}|\s=\s/.test(line));

/** Whether the line is too much like a row to be left out as a title or footer. */
export const isLikeRow = (line: string) =>
	(hasWideGap(line) || / [|│] /.test(line)) && !isLabelled(line) && !isRule(line) && !isSentence(line);

/** The `EVENT` of a row that the splitter of a stream makes up, to have `--collect` remove a record. As wide as `DELETED`. */
export const removalEvent = '(leave)';
