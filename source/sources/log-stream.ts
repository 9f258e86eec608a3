// A stream of JSON log lines as one list that grows at its end, so that no line is compared with another. Lines that
// come quickly make one version together, and past a limit the oldest leave the list.
import {formatCount} from '../base/units.js';
import {areValues} from '../document/parse.js';
import {documentOf} from '../document/scan.js';
import {logKeysOf} from '../fields/log-lines.js';
import {NextValue} from './next-value.js';
import {extend, type PollContext, type Reading, type Source} from './source.js';

export const maxLogLines = 10_000;
const maxLogBytes = 4 << 20;
const maxLineBytes = 1 << 16;
/** In milliseconds: how long lines are gathered for one version, and how long a pause ends that. */
const gatherTime = 250;
const quietTime = 15;
/** A log may start with a few plain lines. */
const maxValuesExamined = 20;

export function isLogLine(bytes: Buffer): boolean {
	const isValue = bytes.length <= maxLineBytes && bytes.toString('latin1', 0, 1) === '{' && isJson(bytes.toString());
	return isValue && logKeysOf(documentOf(bytes.toString()), 0) !== undefined;
}

function isJson(text: string): boolean {
	try {
		JSON.parse(text);
		return true;
	} catch {
		return false;
	}
}

/** A plain line, such as one of a stack trace, becomes a string. */
function asElement(bytes: Buffer): string {
	const text = bytes.toString();
	return isJson(text) ? text : JSON.stringify(text.trimEnd());
}

function hasTime(line: string): boolean {
	return line.startsWith('{') && logKeysOf(documentOf(line), 0)?.time !== undefined;
}

/**
 * A command that is started again may print its last lines again. Only a line with a time of its own can show that, and
 * the lines after it are repeats for as long as they come in the same order as before.
 */
export function repeatsOf(earlier: readonly string[]): (line: string) => boolean {
	let expected: number | undefined;
	return line => {
		if (expected === undefined && !hasTime(line)) return false;
		expected ??= earlier.lastIndexOf(line);
		expected = earlier[expected] === line ? expected + 1 : -1;
		return expected > 0;
	};
}

const listOf = (lines: readonly string[]) => Buffer.from(`[\n${lines.join(',\n')}\n]`);

/** The same source, which turns into such a list if its first value is a log line. */
export function withLogRows(source: Source): Source {
	const next = new NextValue(source);
	let [lines, size, dropped]: [string[] | undefined, number, number] = [undefined, 0, 0];
	let examined = 0;
	let isRepeat: ((line: string) => boolean) | undefined;
	/** It came after some lines, and is told after them. */
	let failure: {error: unknown} | undefined;

	async function gather(first: Reading, context: PollContext): Promise<string[]> {
		const added: string[] = [];
		const endAt = performance.now() + gatherTime;
		let addedSize = 0;
		try {
			for (let reading = first; ; reading = await next.read(context)) {
				const line = asElement(reading.bytes);
				if (reading.isNewConnection) isRepeat = repeatsOf([...(lines ?? []), ...added]);
				if (!isRepeat?.(line)) {
					added.push(line);
					addedSize += line.length;
				}

				const isFull = added.length >= maxLogLines / 2 || addedSize >= maxLogBytes / 2 || performance.now() > endAt;
				if (isFull || (await next.ready(quietTime, context.signal)) !== true) return added;
			}
		} catch (error) {
			context.signal.throwIfAborted();
			failure = {error};
			return added;
		}
	}

	/** Many lines are dropped at once, since the list is then read twice. Gives what is left of the last one. */
	function makeRoom(kept: string[], added: readonly string[]): Buffer | undefined {
		size += added.reduce((sum, line) => sum + line.length, 0);
		if (kept.length + added.length <= maxLogLines && size <= maxLogBytes) return undefined;
		const gone = kept.splice(0, Math.max(added.length, kept.length >> 1));
		size -= gone.reduce((sum, line) => sum + line.length, 0);
		dropped += gone.length;
		return listOf(kept);
	}

	async function read(context: PollContext): Promise<Reading> {
		const {error} = failure ?? {};
		if (failure) {
			failure = undefined;
			throw error;
		}

		const reading = await next.read(context);
		if (!lines) {
			if (examined >= maxValuesExamined || !source.isStreaming?.() || reading.format !== 'auto') return reading;
			examined += areValues(reading.bytes) ? maxValuesExamined : 1;
			if (!isLogLine(reading.bytes)) return reading;
		}

		const added = await gather(reading, context);
		const trimmed = makeRoom((lines ??= []), added);
		lines.push(...added);
		const status = dropped > 0 ? `${formatCount(dropped)} older lines dropped` : undefined;
		return {bytes: listOf(lines), format: 'auto', trimmed, status, isWhole: true};
	}

	return extend(source, {
		read,
		ready: async signal => failure !== undefined || (await next.ready(Infinity, signal)) === true,
		close: () => next.close(),
	});
}
