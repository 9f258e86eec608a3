// The two inputs of every pane: the `View`, which keys change, and the `ViewContext`, which polls and the terminal do.
import type {Address} from '../document/address.js';
import type {DisplayedVersion} from '../document/item.js';
import type {Folds} from '../document/outline.js';
import type {TableSettings} from '../document/table-settings.js';
import type {Binding} from '../keymap.js';
import type {Activity} from '../store/activity.js';
import type {LogLists} from '../store/change-log.js';
import type {Output} from '../store/run-output.js';
import type {Timeline} from '../store/timeline.js';
import type {InputLine} from './line-editor.js';

export type Size = {columns: number; rows: number};

export type PromptKind = 'search' | 'filter' | 'matchRows' | 'time';

/**
 * `before` is the value that escape restores. `recalled` is how many steps back in the prompt history the text is from,
 * and `draft` is what was typed before going back.
 */
export type Prompt = InputLine & {
	kind: PromptKind;
	before: string;
	recalled: number;
	draft: string;
	completions?: string[];
};

/**
 * Everything that keys can change. It refers to records and versions, never line numbers, so it stays valid after a
 * poll.
 */
export type View = {
	focus: 'document' | 'log';
	/** The focused pane has the whole screen. */
	isZoomed: boolean;
	/** A pane that covers the others, by the key that opens it, and its own state. */
	overlay?: {key: string; state: unknown};

	/** `offset` is the cursor's distance from the top of the pane. There is no separate scroll position. */
	cursor: {address: Address; isClosing: boolean; line: number; offset: number};
	folds: Folds;
	tables: TableSettings;
	/** The document pane scrolls to each new change. */
	isFollowing: boolean;
	/** It has scrolled to a change once. From then on, only real changes make it scroll, and routine ones do not. */
	hasFollowedOnce: boolean;
	changesOnly: boolean;
	/** Sizes, times and durations keep the document's spelling. */
	isExact: boolean;
	/** Undefined: text is wrapped and JSON is not. */
	isWrapped?: boolean;
	/** How far the lines that are cut have been moved to the left. */
	scrolledColumns: number;

	/** The first visible line of the output pane, once the user has scrolled the output of this run. */
	outputTop?: {run: number; line: number};

	/** Undefined while the log follows new entries. */
	logCursor?: {id: number; offset: number};
	logsEveryChange: boolean;

	/** Which changes are marked: those of the version on screen, all since the start, or none. */
	highlight: 'last' | 'start' | 'none';
	/** The version on screen. Undefined for the live one. */
	version?: number;
	/** The version that the user pinned to compare with. */
	base?: number;
	/** Where the cursor is to go once this version is on screen. */
	destination?: {version: number; address: Address};
	/** `--ignore` patterns added with the `m` key. They hide changes on screen only. */
	mutedPatterns: readonly string[];

	search: string;
	filter: string;
	prompt?: Prompt;
	promptHistory: Readonly<Record<PromptKind, readonly string[]>>;
	/** Shown in the footer until the next key. */
	message?: string;
};

/** The data and the screen size. Panes read it and never change it. */
export type ViewContext = {
	displayed: DisplayedVersion | undefined;
	log: LogLists & {total: number; routineTotal: number; firstWholeVersion: number};
	activity: Activity;
	timeline: Timeline;
	/** The last poll failed. */
	hasFailed?: boolean;
	versions: {first: number; last: number; hasDropped: boolean};
	/** Raw output to show in place of the document. */
	output?: Output;
	/** Text input scrolls to its last line, as in a terminal, and not to what changed. */
	showsEnd?: boolean;
	/** What ages are counted back from. In a replay it is undefined, and each version's own time counts. */
	now?: number;
	/** When the last poll ended. */
	polledAt: number;
	/** The size of the screen below the header. That area starts at the row `top`. */
	size: Size;
	top: number;
	bindings: readonly Binding[];
};

export const initialView: View = {
	focus: 'document',
	isZoomed: false,
	cursor: {address: [], isClosing: false, line: 0, offset: 0},
	folds: {overrides: []},
	tables: {byPath: {}, match: ''},
	isFollowing: true,
	hasFollowedOnce: false,
	changesOnly: false,
	isExact: false,
	scrolledColumns: 0,
	logsEveryChange: false,
	highlight: 'last',
	mutedPatterns: [],
	search: '',
	filter: '',
	promptHistory: {search: [], filter: [], matchRows: [], time: []},
};
