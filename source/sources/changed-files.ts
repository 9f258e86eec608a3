import {mkdtemp, rm, writeFile} from 'node:fs/promises';
import {tmpdir} from 'node:os';
import {join} from 'node:path';
import {reasonOf} from '../base/failure.js';
import {temporaryPrefix} from '../io/pipes.js';
import {PollFailure} from '../io/poll-failure.js';

// Linux refuses to start a program with a variable longer than 128 KiB.
const longestVariable = 100_000;

function cutToFit(list: Buffer): string {
	const end = list.lastIndexOf('\n', Math.min(longestVariable, list.length - 1));
	return list.toString('utf8', 0, Math.max(0, end));
}

/** Runs a task with the variables that tell a command which files changed: as many as fit, and a file with all. */
export async function withChangedFiles<Result>(
	files: readonly string[],
	task: (env: Record<string, string>) => Promise<Result>,
): Promise<Result> {
	const list = Buffer.from(files.map(file => `${file}\n`).join(''));
	const cannotWrite = (error: unknown) => {
		throw new PollFailure(`cannot write the list of changed files in ${tmpdir()}: ${reasonOf(error)}. Set TMPDIR.`);
	};

	const folder = await mkdtemp(temporaryPrefix).catch((error: unknown) =>
		// A read-only system can still run commands, as long as the variable holds the whole list.
		list.length > longestVariable ? cannotWrite(error) : undefined,
	);
	if (folder === undefined) return task({JSONWATCH_CHANGED_FILES: cutToFit(list)});
	try {
		const path = join(folder, 'list');
		await writeFile(path, list).catch(cannotWrite);
		return await task({JSONWATCH_CHANGED_FILES: cutToFit(list), JSONWATCH_CHANGED_FILES_PATH: path});
	} finally {
		await rm(folder, {recursive: true, force: true});
	}
}
