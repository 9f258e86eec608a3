// pdf2text and pypdf. A PDF holds pieces of text and their positions, but no lines: pieces on one baseline are made a
// line, so that a table's row is one line which a later filter can keep or drop.
import {getDocumentProxy} from 'unpdf';
import {Failure, reasonOf} from '../../../base/failure.js';
import {textOption, type Filter} from '../filter.js';

/** In points, turned so that the text runs to the right and `y` grows downwards. `turn` is in quarter turns. */
type Piece = {text: string; x: number; y: number; width: number; size: number; turn: number};

// In points. It is fixed, since a width measured from the page would let one changed word move the columns of every
// line.
const columnWidth = 5;
const lastColumn = 1000;
const maxLineBreaks = 5;

function pieceOf({str, width, transform}: {str: string; width: number; transform: unknown[]}): Piece {
	const [a, b, c, d, left, bottom] = transform as number[];
	const turn = Math.round(Math.atan2(b, a) / (Math.PI / 2)) & 3;
	const [cos, sin] = [[1, 0, -1, 0][turn], [0, 1, 0, -1][turn]];
	return {
		text: str,
		x: left * cos + bottom * sin,
		y: left * sin - bottom * cos,
		width,
		size: Math.hypot(c, d) || 1,
		turn,
	};
}

/** Joins neighbours in the list that share a baseline. A superscript is near enough. */
function groupInLines(pieces: Piece[]): Piece[][] {
	const lines: Piece[][] = [];
	for (const piece of pieces) {
		const first = lines.at(-1)?.[0];
		if (first?.turn === piece.turn && Math.abs(first.y - piece.y) < Math.max(first.size, piece.size) / 2)
			lines.at(-1)!.push(piece);
		else lines.push([piece]);
	}

	return lines;
}

/** With a `margin`, a piece after a wide gap goes to its own column. */
function printLine(line: Piece[], margin?: number): string {
	let printed = '';
	let previous: Piece | undefined;
	for (const piece of line) {
		// Bold type is sometimes made by printing the text twice.
		if (previous?.text === piece.text && Math.abs(previous.x - piece.x) < piece.size / 10) continue;
		const gap = previous ? Math.abs(piece.x - previous.x - previous.width) / piece.size : Infinity;
		if (previous && gap > 0.1) printed += ' ';
		if (margin !== undefined && gap > 1)
			printed = printed.padEnd(Math.min(Math.round((piece.x - margin) / columnWidth), lastColumn));
		printed += piece.text;
		previous = piece;
	}

	return printed.trimEnd();
}

function layOut(pieces: Piece[]): string {
	const margins = [Infinity, Infinity, Infinity, Infinity];
	for (const {turn, x} of pieces) margins[turn] = Math.min(margins[turn], x);
	const lines = groupInLines(pieces.toSorted((a, b) => a.turn - b.turn || a.y - b.y));
	const printed = lines.map((line, index) => {
		const [{y, size, turn}] = line;
		const next = lines.at(index + 1)?.[0];
		const breaks = next?.turn === turn ? Math.max(1, Math.min(Math.floor((next.y - y) / size), maxLineBreaks)) : 1;
		return (
			printLine(
				line.toSorted((a, b) => a.x - b.x),
				margins[turn],
			) + '\n'.repeat(breaks)
		);
	});
	return printed.join('');
}

function inFileOrder(pieces: Piece[]): string {
	return groupInLines(pieces)
		.map(line => `${printLine(line)}\n`)
		.join('');
}

async function readPages(bytes: Buffer, password: string): Promise<Piece[][]> {
	// The library takes over the memory that it is given, so it gets a copy.
	const pdf = await getDocumentProxy(new Uint8Array(bytes), {password, verbosity: 0});
	try {
		const pages: Piece[][] = [];
		for (let number = 1; number <= pdf.numPages; number++) {
			const page = await pdf.getPage(number);
			const {items} = await page.getTextContent();
			pages.push(items.flatMap(item => ('str' in item && item.str.trim() ? pieceOf(item) : [])));
			page.cleanup();
		}

		return pages;
	} finally {
		await pdf.loadingTask.destroy();
	}
}

export async function pdfToText(bytes: Buffer, filter: Filter): Promise<string> {
	const {name, dialect, options} = filter;
	if (!bytes.subarray(0, 1024).includes('%PDF-'))
		throw new Failure('not a PDF. Check the address, and that no filter for text comes before this one.');
	const password = textOption(filter, 'password');
	const pages = await readPages(bytes, password).catch((error: unknown) => {
		if ((error as Error).name !== 'PasswordException') throw new Failure(`the PDF cannot be read: ${reasonOf(error)}`);
		throw new Failure(password ? 'the password is wrong' : 'the PDF is encrypted. Give the filter its password.');
	});
	if (name === 'pypdf') {
		const texts = pages.map(pieces => layOut(pieces).trimEnd());
		const withoutGaps = (text: string) => text.replaceAll(/ +/g, ' ').replaceAll(/\n\s+/g, '\n').trimStart();
		return (options.extraction_mode === 'layout' ? texts : texts.map(withoutGaps)).join('\n');
	}

	const texts = pages.map(options.physical === false || options.raw ? inFileOrder : layOut);
	return texts.join(dialect === 'urlwatch' ? '\n\n' : '\n');
}
