// Only one pipe for stdout and stderr keeps the order of their lines. But data must be read from stdout alone, and
// before the first poll nobody knows which it will be. This finds data in output that came through one pipe.
import {interleave} from '../base/slices.js';
import {renderText} from '../base/terminal/render-text.js';
import {holdsContainers, maxWarningLines, startsLikeJson, tryParseJson} from '../formats/detect.js';
import {formatOfContent} from '../formats/formats.js';

const jsonLine = /^\s*([\]}"]|\{\s*(["}]|$)|\[\s*([[\]{"]|$)|(\[\s*)?(-?\d[\d.e+-]*|true|false|null)\s*(,|\]?,?$))/;
// JSON without a last line break has the next message on its line.
const endBeforeMessage = /^([[{].*[\]}]|[\]}])(?=[a-z][^"]*$)/gim;

/**
 * Undefined if the output is plainly text. Otherwise the best guess at what to read: JSON with the other lines moved
 * before it, where they count as warnings, or else the output as it is.
 */
export async function findData(output: Buffer, signal: AbortSignal): Promise<Buffer | undefined> {
	const text = await renderText(output.toString(), {keepColors: false, signal});
	const lines = text.replaceAll(endBeforeMessage, '$1\n').split(/\r?\n/);
	const startsData = (bytes: Buffer) => startsLikeJson(bytes) || formatOfContent(bytes) !== undefined;
	if (!lines.some(line => /^\S/.test(line) && startsData(Buffer.from(line))) && !startsData(output)) return undefined;
	const json = lines.filter(line => jsonLine.test(line)).join('\n');
	const messages = lines.filter(line => line.trim() && !jsonLine.test(line));
	const parsed = await interleave(tryParseJson(Buffer.from(json)), signal);
	const isJson = parsed && holdsContainers(parsed) && messages.length <= maxWarningLines;
	return isJson ? Buffer.from([...messages, json].join('\n')) : output;
}
