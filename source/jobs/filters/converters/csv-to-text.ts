// csv2text: one line for each row, from a template in Python's format syntax such as `{name}: {price:>6}`.
import {parse} from 'csv-parse/sync';
import {Failure, reasonOf} from '../../../base/failure.js';
import {textOption, type Filter} from '../filter.js';

const placeholder = /{{|}}|{([^{}:!]*)(?:!s)?(?::([^{}]*))?}|[{}]/g;
const sampledRows = 21;
const isPosition = (field: string) => /^\d*$/.test(field);
const isNumber = (cell: string) => cell.trim() !== '' && !Number.isNaN(Number(cell));

/**
 * As Python's `csv.Sniffer`: each column whose cells are all numbers, or all of one length, votes for a header if its
 * first cell differs from the rest.
 */
function seemsToHaveHeader([first = [], ...rest]: string[][]): boolean {
	const sample = rest.slice(0, sampledRows).filter(row => row.length === first.length);
	const votes = first.map((heading, column): number => {
		const kinds = new Set(sample.map(row => (isNumber(row[column]) ? 'number' : row[column].length)));
		if (kinds.size > 1) return 0;
		return (kinds.has('number') ? isNumber(heading) : kinds.has(heading.length)) ? -1 : 1;
	});
	return votes.reduce((sum, vote) => sum + vote, 0) > 0;
}

function align(cell: string, format: string): string {
	const match = /^(?:(.)?([<>^]))?([1-9]\d{0,3})?(?:\.(\d+))?s?$/u.exec(format);
	if (!match)
		throw new Failure(`format_message: a cell is text, so it takes a format such as :>10, and not :${format}`);
	const [, fill = ' ', side = '<', width = 0, longest = Infinity] = match;
	const characters = [...cell].slice(0, Number(longest));
	const room = Math.max(0, Number(width) - characters.length);
	const before = side === '<' ? 0 : side === '>' ? room : Math.floor(room / 2);
	return fill.repeat(before) + characters.join('') + fill.repeat(room - before);
}

function fillIn(template: string, row: string[], header: string[]): string {
	let next = 0;
	return template.replaceAll(placeholder, (whole, field?: string, format?: string) => {
		if (whole === '{{' || whole === '}}') return whole[0];
		if (field === undefined) throw new Failure(`format_message has a lone ${whole}. Write it twice to print it.`);
		const column = field === '' ? next++ : isPosition(field) ? Number(field) : header.lastIndexOf(field);
		if (column < 0) {
			const known = header.length > 0 ? `The columns are ${header.join(', ')}.` : 'With no header, count from {0}.';
			throw new Failure(`there is no column "${field}". ${known}`);
		}

		const cell = row[column] ?? '';
		return format ? align(cell, format) : cell;
	});
}

function rowsOf(text: string): string[][] {
	try {
		return parse(text, {
			relax_column_count: true,
			relax_quotes: true,
			skip_empty_lines: true,
			record_delimiter: ['\r\n', '\n', '\r'],
		});
	} catch (error) {
		throw new Failure(`not CSV: ${reasonOf(error)}`);
	}
}

export function csvToText(text: string, filter: Filter): string {
	const template = textOption(filter, 'format_message');
	const rows = rowsOf(text);
	// Names can only come from a header, and a guess could change with the data.
	const usesNames = [...template.matchAll(placeholder)].some(([, field = '']) => !isPosition(field));
	const hasHeader = filter.options.has_header ?? (usesNames || seemsToHaveHeader(rows));
	const header = (hasHeader ? (rows.shift() ?? []) : []).map(name => name.toLowerCase());
	return rows.map(row => fillIn(template, row, filter.options.ignore_header ? [] : header)).join('\n');
}
