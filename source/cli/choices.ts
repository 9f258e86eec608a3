import {escapeLine, escapeLines, quote, shellWord} from '../base/terminal/escape.js';
import type {Choices} from '../dashboard/view/choices.js';

/** Says how to get the same view next time: with flags, or with keys of the job. */
export function printChoices({ignore, ...others}: Choices, job?: string): void {
	const values = Object.entries(others).filter(([, value]) => value !== undefined);
	if (ignore.length + values.length === 0) return;
	const flags = [
		...ignore.map(pattern => `--ignore ${shellWord(pattern)}`),
		...values.map(([name, value]) => `--${name}${value.startsWith('-') ? '=' : ' '}${shellWord(value)}`),
	];
	const keys = [
		...(ignore.length > 0 ? [`ignore: ${quote(ignore)}`] : []),
		...values.map(([name, value]) => `${name}: ${quote(value)}`),
	];
	const advice =
		job === undefined ? `:\n${escapeLines(flags.join(' '))}` : ` to the job ${escapeLine(job)}:\n${keys.join('\n')}`;
	process.stdout.write(
		`To ${values.length > 0 ? 'get the same view' : 'mute the same paths'} next time, add${advice}\n`,
	);
}
