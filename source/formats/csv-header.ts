// Finds the header of a CSV text and its separator. Titles, `# comments` and export notes may stand above the header.
// A title that is read as the header loses nothing, but a header that is dropped as a title takes a row with it. So a
// first line that fits the rows is the header, unless it is plainly a title.

// In a tie the first wins. The comma is last, because it is the most likely to be part of the text.
const separators = ['\t', ';', '|', ','];
const sampleLength = 16_384;
const maxTitleLines = 20;

/** `filled` is the number of cells that are not empty. */
type Line = {text: string; cells: string[]; filled: number};

/** A line that may be the header, with the lines around it. */
type Candidate = {above: Line[]; header: Line; rows: Line[]; separator: string};

const isNumber = (cell = '') => /^\s*[-+$]?\d[\d.,:/ -]*%?$/.test(cell);
const hasNumber = (line?: Line) => line?.cells.some(isNumber) ?? false;
const isComment = (text: string) => text.startsWith('# ');

function lineOf(text: string, separator: string): Line {
	const cells = text.replaceAll(/"[^"]*"/g, quoted => quoted.slice(1, -1).replaceAll(separator, ' ')).split(separator);
	return {text, cells, filled: cells.filter(cell => cell.trim()).length};
}

/** The length of the text above the header. */
export function lengthOfTitles(text: string, preferred: string | undefined): number {
	const lines = text.slice(0, sampleLength).split('\n', maxTitleLines + 2);
	let offset = 0;
	for (let at = 1; at < Math.min(lines.length, maxTitleLines); at++) {
		offset += lines[at - 1].length + 1;
		const sample = sampleLines(text.slice(offset, offset + sampleLength + 1)).slice(0, maxTitleLines);
		const separator = detectSeparator(sample, preferred);
		if (separator === undefined || isComment(lines[at])) continue;
		if (sample.length > 1 && sample[1].split(separator).length !== sample[0].split(separator).length) continue;

		const split = lines.map(line => lineOf(line, separator));
		const candidate = {above: split.slice(0, at), header: split[at], rows: split.slice(at + 1), separator};
		if (isUnderTitles(candidate) && !isRowOfFirstLine(candidate, preferred ?? ',')) return offset;
	}

	return 0;
}

/** Whether the line looks like a header, and all above it like titles and notes. */
function isUnderTitles({above, header, rows, separator}: Candidate): boolean {
	const isApart = above.at(-1)!.filled === 0;
	const isProse = ({text}: Line) => text.includes(`${separator} `) && !header.text.includes(`${separator} `);
	// A header of one name with rows under it, or one that leaves names out, is no title.
	const isNote = (line: Line) =>
		isComment(line.text)
			? line.text.includes(':') || line.cells.length !== header.cells.length
			: line.filled === 0 ||
				(isApart && isProse(line)) ||
				(line.cells[0] !== '' && line.filled < (isApart ? header.filled : 2));
	if (header.filled < 2 || !above.every(isNote)) return false;

	const isMarked = isApart || isComment(above.at(-1)!.text);
	const isPadded = header.filled > 2 && above.every(({text}) => text.includes(separator));
	if (!hasNumber(header)) return isMarked || isPadded || hasNumber(rows.at(0));
	// Years may be the names of columns.
	return (
		isMarked &&
		above.every(({text, filled}) => filled < 2 || isComment(text)) &&
		/^"?\p{L}/u.test(header.text) &&
		above.some(({text}) => text.includes(' '))
	);
}

/** Whether the text also reads well with its first line as the header. `usualSeparator` is the format's own. */
function isRowOfFirstLine({above, header, rows, separator}: Candidate, usualSeparator: string): boolean {
	const [first, last] = [above[0], above.at(-1)!];
	// One column of text with punctuation in it: `message` above `failed; retrying`.
	const isOneColumn = above.length === 1 && first.cells.length === 1 && !isComment(first.text);
	if (isOneColumn) return separator !== usualSeparator && header.text.includes(`${separator} `);
	if (above.some(({cells, filled}) => filled > 0 && cells.length !== header.cells.length)) return false;

	// A spreadsheet pads a title and the empty row under it, as in `Report,,` and `,,`.
	const isApart = last.filled === 0;
	if (isApart && last.cells.length > 1 && first.filled < header.filled) return false;
	if (hasNumber(header)) return true;
	if (first.filled === 1 && header.filled > 2) return false;

	// Otherwise a title must be a phrase that is set apart, above a name that heads a column of numbers.
	const isPhrase = isComment(first.text) ? first.text.includes(': ') : isApart && /\p{L} [\p{L}\d]/u.test(first.text);
	const records = rows.filter(({filled}) => filled > 0);
	const headsNumbers = header.cells.some((_, column) => records.every(({cells}) => isNumber(cells[column])));
	return !(isPhrase && records.length > 0 && headsNumbers);
}

/** The first records, without their quoted text. */
export function sampleLines(text: string): string[] {
	const lines = text
		.slice(0, sampleLength)
		.replaceAll(/"[^"]*"/g, '""')
		.split('\n');
	if (text.length > sampleLength && lines.length > 1) lines.pop();
	return lines.filter((line, index) => index === 0 || line.trim() !== '');
}

/** Of the separators in the header, the one that most rows agree with. Undefined if there is one column. */
export function detectSeparator(lines: string[], preferred: string | undefined): string | undefined {
	if (preferred !== undefined && lines[0].includes(preferred)) return preferred;
	const candidates = separators
		.filter(separator => lines[0].includes(separator))
		.map(separator => {
			const counts = lines.map(line => line.split(separator).length);
			return {separator, columns: counts[0], agreeing: counts.filter(count => count === counts[0]).length};
		});
	return candidates.sort((a, b) => b.agreeing - a.agreeing || b.columns - a.columns).at(0)?.separator;
}
