// The filters that select, rewrite or reorder lines of text.
import {textOption, type Filter, type FilterName} from '../filter.js';
import {compilePython, compileReplacement, substitute} from './python-regex.js';
import {casefold, isSpace, splitLines, trim, trimEnd} from './python-strings.js';

export type TextFilter = (text: string, filter: Filter) => string;

function selectLines(action: 'keep' | 'delete', {trimsEnd = false} = {}): TextFilter {
	return (text, filter) => {
		const regex = filter.options.text === undefined ? compilePython(textOption(filter, 're')).regex : undefined;
		const matches = (line: string) => (regex ? line.search(regex) >= 0 : line.includes(textOption(filter, 'text')));
		const kept = splitLines(text)
			.filter(line => matches(line) === (action === 'keep'))
			.join('\n');
		return trimsEnd ? trimEnd(kept) : kept;
	};
}

function rearrange(arrange: (items: string[], filter: Filter) => string[]): TextFilter {
	return (text, filter) => {
		const separator = textOption(filter, 'separator') || '\n';
		return arrange(text.split(separator), filter).join(separator);
	};
}

function strip(text: string, filter: Filter): string {
	const {chars, side, splitlines} = filter.options;
	const isStripped = (character: string) =>
		typeof chars === 'string' ? chars.includes(character) : isSpace(character);
	const stripOne = (line: string) => {
		const characters = [...line];
		const start = side === 'right' ? 0 : characters.findIndex(character => !isStripped(character));
		const end = side === 'left' ? characters.length : characters.findLastIndex(character => !isStripped(character)) + 1;
		return start < 0 ? '' : characters.slice(start, end).join('');
	};

	return splitlines ? splitLines(text).map(stripOne).join('\n') : stripOne(text);
}

function sort(items: string[], {options}: Filter): string[] {
	const keyed = items.map(item => ({item, key: Buffer.from(casefold(item))}));
	return keyed.sort((a, b) => Buffer.compare(a.key, b.key) * (options.reverse ? -1 : 1)).map(({item}) => item);
}

function removeRepeated(items: string[], {options: {adjacent = true, ignore_case: ignoresCase}}: Filter): string[] {
	const seen = new Set<string>();
	return items.filter(item => {
		const key = ignoresCase ? casefold(trim(item)) : item;
		const isNew = !seen.has(key);
		if (adjacent) seen.clear();
		seen.add(key);
		return isNew;
	});
}

export const textFilters = {
	grep: selectLines('keep'),
	grepi: selectLines('delete'),
	keep_lines_containing: selectLines('keep', {trimsEnd: true}),
	delete_lines_containing: selectLines('delete', {trimsEnd: true}),
	're.sub': (text, filter) =>
		substitute(text, compilePython(textOption(filter, 'pattern')), textOption(filter, 'repl')),
	're.findall'(text, filter) {
		const pattern = compilePython(textOption(filter, 'pattern'));
		const fill = compileReplacement(textOption(filter, 'repl', String.raw`\g<0>`), pattern);
		return Array.from(text.matchAll(pattern.regex), fill).join('\n');
	},
	strip,
	striplines: text => splitLines(text).map(trim).join('\n'),
	sort: rearrange(sort),
	reverse: rearrange(items => items.reverse()),
	remove_repeated: rearrange(removeRepeated),
	'remove-duplicate-lines': rearrange(items => [...new Set(items)]),
} satisfies Partial<Record<FilterName, TextFilter>>;
