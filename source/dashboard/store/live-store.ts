import {interleave} from '../../base/slices.js';
import {after} from '../../base/timers.js';
import {formatSize, formatTime} from '../../base/units.js';
import type {Document} from '../../document/document.js';
import {extras} from '../../document/extras.js';
import {hold} from '../../document/memory.js';
import {defaultHistorySize, History} from '../../history/history.js';
import {inputModeFor} from '../../input/input-parser.js';
import {longestTime} from '../../options/values.js';
import {isReport, ringsBell, type Version, type WatchEvent} from '../../watch/events.js';
import {Tracker} from '../../watch/tracker.js';
import type {Watcher} from '../../watch/watcher.js';
import {readFailureBody} from './failure-body.js';
import {RunOutput} from './run-output.js';
import {Runs} from './runs.js';
import {nextStatus, type RunResult} from './status.js';
import {WatchStore, type Controls} from './watch-store.js';

// Milliseconds before the spinner shows. It costs a frame every 80 ms, and on a quick poll it would only flicker.
const spinnerDelay = 200;

// The intervals that the + and - keys step through.
const seconds = [0.1, 0.2, 0.5, 1, 2, 3, 5, 10, 15, 30, 60, 120, 300, 600, 1800, 3600, 21_600, 86_400];
const intervals = [...seconds.map(count => count * 1000), longestTime];
// Where those keys start in a watch that had no interval.
const firstInterval = 2000;

function paceOf({source, settings, schedule: {interval}}: Watcher): string {
	if (source.isStreaming?.()) return 'Following';
	if (settings.cron && interval === undefined) return `At ${settings.cron}`;
	return interval === undefined ? 'On change' : `Every ${formatTime(interval)}`;
}

/** `historySize` is the default for `--history`. `job` is the watch's name in a jobs file. */
export type LiveOptions = {ring: () => void; historySize?: number; job?: string};

/** Listens to a watcher, and keeps its history. */
export class LiveStore extends WatchStore {
	readonly versions: History;
	readonly controls: Controls = {
		setPaused: isPaused => {
			this.watcher.schedule.isPaused = isPaused;
			this.setStatus({...this.status, isPaused}, true);
		},
		refresh: () => this.watcher.schedule.request(),
		changeInterval: direction => this.#changeInterval(direction),
	};

	readonly #runOutput: RunOutput;
	readonly #runs: Runs | undefined;
	#cancelSpinner = () => {};
	#release = () => {};

