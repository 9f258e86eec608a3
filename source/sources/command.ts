import {basename} from 'node:path';
import type {Settings} from '../options/settings.js';
import {shellWord} from '../terminal/escape.js';
import {withChangedFiles} from './changed-files.js';
import {maskSecrets, rememberSecretsIn} from './mask.js';
import {preparePipes} from './pipes.js';
import {exitFailure, runProgram, shellProgram, type Program} from './process.js';
import {defaultMaxSize, type Source} from './source.js';

export type CommandOptions = {program?: Program; failsOnStderr?: boolean};

export function commandSource(
	words: readonly string[],
	settings: Settings,
	{program, failsOnStderr}: CommandOptions = {},
): Source {
	preparePipes();
	const {shell, maxSize = defaultMaxSize} = settings;
	const line = words.join(' ');
	const run = program ?? (shell ? shellProgram(line) : {file: words[0], args: words.slice(1)});
	const watchesFiles = settings.onFile.length > 0 || settings.onFileFrom !== undefined;
	const title = titleOf(words, shell || words.length === 1);
	return {
		kind: 'command',
		title,
		origin: basename(
			maskSecrets(line)
				.split(/\s+/)
				.find(word => /^[\w./~-]+$/.test(word)) ?? 'command',
		),
		async read({signal, changedFiles}) {
			const start = (env?: Record<string, string>) => runProgram(run, {signal, maxSize, env});
			const finished = await (watchesFiles ? withChangedFiles(changedFiles, start) : start());
			if (finished.code !== 0 || (failsOnStderr && finished.stderr)) throw exitFailure(finished);
			return {bytes: finished.stdout, status: 'exit 0'};
		},
	};
}

/** The command as it would be typed, with its secrets masked. */
function titleOf(words: readonly string[], isShellLine: boolean): string {
	const typed = words.map(word => (isShellLine ? word : shellWord(word))).join(' ');
	// Quoting hides the patterns inside a word, such as the line of `sh -c`, and some patterns span two words.
	for (const text of [typed, ...words]) rememberSecretsIn(text);
	if (isShellLine) return maskSecrets(typed);
	const quoted = words.map(word => (shellWord(word) === word ? word : shellWord(maskSecrets(word))));
	return maskSecrets(quoted.join(' '));
}
