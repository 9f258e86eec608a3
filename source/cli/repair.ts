// The `repair` command: copies the readable entries of a damaged recording to a new file, and says what was lost.
import {open, rm} from 'node:fs/promises';
import {Failure, reasonOf} from '../base/failure.js';
import {escapeLine} from '../base/terminal/escape.js';
import {formatTimestamp, plural} from '../base/units.js';
import {RecordingFile} from '../history/recording/file.js';
import {Repair, type Gap, type RepairResult} from '../history/recording/repair.js';
import {salvage} from '../history/recording/salvage.js';
import {write} from '../io/write.js';
import type {Invocation} from './arguments/parse.js';

export async function repair({operands: [path, outputPath]}: Invocation, signal: AbortSignal): Promise<number> {
	const cannotRead = (error: unknown) => new Failure(`cannot read the recording ${path}: ${reasonOf(error)}`);
	const input = await open(path).catch((error: unknown) => {
		throw cannotRead(error);
	});
	const output = await RecordingFile.open(outputPath, 'create');
	let result: RepairResult;
	try {
		const repairing = new Repair(output);
		for await (const line of salvage(input.createReadStream({signal}), path)) await repairing.add(line);
		result = repairing.finish();
		if (result.entries === 0)
			throw new Failure(`nothing can be saved from ${path}: it holds no whole entry of a recording.`);
	} catch (error) {
		await rm(outputPath, {force: true});
		throw error instanceof Failure ? error : cannotRead(error);
	} finally {
		await output.close();
	}

	const lines = [`Saved ${plural(result.versions, 'version')} to ${outputPath}.`, ...describeLosses(result)];
	await write(
		process.stdout,
		lines.map(line => `${escapeLine(line)}\n`),
		signal,
	);
	return 0;
}

const range = (noun: string, first: number, last: number) =>
	first === last ? `${noun} ${first}` : `${noun}s ${first} to ${last}`;

function describeLosses({lostLines, gaps, repeated, hasState, isEndLost}: RepairResult): string[] {
	const losses = [
		...lostLines.map(([first, last]) => `Lost to damage: ${range('line', first, last)}.`),
		...gaps.map(gap => describeGap(gap)),
	];
	if (isEndLost) losses.push('The end of the file is lost, and with it any newer version.');
	if (repeated > 0) losses.push(`Left out ${plural(repeated, 'version')} whose number came twice, or out of order.`);
	if (losses.length > 0 && !hasState)
		losses.push('Lost the record of which changes were sent as notifications. None is sent again.');
	return losses.length > 0 ? losses : ['Nothing was lost.'];
}

function describeGap({after, before, changesSaved}: Gap): string {
	const [from, to] = [after, before].map(stamp => stamp && formatTimestamp(Date.parse(stamp.time), stamp.zone));
	let versions = 'all versions';
	if (after && before)
		versions = `${range('version', after.version + 1, before.version - 1)}, between ${from} and ${to}`;
	else if (after) versions += ` after version ${after.version} of ${from}`;
	else if (before) versions += ` before version ${before.version} of ${to}`;
	return `Lost ${versions}.${changesSaved > 0 ? ` The changes of ${changesSaved} of them are saved.` : ''}`;
}