	constructor(
		readonly watcher: Watcher,
		readonly options: LiveOptions,
	) {
		const {historySize = defaultHistorySize, job} = options;
		const {title} = watcher.source;
		super(
			{
				title: job === undefined || job === title ? title : `${job}: ${title}`,
				pace: paceOf(watcher),
				isPaused: false,
				isSlow: false,
				isRerun: watcher.isRerun,
				isWaiting: watcher.settings.until !== undefined,
			},
			watcher.differ,
		);
		this.versions = new History(watcher.settings.history ?? historySize);
		this.isRerun = watcher.isRerun;
		this.format = inputModeFor(watcher.settings, watcher.source);
		this.#runOutput = new RunOutput(watcher, () => {
			this.output = this.#runOutput.current;
			this.publishContent();
		});
		const {chronicle, versions} = this;
		const addVersion = (version: Version) => this.#storeVersion(version);
		if (this.isRerun) this.#runs = new Runs(watcher, {chronicle, versions, output: this.#runOutput, addVersion});
	}

	/** Call this after the recording has subscribed, so that a change is written before it is shown. */
	listen(): void {
		this.watcher.subscribe(event => this.#handleEvent(event));
	}

	override get hasDropped(): boolean {
		return this.versions.dropped > 0;
	}

	override get liveVersion(): number {
		const {last} = this.versions;
		return last > 0 && this.#runs?.isOpen ? last + 1 : last;
	}

	override resultOf(version: number): RunResult | undefined {
		return this.#runs?.resultOf(version);
	}

	override holdDocuments(): () => void {
		return hold(this.latest, this.versions.newest?.document, this.comparison?.before, this.comparison?.after);
	}

	#changeInterval(direction: 1 | -1): void {
		const {schedule, source} = this.watcher;
		const {interval} = schedule;
		if (source.isStreaming?.()) return;
		if (interval === undefined) schedule.interval = firstInterval;
		else if (direction > 0) schedule.interval = intervals.find(step => step > interval) ?? interval;
		else schedule.interval = intervals.findLast(step => step < interval) ?? interval;
		this.setStatus({...this.status, pace: paceOf(this.watcher)}, true);
	}

	end(reason: string): void {
		this.#cancelSpinner();
		this.#runOutput.stop();
		this.setStatus({...this.status, isSlow: false, ended: reason});
	}

	async #handleEvent(original: WatchEvent): Promise<void> {
		if (original.type === 'polling' && this.#runs) {
			await this.#runs.start(original.changedFiles);
			this.publishContent();
		}

		if (!('poll' in original)) await this.#runOutput.handleEvent(original);
		if (original.type === 'input' || original.type === 'output') return;
		if (original.type === 'polling') {
			this.#cancelSpinner();
			this.#cancelSpinner = after(spinnerDelay, () => this.setStatus({...this.status, isSlow: true}));
			return;
		}

		const event = original.type === 'change' ? await this.#withoutMuted(original) : original;
		if (ringsBell(event, this.watcher.settings)) this.options.ring();
		const isRun = 'poll' in original && (await this.#runs?.end(original));
		const hasNewContent = isRun && 'version' in original ? true : await this.#storeEvent(event);
		if ('poll' in event) {
			this.#cancelSpinner();
			this.polledAt = 'time' in event ? event.time : Date.now();
			const {isRerun, source} = this.watcher;
			this.showsEnd = isRerun || this.#runOutput.wasLive || source.isStreaming?.() === true;
			await this.#runOutput.handleEvent(event);
			const pace = paceOf(this.watcher);
			const preface = this.latest && extras.get(this.latest)?.preface;
			if (this.status.isRerun && this.watcher.isText === false) this.setStatus({...this.status, isRerun: false});
			if (pace !== this.status.pace || preface !== this.status.preface) this.setStatus({...this.status, pace, preface});
		}

		if (hasNewContent || isRun || this.isCharted) this.publishContent();
		const showsFailureBody = this.failureBody !== undefined;
		if (showsFailureBody !== Boolean(this.status.showsFailureBody)) this.setStatus({...this.status, showsFailureBody});
		this.setStatus(nextStatus(this.status, event));
	}

	/**
	 * While paths are muted, the event is worked out again without them: a poll that changed only those is `unchanged`.
	 */
	async #withoutMuted(event: WatchEvent & {type: 'change'}): Promise<WatchEvent> {
		if (this.differ === this.sourceDiffer) return event;
		const tracker = new Tracker(this.differ);
		tracker.version = this.versions.newest;
		const {time, poll} = event;
		return {...(await interleave(tracker.track(event.version, time))), time, poll, isLate: false} as WatchEvent;
	}

	/** Returns whether there is anything new to show below the header. */
	async #storeEvent(event: WatchEvent): Promise<boolean> {
		const hadBody = this.failureBody !== undefined;
		if ('poll' in event)
			this.failureBody = event.type === 'error' ? await this.#bodyOf(event.details.output) : undefined;
		if ('version' in event) {
			// Runs that the watcher made no version of have taken numbers too.
			const {last} = this.versions;
			const version = this.#runs && last > 0 ? {...event.version, number: last + 1} : event.version;
			await this.#storeVersion(version, event.type === 'change' ? event : undefined);
			return true;
		}

		if (event.type === 'unchanged') {
			const isNewer = event.document !== this.latest || (!this.hasUnchangedPollSince && this.comparison !== undefined);
			this.hasUnchangedPollSince = true;
			this.latest = event.document;
			return isNewer || hadBody;
		}

		if (event.type === 'notice') this.log.addText(event.time, this.versions.last, event.message, event.isError);
		if (!isReport(event)) return event.type === 'notice';
		return this.chronicle.addOutage(event, this.versions.last) || hadBody || this.failureBody !== undefined;
	}

	async #storeVersion(version: Version, change?: WatchEvent & {type: 'change'}): Promise<void> {
		const {isText} = version.shape;
		const texts = isText ? change?.comparison : undefined;
		const verdicts = await this.chronicle.addVersion({...version, isText, change, texts}, this.differ);
		await this.#addVersion(version);
		this.comparison = change?.comparison;
		this.verdicts = verdicts;
		this.#release();
		this.#release = hold(this.comparison?.before);
	}

	#bodyOf(output: Buffer | undefined): Promise<Document | undefined> | undefined {
		const {newest} = this.versions;
		return output && newest && !this.isRerun ? readFailureBody(output, newest, this.watcher.settings) : undefined;
	}

	async #addVersion(version: Version): Promise<void> {
		const hadDropped = this.hasDropped;
		const previous = this.versions.newest;
		await this.versions.add(version);
		this.previousTime = previous?.time;
		this.chronicle.timeline.forgetBefore(this.versions.first);
		this.hasUnchangedPollSince = false;
		this.latest = version.document;
		if (hadDropped || !this.hasDropped) return;
		const text = `the history is full (${formatSize(this.versions.limit)}): old versions are dropped. See --history.`;
		this.log.addText(version.time, version.number, text);
	}
}
