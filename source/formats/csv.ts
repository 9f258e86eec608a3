// CSV and TSV become a list of records keyed by the header. The FormatMemory holds the separator.
import {CsvError, parse} from 'csv-parse/sync';
import type {Hint} from '../base/failure.js';
import type {Converted, Converter, FormatMemory} from './converter.js';
import {detectSeparator, lengthOfTitles, sampleLines} from './csv-header.js';
import {syntaxFailure, watchAsText, type Position} from './errors.js';
import {isBlankText, rejectOtherFormats, textOf} from './source-text.js';
import {fieldsOf, recordJson, valueJson} from './values.js';

const titleHint = 'If there is a title or a note above the header, put an empty line under it.';

export const convertCsv: Converter = (bytes, memory) => convert(bytes, memory, 'CSV');
export const convertTsv: Converter = (bytes, memory) => convert(bytes, memory, 'TSV');

function convert(bytes: Buffer, memory: FormatMemory, format: 'CSV' | 'TSV'): Converted {
	const text = textOf(bytes, format);
	if (isBlankText(text)) return {json: '', memory};
	rejectOtherFormats(text, format);

	// Excel takes the separator from a first line such as `sep=;`.
	const [preamble, declared] = /^(?:"?sep=([^\n"])"?[,;\t]*(?:\n|$))?(?:[ \t]*\n)*/i.exec(text)!;
	const preferred = memory.at(0) ?? (format === 'TSV' ? '\t' : undefined);
	const start = preamble.length + lengthOfTitles(text.slice(preamble.length), declared ?? preferred);
	const lines = sampleLines(text.slice(start));
	const separator = declared ?? detectSeparator(lines, preferred);
	const input = {text, start, format, separator: separator ?? preferred ?? ','};
	// If every separator in the header is followed by a space, as in `name, age`, spaces around values are trimmed.
	const isPadded =
		separator !== undefined &&
		lines[0]
			.split(separator)
			.slice(1)
			.every(name => name.startsWith(' '));
	const rows = parseRows(input, isPadded);

	const headerIndex = rows.findIndex(row => !isEmpty(row));
	if (headerIndex === -1) return {json: '', memory};
	const fields = fieldsOf(rows[headerIndex].map(name => name.trim()));
	const toJson = separator === ';' ? valueJsonWithDecimalComma : valueJson;
	const records: string[] = [];
	for (let index = headerIndex + 1; index < rows.length; index++) {
		const row = rows[index];
		if (isEmpty(row)) continue;
		const isRagged = row.length < fields.length || (row.length > fields.length && !isEmpty(row.slice(fields.length)));
		if (isRagged) throw raggedFailure(input, rows, index, fields.length, records.length < 4);
		records.push(recordJson(fields, row, toJson));
	}

	// A line such as `Service Unavailable` would read as a header, and so as the removal of every record.
	if (separator === undefined && memory.length > 0 && records.length === 0)
		throw syntaxFailure(format, {text, offset: input.start}, 'expected a header with several columns, as before');
	return {json: `[${records.join(',')}]`, memory: separator === undefined ? memory : [separator]};
}

type Input = {text: string; start: number; format: string; separator: string};

/** Keeps blank lines as rows, so that errors can work out the line number of a row. */
function parseRows({text, start, format, separator}: Input, trim: boolean): string[][] {
	const body = Buffer.from(text.slice(start));
	try {
		// A quote inside a field, as in `3.5" disk`, is text.
		return parse(body, {
			delimiter: separator,
			record_delimiter: '\n',
			relax_column_count: true,
			relax_quotes: true,
			trim,
		});
	} catch (error) {
		if (!(error instanceof CsvError)) throw error;
		// The library has counted the bytes up to the end of the last whole field.
		const fieldStart = start + body.toString('utf8', 0, Number(error.bytes)).length;
		const at = {text, offset: Math.max(fieldStart, text.indexOf('"', fieldStart))};
		throw error.code === 'CSV_QUOTE_NOT_CLOSED'
			? syntaxFailure(format, at, 'this quote is never closed', ['The input may be cut short.', watchAsText])
			: syntaxFailure(format, at, 'this field goes on after its closing quote');
	}
}

function isEmpty(row: string[]): boolean {
	return row.every(cell => cell.trim() === '');
}

function positionOf({text, start}: Input, rows: string[][], index: number): Position {
	const linesBefore = rows.slice(0, index).reduce((sum, row) => sum + row.join('').split('\n').length, 0);
	let offset = start;
	for (let line = 0; line < linesBefore; line++) offset = text.indexOf('\n', offset) + 1;
	return {text, offset};
}

function raggedFailure(input: Input, rows: string[][], index: number, expected: number, isNearTop: boolean): Error {
	const {length} = rows[index];
	const hints: Hint[] = [];
	if (length < expected && rows.slice(index + 1).every(isEmpty)) hints.push('The input may be cut short.');
	if (length > expected && isNearTop) hints.push(titleHint);
	if (length > expected) hints.push('A field that holds the separator needs quotes.');
	const reason = `this row has ${length} ${length === 1 ? 'field' : 'fields'}, but the header has ${expected}`;
	return syntaxFailure(input.format, positionOf(input, rows, index), reason, [...hints, watchAsText]);
}

/** Spreadsheets separate with semicolons where the comma is the decimal mark. `1,234` could be either, and stays text. */
function valueJsonWithDecimalComma(text: string, isText: boolean): string {
	const isDecimal = !isText && /^-?(0|[1-9]\d*),\d+$/.test(text) && !/^-?[1-9]\d{0,2},\d{3}$/.test(text);
	return isDecimal ? text.replace(',', '.') : valueJson(text, isText);
}
