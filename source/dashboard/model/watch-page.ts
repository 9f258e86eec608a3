import {changesOf} from '../../diff/change.js';
import type {Settings} from '../../options/settings.js';
import {formatCount} from '../../terminal/units.js';
import {take} from '../../work/slices.js';
import {after} from '../../work/timers.js';
import {sleep} from '../../work/wake.js';
import {commandFor, type Command} from '../keymap.js';
import {longestCopy, pathToCopy, valueToCopy} from '../view/clipboard.js';
import {reanchor} from '../view/cursor.js';
import {headerHeight, layOut} from '../view/layout.js';
import {press, stepBack} from '../view/reduce.js';
import {initialView, type View} from '../view/view.js';
import type {Feed} from './feed.js';
import {LiveFeed} from './live-feed.js';
import {Log, mostPerVersion, type LogEntry} from './log.js';
import type {Host, Page, WatchBody} from './page.js';
import {Stage, type Staged} from './stage.js';
import type {Status} from './status.js';

const typingPause = 120;
const slowScene = 400;
const sceneInputs = ['version', 'base', 'highlight', 'filter', 'muted'] as const;

/** Joins a feed and a view: passes keys to the one or the other, and keeps the scene that the view asks for. */
export class WatchPage implements Page {
	isFrozen = false;

	readonly #stage: Stage;
	#view: View;
	#staged: (Staged & {olderLog?: readonly LogEntry[]}) | undefined;
	#body: {inputs: unknown[]; body: WatchBody} | undefined;
	#status: {of: Status; viewing?: number; status: Status} | undefined;
	#revision = 0;
	#building: AbortController | undefined;
	#isStale = false;
	#isSlow = false;
	/** Keys that came while the scene that an earlier key asked for was being made. They are meant for that one. */
	#heldKeys: string[] | undefined;
	#unsubscribe: (() => void) | undefined;

	constructor(
		readonly feed: Feed,
		readonly host: Host,
		{differences, noWrap}: Pick<Settings, 'differences' | 'noWrap'>,
	) {
		this.#stage = new Stage(feed);
		this.#view = {...initialView, highlight: differences ? 'start' : 'last', isWrapped: noWrap ? false : undefined};
	}

	get muted(): readonly string[] {
		return this.#view.muted;
	}

	get isTyping(): boolean {
		return this.#view.prompt !== undefined || (this.#heldKeys?.some(key => key === '/' || key === ':') ?? false);
	}

