// All that is known of what has happened in a watch or recording. Each version's changes are judged once
// (summary/judge.ts), and go from there to the log, the timeline, the marks and the stories. A live watch and a replay
// feed it the same reports, and so tell the same.
import {interleave} from '../../base/slices.js';
import {formatAge} from '../../base/units.js';
import type {Change} from '../../diff/change.js';
import type {Differ} from '../../diff/differ.js';
import type {Pair} from '../../diff/step.js';
import {Judge, type Judged} from '../../summary/judge.js';
import {floodSize} from '../../summary/summarize.js';
import type {LineChange} from '../../summary/text/changes.js';
import {TextReader} from '../../summary/text/reading.js';
import {isTrouble} from '../../summary/told.js';
import type {ChangeReport, Report} from '../../watch/events.js';
import {Activity} from './activity.js';
import {ChangeLog, maxPerVersion} from './change-log.js';
import {RecentChanges} from './recent-changes.js';
import {TextOutage} from './text-outage.js';
import {Timeline} from './timeline.js';
import {judgeAll, type Verdicts} from './verdicts.js';

/** Of one version, so many real changes get a lasting mark and a place in a story. Numbers may take only half. */
const maxKept = 2000;
/** In a version with no more changes than this, the past values of numbers and clocks are kept too. */
const fewChanges = 100;

/** A version, with its changes unless it is a first one. With the two `texts`, lines are told as rows and cells. */
export type Arrival = {
	number: number;
	time: number;
	isText: boolean;
	failure?: string;
	change?: ChangeReport;
	texts?: Pair;
};

export class Chronicle {
	readonly log: ChangeLog;
	readonly activity = new Activity();
	readonly timeline = new Timeline();
	readonly recent = new RecentChanges();
	readonly judge = new Judge();
	readonly textReader = new TextReader();
	/** While a chart is open, no number is left out of a flood. */
	openCharts = 0;

	readonly #textOutage = new TextOutage();
	#wasFailing = false;
	#lastErrorCause: string | undefined;

	constructor(isWholeLog = false) {
		this.log = new ChangeLog(isWholeLog);
	}

	/** A failure or a recovery. Returns false if it only repeats the last failure. */
	addOutage(report: Report, version: number): boolean {
		const {time} = report;
		const cause = report.type === 'error' ? report.cause : undefined;
		const isRepeat = cause !== undefined && cause === this.#lastErrorCause;
		this.#lastErrorCause = cause;
		if (isRepeat) return false;
		// What is down matters more than the hints that follow the first sentence.
		const describe = ({message, trouble}: Report & {type: 'error'}) =>
			trouble ? message.replace(/\. |\.?$/, () => `: ${trouble}. `).trimEnd() : message;
		const outage = this.timeline.outages.at(-1);
		const recovery =
			outage && outage.to === undefined ? `recovered after ${formatAge(time - outage.from)}` : 'recovered';
		this.log.addText(time, version, report.type === 'error' ? describe(report) : recovery, report.type === 'error');
		this.timeline.noteOutage(time, report.type === 'error');
		this.judge.noteOutage();
		return true;
	}

	/** Gives no verdicts if the changes were told against another version than the one before. */
	async addVersion(arrival: Arrival, differ: Differ): Promise<Verdicts | undefined> {
		const {number, time, failure} = arrival;
		const wasFailing = this.#wasFailing;
		this.#wasFailing = failure !== undefined;
		this.#lastErrorCause = undefined;
		this.activity.startTime ??= time;
		this.judge.begin(number, time);
		const {outage, change, texts} =
			arrival.change && arrival.texts
				? await this.#textOutage.retell(arrival.change, arrival.texts, {failure, wasFailing}, differ)
				: {...arrival, outage: undefined};
		if (outage) this.addOutage(outage, number);
		const verdicts = change && (await this.#addChanges({...arrival, texts}, change, differ));
		if (!change) this.timeline.add(number, time);
		if (arrival.change?.caveat) this.log.addText(time, number, arrival.change.caveat);
		return outage ? undefined : verdicts;
	}

	async #addChanges(
		{number: version, time, isText, texts}: Arrival,
		report: ChangeReport,
		differ: Differ,
	): Promise<Verdicts> {
		const {activity, judge} = this;
		const versionInfo = {version, time, startTime: activity.startTime!, isText};
		const first: Change[] = [];
		let [kept, hasTrouble] = [0, false];
		// Of a flood, only the first changes and the numbers that are charted go to `Activity`. All are counted and marked.
		const isPastTracked = () => report.count > floodSize && first.length === maxPerVersion;
		const add = (change: LineChange) => {
			if (!isPastTracked() || activity.series.get(change.label)) activity.add(change, versionInfo);
			const rate = change.line && change.terms && activity.lastRateOf(change.label, change.path, change.terms);
			if (rate) change.terms = {...change.terms!, rate};
			const judged: Judged = judge.judge(change);
			const isMoving = judged.category === 'number' || judged.category === 'clock';
			const isKept = !judged.isRoutine && kept < (isMoving ? maxKept / 2 : maxKept);
			if (isKept) this.#keep(judged, time, version);
			const hasPast = isKept || report.count <= fewChanges || (!isMoving && first.length < maxPerVersion);
			if (hasPast && !isText && change.op !== 'move') activity.pastValues.add(change, time, version);
			if (first.length < maxPerVersion) first.push(change);
			kept += Number(isKept);
			hasTrouble ||= !judged.isRoutine && isTrouble(judged);
			return judged;
		};

		const leftOut = texts && differ.columns.read(texts).leftOut;
		const text = texts && {before: texts.before, after: texts.after, reader: this.textReader, leftOut};
		const maySkip = () => isPastTracked() && this.openCharts === 0;
		const {real, routine, ...verdicts} = await interleave(judgeAll(report, {judge: add, text, maySkip}));
		activity.addPatterns([...real, ...routine], versionInfo);
		this.#withdraw(judge.end(real));
		const {total} = this.log;
		this.log.addChanges({time, version, first, real, routine});
		this.timeline.add(version, time, this.log.total - total, hasTrouble);
		return verdicts;
	}

	#keep(change: Judged, time: number, version: number): void {
		if (change.line) this.recent.addToLine(change.line.key, change, time, version);
		else this.recent.add(change, time, version);
		this.activity.stories.add(change, time, version);
	}

	#withdraw(withdrawn: ReadonlyArray<{version: number; count: number}>): void {
		if (withdrawn.length === 0) return;
		for (const {version, count} of withdrawn) this.timeline.withdraw(version, count);
		this.log.withdraw(
			withdrawn.reduce((sum, {count}) => sum + count, 0),
			withdrawn[0].version,
		);
	}
}
