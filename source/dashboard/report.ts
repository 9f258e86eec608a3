// `replay --format summary`: the dashboard's log of a recording, as lines to paste into a report.
import {paint} from '../base/terminal/style.js';
import {formatTimestamp} from '../base/units.js';
import {play, type PlaybackOptions} from '../history/recording/playback.js';
import type {Recording} from '../history/recording/recording.js';
import {formatStart, maxSummaryLength} from '../print/summary.js';
import type {TextOptions} from '../print/text.js';
import {describeEntry, describeRoutine} from './panes/log-wording.js';
import {Chronicle} from './store/chronicle.js';
import {feedChronicle, forChronicle} from './store/replay-store.js';
import {onLines} from './store/routine-fields.js';

const maxRoutineLines = 3;

/** Repeats fold into their last line, so nothing but the start is known before all has been read. */
export async function* reportLines(
	recording: Recording,
	playback: PlaybackOptions,
	options: TextOptions,
	onFailure: (message: string) => Promise<void>,
): AsyncGenerator<string> {
	const chronicle = new Chronicle(true);
	/** From which time on each offset from UTC held. */
	const zones: Array<{from: number; zone: number}> = [];
	for await (const {report} of feedChronicle(play(recording, forChronicle(playback)), chronicle, 1)) {
		const {time, zone} = report;
		if (report.type === 'initial' && zones.length === 0)
			yield* formatStart(report, options, playback.span !== undefined);
		if (report.type === 'error' || report.type === 'recovered')
			await onFailure(report.type === 'error' ? report.message : 'recovered');
		if (zone !== undefined && zone !== zones.at(-1)?.zone) zones.push({from: time, zone});
	}

	const zoneAt = (time: number) => (zones.findLast(({from}) => from <= time) ?? zones.at(0))?.zone;
	const lineOf = (
		time: number,
		describe: (wording: Parameters<typeof describeEntry>[1]) => ReturnType<typeof describeEntry>,
	) => {
		const stamp = options.noDate ? '' : `${formatTimestamp(time, zoneAt(time))} `;
		const spans = describe({columns: maxSummaryLength - stamp.length, zone: zoneAt(time)});
		return `${stamp}${paint(spans, options.color)}\n`;
	};

	const {summary, routineFields} = chronicle.log.lists;
	for (const entry of summary) yield lineOf(entry.time, wording => describeEntry(entry, wording));
	for (const {fields, time} of onLines(routineFields, maxRoutineLines))
		yield lineOf(time, wording => describeRoutine(fields, wording));
}
