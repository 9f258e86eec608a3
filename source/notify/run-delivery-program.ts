import {maskSecrets} from '../base/mask.js';
import {runProgram, type Program} from '../io/process.js';
import {Refusal, withoutSecrets} from './refusal.js';
import type {Receipt} from './target.js';

const shownStderrLines = 3;

/**
 * Hands a notification to a program on its stdin. Status 0 accepts it, and `rejectingStatus` rejects it for good.
 * After any other status it is tried again.
 */
export async function runDeliveryProgram(
	program: Program,
	input: Buffer,
	signal: AbortSignal,
	rejectingStatus?: number,
): Promise<Receipt> {
	const {code, ending, stderr} = await runProgram(program, {signal, input, maxSize: Infinity, outputIsMessages: true});
	if (code === 0) return {};
	const lastLines = withoutSecrets(maskSecrets(stderr).trim().split(/\r?\n/).slice(-shownStderrLines).join('\n'), []);
	throw new Refusal(lastLines ? `${ending}: ${lastLines}` : ending, code === rejectingStatus ? 'message' : 'temporary');
}
