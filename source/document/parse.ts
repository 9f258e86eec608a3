// From UTF-8 text to a document. Plain JSON is scanned as it is. Only if that fails are comments and trailing commas
// blanked out, and several top-level values joined into one list.
import {Failure} from '../base/failure.js';
import {finish, repeat, type Work} from '../base/slices.js';
import {closeList, comma, openList, recordSeparator} from './bytes.js';
import {absent, type Document} from './document.js';
import {scan} from './scan.js';
import {splitValues, type Split} from './splitter.js';
import {jsonFailure} from './syntax-message.js';
import {SyntaxFault} from './tokens.js';

/** `strict` is RFC 8259. `lenient` adds comments, trailing commas, NaN and several values. `sequence` is always a list. */
export type Syntax = 'strict' | 'lenient' | 'sequence';

/** `isSequence`: the root is a list that we made, of the input's top-level values. */
export type Parsed = {document: Document; isSequence: boolean};

/** Reads UTF-8 text as JSON. Throws a Failure that says where it is not. */
export function* parseJson(bytes: Buffer, syntax: Syntax, previous?: Document): Work<Parsed> {
	try {
		if (syntax !== 'sequence') {
			try {
				return {document: yield* scan(bytes, {strict: syntax === 'strict', previous}), isSequence: false};
			} catch (error) {
				if (syntax === 'strict' || !(error instanceof SyntaxFault)) throw error;
			}
		}

		const split = yield* splitValues(bytes);
		const isSequence = syntax === 'sequence' || split.starts.length > 1;
		return {document: yield* isSequence ? scanSequence(split, previous) : scanOnly(split, previous), isSequence};
	} catch (error) {
		if (!(error instanceof SyntaxFault)) throw error;
		throw jsonFailure(error, bytes, syntax === 'strict');
	}
}

function* scanOnly({bytes, starts}: Split, previous?: Document): Work<Document> {
	// All that can stand before the value now is white space and the record separators of RFC 7464.
	const text =
		starts.length === 1 && bytes.subarray(0, starts[0]).includes(recordSeparator) ? bytes.subarray(starts[0]) : bytes;
	return yield* scan(text, {previous});
}

function* scanSequence({bytes, starts, ends}: Split, previous?: Document): Work<Document> {
	const length = starts.reduce((sum, start, index) => sum + ends[index] - start + 1, 1);
	const list = Buffer.allocUnsafe(Math.max(2, length));
	let position = 0;
	yield* repeat(starts.length, index => {
		list[position++] = comma;
		position += bytes.copy(list, position, starts[index], ends[index]);
	});
	list[0] = openList;
	list[list.length - 1] = closeList;

	try {
		const document = yield* scan(list, {previous});
		if (document.children(0).length === starts.length) return document;
	} catch (error) {
		if (!(error instanceof SyntaxFault)) throw error;
	}

	// One of the values is wrong. Going through them one by one finds its place in the source.
	for (const [index, start] of starts.entries()) {
		try {
			yield* scan(bytes.subarray(start, ends[index]));
		} catch (error) {
			throw error instanceof SyntaxFault ? new SyntaxFault(error.message, start + error.offset) : error;
		}
	}

	// Each is right alone, so it is the list around them that nests one level too deep.
	throw new Failure('refused: as a list, the values are nested deeper than 1,000 levels');
}

/** Whether the text is lenient JSON values. With `mayGoOn`, the last of them may be a container that is still open. */
export function areValues(text: Buffer, mayGoOn = false): boolean {
	try {
		// If the text ends inside a comment, this closes it.
		const {bytes, starts, ends} = finish(splitValues(mayGoOn ? Buffer.concat([text, Buffer.from('\n/**/')]) : text));
		return starts.every((start, index) => {
			try {
				finish(scan(bytes.subarray(start, ends[index])));
				return true;
			} catch (error) {
				return mayGoOn && error instanceof SyntaxFault && start + error.offset >= bytes.length;
			}
		});
	} catch {
		return false;
	}
}

/** The document as the only element of a list. */
export function* asListOfOne(document: Document): Work<Document> {
	if (document.root === absent) return document;
	return (yield* parseJson(document.bytes, 'sequence')).document;
}

/** Any text as a list of its lines. */
export function* parseLines(text: string, previous?: Document): Work<Document> {
	const lines = text.split(/\r?\n/);
	if (lines.at(-1) === '') lines.pop();
	yield;
	return yield* scan(Buffer.from(JSON.stringify(lines)), {previous});
}
