// The `replay` command: opens a recording in the dashboard, or prints it.
import {Failure} from '../base/failure.js';
import {gapMessage, isVersion, type PrintSettings} from '../history/recording/entries.js';
import {RecordingFile} from '../history/recording/file.js';
import {Recording} from '../history/recording/recording.js';
import {say} from '../io/write.js';
import {wantsDashboard, type Settings} from '../options/settings.js';
import {Printer} from '../print/printer.js';
import type {Version} from '../watch/events.js';
import type {Invocation} from './arguments/parse.js';
import {printChoices} from './choices.js';

const printOptions = ['format', 'context', 'labels', 'noDate', 'noInitialValues'] as const satisfies Array<
	keyof PrintSettings
>;
const comparingOptions = ['jq', 'ignore', 'only', 'key', 'ignoreOrder', 'tolerance'] as const;

export async function replay({operands: [path], settings, uses}: Invocation, signal: AbortSignal): Promise<number> {
	if (comparingOptions.some(key => uses[key])) {
		throw new Failure('replay tells the changes as they were recorded. Leave out --jq, --ignore and the like.');
	}

	const recording = new Recording(await RecordingFile.open(path, 'read'));
	try {
		if (wantsDashboard(settings)) {
			const {Archive} = await import('../history/recording/archive.js');
			const {showReplay} = await import('../dashboard/show.js');
			await showReplay(await Archive.read(recording), settings, signal, printChoices);
		} else {
			await print(
				recording,
				settings,
				printOptions.some(key => uses[key]),
				signal,
			);
		}

		return 0;
	} finally {
		await recording.file.close();
	}
}

/** Prints each entry as it was first printed, unless options say how. */
async function print(
	recording: Recording,
	settings: Settings,
	hasPrintOptions: boolean,
	signal: AbortSignal,
): Promise<void> {
	let printer = new Printer(settings, signal);
	let version: Version | undefined;
	for await (const located of recording.entries()) {
		const {entry} = located;
		if (entry.type === 'settings') {
			if (!hasPrintOptions) printer = new Printer({...settings, ...entry.print}, signal);
			printer.source = {name: entry.source, rules: entry.rules};
			printer.remember(version);
		}

		if (entry.type === 'gap') await say(gapMessage, signal);
		const {format} = printer.settings;
		// A patch is of no use without the document that it applies to.
		if (entry.type === 'change' && format === 'patch') continue;
		const report = await recording.reportOf(located);
		if (isVersion(entry)) version = format === 'unified' ? await recording.versionOf(located, version) : undefined;
		if (report) await printer.print(report.type === 'change' && isVersion(entry) ? {...report, version} : report);
	}
}
