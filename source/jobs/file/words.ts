import {split} from 'shlex';
import {Failure} from '../../base/failure.js';

/** Splits a command line into words as a shell would, but runs none of it. */
export function splitWords(line: string): string[] {
	if (line.trim() === '') throw new Failure('the command is empty');
	try {
		return split(line);
	} catch (cause) {
		throw new Failure('a quote in the command is never closed', {cause});
	}
}
