// Errors shared by the converters, so that all formats use the same wording.
import {excerptOf, near} from '../base/excerpt.js';
import {Failure, type Hint} from '../base/failure.js';
import {tooDeep} from '../document/scan.js';
import {watchAsText} from '../document/syntax-message.js';

export {watchAsText};

/** A place in a text whose lines end in `\n`. */
export type Position = {text: string; offset: number};

/** As in ``not CSV at line 3, column 7: the reason, near `an excerpt` ``. */
export function syntaxFailure(format: string, at: Position, reason: string, hints: Hint[] = [watchAsText]): Failure {
	return new Failure(`not ${format} at ${describe(at, reason)}`, {code: 'syntax', hints});
}

/** For input that is valid, but unsafe to read. */
export function refusal(at: Position, reason: string): Failure {
	return new Failure(`refused at ${describe(at, reason)}`, {hints: [watchAsText]});
}

export function nestingFailure(): Failure {
	return new Failure(`refused: ${tooDeep}`);
}

function describe({text, offset}: Position, reason: string): string {
	let line = 1;
	let lineStart = 0;
	for (let end = text.indexOf('\n'); end !== -1 && end < offset; end = text.indexOf('\n', end + 1)) {
		line++;
		lineStart = end + 1;
	}

	const before = text.slice(lineStart, offset);
	const column = before.replaceAll(/[\uDC00-\uDFFF]/g, '').length + 1;
	return `line ${line}, column ${column}: ${excerptOf(reason, 200)}${near(text.slice(0, offset), text.slice(offset))}`;
}
