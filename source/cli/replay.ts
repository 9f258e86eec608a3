// The `replay` command: opens a recording in the dashboard, or prints it.
import {Failure} from '../base/failure.js';
import {formatMoment} from '../base/units.js';
import {endOf} from '../base/when.js';
import type {Rules} from '../diff/rules.js';
import {Archive} from '../history/recording/archive.js';
import {gapMessage, type PrintSettings} from '../history/recording/entries.js';
import {RecordingFile} from '../history/recording/file.js';
import {play, type PlaybackOptions} from '../history/recording/playback.js';
import {Recording} from '../history/recording/recording.js';
import {selectWith} from '../input/reader.js';
import {isSameFile, say, write} from '../io/write.js';
import {wantsColor, wantsDashboard, type Settings} from '../options/settings.js';
import {Printer} from '../print/printer.js';
import type {Invocation} from './arguments/parse.js';
import {printChoices} from './choices.js';

const printOptions = ['format', 'context', 'labels', 'noDate', 'noInitialValues'] as const satisfies Array<
	keyof PrintSettings
>;
const comparingOptions = ['jq', 'ignore', 'only', 'key', 'ignoreOrder', 'tolerance'] as const;

export async function replay({operands: [path], settings, uses}: Invocation, signal: AbortSignal): Promise<number> {
	const recording = new Recording(await RecordingFile.open(path, 'read'));
	try {
		const isOnScreen = wantsDashboard(settings);
		const archive =
			isOnScreen || (settings.from ?? settings.to ?? settings.at) ? await Archive.read(recording) : undefined;
		const at = settings.at && endOf(settings.at, archive!.times);
		const playback: PlaybackOptions = {
			span: archive && (await spanOf(archive, settings, isOnScreen ? undefined : at, signal)),
			again: comparingOptions.some(key => uses[key])
				? {rules: recorded => withRulesOf(settings, recorded), select: selectWith(settings, signal)}
				: undefined,
		};
		if (isOnScreen) {
			const {showReplay} = await import('../dashboard/show.js');
			await showReplay(archive!, {...playback, at}, settings, signal, printChoices);
		} else if (settings.format === 'summary' && at === undefined) {
			await printReport(recording, playback, settings, signal);
		} else {
			await print(recording, playback, settings, at !== undefined || printOptions.some(key => uses[key]), signal);
		}

		return 0;
	} finally {
		await recording.file.close();
	}
}

/** With `at`, the span is that one moment. */
async function spanOf(
	archive: Archive,
	settings: Settings,
	at: number | undefined,
	signal: AbortSignal,
): Promise<PlaybackOptions['span']> {
	if (!settings.from && !settings.to && at === undefined) return undefined;
	const {times, recording} = archive;
	if (archive.last === 0) throw new Failure(`the recording ${recording.file.path} has no versions.`);
	const from = at ?? settings.from?.time(times) ?? -Infinity;
	const to = at ?? (settings.to ? endOf(settings.to, times, from) : Infinity);
	if (to < from) throw new Failure(`--to (${formatMoment(to)}) is before --from (${formatMoment(from)}).`);
	const start = `the recording starts at ${formatMoment(times.from)}`;
	if (to < times.from && at === undefined) throw new Failure(`${start}, which is after --to.`);
	if (to < times.from) await say(`${start}, so this is its first version.`, signal);
	return archive.narrow(from, to);
}

/** What the watch ignored is out of date in its versions, so it stays ignored. After `--jq`, its paths mean something else. */
function withRulesOf({jq, ignore, only, key, ignoreOrder, tolerance}: Settings, recorded: Rules): Rules {
	const holds = (pattern: string) => !jq || !pattern.startsWith('.');
	return {
		ignore: [...recorded.ignore.filter(holds), ...ignore],
		only: only.length > 0 || jq ? only : recorded.only,
		keys: [...key, ...recorded.keys],
		ignoreOrder: ignoreOrder || recorded.ignoreOrder,
		tolerance: tolerance ?? recorded.tolerance,
	};
}

async function printReport(
	recording: Recording,
	playback: PlaybackOptions,
	settings: Settings,
	signal: AbortSignal,
): Promise<void> {
	const {reportLines} = await import('../dashboard/report.js');
	// Failures are lines of the report. A script may also look for them on stderr, where every other format has them.
	const onFailure = (message: string) => (isSameFile(1, 2) ? Promise.resolve() : say(message, signal));
	for await (const line of reportLines(recording, playback, {...settings, color: wantsColor(settings)}, onFailure))
		await write(process.stdout, [line], signal);
}

/** Prints each entry as it was first printed, unless options say how. */
async function print(
	recording: Recording,
	playback: PlaybackOptions,
	settings: Settings,
	hasPrintOptions: boolean,
	signal: AbortSignal,
): Promise<void> {
	let printer = new Printer(settings, signal);
	const needsDocuments = () => printer.settings.format === 'unified';
	for await (const played of play(recording, {...playback, needsDocuments})) {
		if (played.type === 'settings') {
			if (!hasPrintOptions) printer = new Printer({...settings, ...played.print}, signal);
			printer.source = {name: played.source, rules: played.rules};
		} else if (played.type === 'gap') {
			await say(gapMessage, signal);
		} else {
			const {report, entry, version, previous} = played;
			// A patch is of no use without the document that it applies to.
			if (report.type === 'change' && !entry && printer.settings.format === 'patch') continue;
			printer.remember(previous);
			await printer.print(report.type === 'change' ? {...report, version} : report);
		}
	}
}
