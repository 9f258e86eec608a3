import {join, resolve} from 'node:path';
import {shortHash} from '../../notify/ids.js';
import {wantsColor, type Settings} from '../../options/settings.js';
import type {Config} from '../config/config.js';
import type {JobEntry} from '../file/load.js';
import {defaultStateFolder} from '../folders.js';
import {Digest} from './digest.js';
import {Spool} from './spool.js';

export type DigestContext = {
	entries: readonly JobEntry[];
	settings: Settings;
	isOnScreen: boolean;
	warn: (message: string) => Promise<void>;
};

/** The digest that a configuration asks for. It starts with the jobs that cannot run. */
export async function startDigest(config: Config, context: DigestContext, signal: AbortSignal): Promise<Digest> {
	const {entries, settings, isOnScreen, warn} = context;
	const {display, reporters, stdout} = config;
	// The spool belongs to the configuration, so jobs files that share one share its undelivered sections.
	const folder = join(settings.stateDir ?? defaultStateFolder, `digest-${shortHash([resolve(config.path)])}`);
	const isPrinted = stdout && !isOnScreen && !settings.format;
	const digest = new Digest(
		{
			display,
			reporters,
			warn,
			spool: new Spool(folder),
			jobCount: entries.filter(({isEnabled}) => isEnabled).length,
			isOnce: settings.once,
			stdout: isPrinted ? {layout: stdout.layout, color: stdout.mayColor && wantsColor(settings)} : undefined,
		},
		signal,
	);
	for (const {number, name, address, problem} of entries) {
		if (problem) await digest.addProblem({number, name, address}, problem);
	}

	return digest;
}
