// The steps that work on finished Markdown: wrapping paragraphs and lining up tables.
import type {MarkdownOptions} from './options.js';

/** Marks the lines before and after a table that is to be padded. It is a Unicode noncharacter, so no page has it. */
export const tableMark = '\uFDD0';

const lengthOf = (text: string) => [...text].length;

/** Breaks at spaces and after the hyphens in words, and never inside a word. */
function wrap(line: string, width: number, indent: string): string {
	const pieces = line.split(
		/( +)|(?<=[\p{L}_]{2}-|[\p{L}_]-[\p{L}_]-)(?=[\p{L}_]-?[\p{L}_])|(?<=[\p{L}\p{N}_!"'&.,?])(?=-{2,}[\p{L}\p{N}_])|(?<=[\p{L}\p{N}_!"'&.,?]--)(?=[\p{L}\p{N}_])/u,
	);
	const lines: string[] = [];
	let current = '';
	for (const piece of pieces.filter(Boolean)) {
		if (piece.trim() && current.trim() && lengthOf(current + piece) > width) {
			lines.push(current.trimEnd());
			current = indent;
		}

		current += piece;
	}

	return [...lines, current.trimEnd()].join('\n');
}

function staysWhole(line: string, options: MarkdownOptions): boolean {
	if (!options.wrap_links && /\[.*\](?: ?\(.*\)|:)/.test(line)) return true;
	if (/^(?: {4}|\t)/.test(line)) return true;
	if (/^\s*--[^-]/.test(line)) return false;
	if (/^\s*(?:-|\*(?!\*))/.test(line)) return !options.wrap_list_items;
	return (!options.wrap_tables && line.includes(' | ')) || /^\s*(?:\d+\.|\+)\s/.test(line);
}

export function wrapParagraphs(markdown: string, options: MarkdownOptions): string {
	let result = '';
	let breaks = 0;
	for (const line of markdown.split('\n')) {
		if (!line) {
			if (breaks++ < 2) result += '\n';
		} else if (staysWhole(line, options)) {
			result += `${line}\n`;
			breaks = 1;
		} else {
			const indent = line.startsWith(`  ${options.ul_item_mark}`) ? '    ' : line.startsWith('> ') ? '> ' : '';
			const ending = line.endsWith('  ') ? '  \n' : indent ? '\n' : '\n\n';
			result += wrap(line, options.body_width, indent) + ending;
			breaks = ending === '\n\n' ? 2 : 1;
		}
	}

	return result;
}

function padTable(lines: string[]): string[] {
	const rows = lines.map(line => line.split('|').map(cell => cell.trimEnd()));
	const widths: number[] = [];
	for (const row of rows)
		for (const [at, cell] of row.entries()) widths[at] = Math.max(widths[at] ?? 0, lengthOf(cell) + 1);
	return rows.map((row, index) => {
		const filler = /^-+(?:\|-+)+$/.test(lines[index].trim()) ? '-' : ' ';
		return `|${filler}${row.map((cell, at) => cell + filler.repeat(widths[at] - lengthOf(cell))).join('|')}|`;
	});
}

export function padTables(markdown: string): string {
	const parts: string[][] = [[]];
	for (const line of markdown.split('\n')) {
		if (line.includes(tableMark)) parts.push([]);
		if (line.replaceAll(tableMark, '').trim() || !line.includes(tableMark))
			parts.at(-1)!.push(line.replaceAll(tableMark, ''));
	}

	return parts.flatMap((lines, at) => (at % 2 ? [...padTable(lines), ''] : lines)).join('\n');
}