	/** Whether escape has nothing left to undo. */
	get isAtRest(): boolean {
		return !this.isTyping && !stepBack(this.#view);
	}

	get status(): Status {
		const of = this.feed.status;
		const viewing = this.#view.version === undefined ? undefined : this.#staged?.scene.time;
		if (this.#status?.of !== of || this.#status.viewing !== viewing)
			this.#status = {of, viewing, status: {...of, viewing}};
		return this.#status.status;
	}

	get body(): WatchBody {
		const {columns, rows} = this.host.size;
		const height = rows - headerHeight(this.feed.status, this.host.size, this.host.hasTitle);
		const inputs = [
			this.#view,
			this.#staged,
			this.#revision,
			this.isFrozen,
			this.#isFiltering,
			this.#isPausedUnseen,
			columns,
			height,
		];
		if (!this.#body?.inputs.every((input, index) => input === inputs[index])) {
			this.#body = {inputs, body: this.#makeBody(columns, height)};
		}

		return this.#body.body;
	}

	show(): void {
		this.#unsubscribe = this.feed.subscribe(topic =>
			topic === 'content' ? this.#restage() : this.host.changed(false),
		);
		this.#restage();
	}

	hide(): void {
		this.#unsubscribe?.();
		this.#building?.abort();
	}

	press(key: string): void {
		if (this.#heldKeys) {
			this.#heldKeys.push(key);
			return;
		}

		const before = this.#view;
		this.#view = press(before, this.body.world, key);
		const command = before.prompt ? undefined : commandFor(key);
		if (command) this.#act(command);
		if (before.muted !== this.#view.muted) this.feed.mute(this.#view.muted);

		if (sceneInputs.some(input => before[input] !== this.#view[input])) {
			if (!this.#view.filter && !this.#view.prompt) this.#heldKeys = [];
			this.#building?.abort();
			this.#restage();
		} else {
			this.host.changed(true);
		}

		if (this.#view.filter || this.#view.prompt) this.host.changed(true);
	}

	/** The commands that reach beyond the view. */
	#act(command: Command): void {
		const {feed, host} = this;
		const say = (message: string) => (this.#view = {...this.#view, message});
		if (command === 'save') say(host.save());
		if (command === 'copyPath' || command === 'copyValue') {
			const text = (command === 'copyPath' ? pathToCopy : valueToCopy)(this.#view, this.body.world);
			if (text === undefined) say('Nothing to copy here');
			else if (Buffer.byteLength(text) > longestCopy)
				say(`Too long to copy: more than ${formatCount(longestCopy)} bytes`);
			else {
				host.copy(text);
				say(`Copied ${command === 'copyPath' ? text : 'the value'}`);
			}
		}

		if (!(feed instanceof LiveFeed)) return;
		if (command === 'pause') feed.setPaused(!feed.status.isPaused);
		if (command === 'refresh') feed.watcher.schedule.request();
		if (command === 'slower' || command === 'faster') feed.changeInterval(command === 'slower' ? 1 : -1);
	}

	get #isFiltering(): boolean {
		return this.#view.filter !== '' && this.#isSlow;
	}

	get #isPausedUnseen(): boolean {
		return this.feed.status.isPaused && !this.host.hasTitle;
	}

	#makeBody(columns: number, height: number): WatchBody {
		const {feed} = this;
		const layout = layOut(height, this.#view.focus);
		const world = {
			scene: this.#staged?.scene,
			log: this.#staged?.olderLog ?? feed.log.entries,
			heat: () => feed.activity.heat,
			memory: feed.activity,
			versions: {first: feed.timeline.first, last: feed.timeline.last, hasDropped: feed.hasDropped},
			columns,
			heights: layout,
		};
		return {
			kind: 'watch',
			view: this.#view,
			world,
			layout,
			changeCount: feed.log.total,
			filterError: this.#view.filter ? this.#staged?.filterError : undefined,
			isFiltering: this.#isFiltering,
			isPausedUnseen: this.#isPausedUnseen,
			isWatching: feed.watcher !== undefined,
			isFrozen: this.isFrozen,
		};
	}

	/** One scene is made at a time. Whatever happens meanwhile leads to one more. */
	#restage(): void {
		this.#isStale = true;
		if (!this.#building) this.#buildScenes().catch(this.host.fail);
	}

	async #buildScenes(): Promise<void> {
		while (this.#isStale) {
			const {signal} = (this.#building = new AbortController());
			this.#isStale = false;
			const cancelHint = after(slowScene, () => {
				this.#isSlow = true;
				this.host.changed(false);
			});
			try {
				if (this.#view.prompt?.kind === 'filter') await sleep(typingPause, signal);
				const staged = this.feed.timeline.last > 0 ? await this.#stage.build(this.#view, signal) : undefined;
				signal.throwIfAborted();
				this.#adopt(staged);
			} catch (error) {
				if (!signal.aborted) throw error;
			} finally {
				cancelHint();
			}
		}

		this.#building = undefined;
	}

	#adopt(staged: Staged | undefined): void {
		// A message speaks of the version that it was said in.
		const isOvertaken = !this.#heldKeys && staged?.scene.number !== this.#staged?.scene.number;
		if (isOvertaken) this.#view = {...this.#view, message: undefined};
		this.#isSlow = false;
		this.#staged = staged && {...staged, olderLog: this.#olderLog(staged)};
		this.#revision++;
		this.#view = reanchor(this.#view, this.body.world);
		const keys = this.#heldKeys;
		this.#heldKeys = undefined;
		this.host.changed(keys !== undefined);
		for (const key of keys ?? []) this.press(key);
	}

	/** The log is shorter than the history. A version from before it is told by its own marks. */
	#olderLog({scene}: Staged): readonly LogEntry[] | undefined {
		const {comparison} = scene.marks;
		if (!comparison || this.#view.version === undefined || scene.number >= this.feed.log.firstWholeVersion)
			return undefined;
		const log = new Log();
		const changes = [...take(changesOf(comparison, {labels: true, limit: 4096}), mostPerVersion)];
		log.addChanges(scene.time, scene.number, changes, comparison.count);
		return log.entries;
	}
}
