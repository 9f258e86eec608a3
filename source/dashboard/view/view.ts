import type {Address} from '../document/address.js';
import type {DisplayedVersion} from '../document/item.js';
import type {Folds} from '../document/row-list.js';
import type {TableSettings} from '../document/table-order.js';
import type {Binding} from '../keymap.js';
import type {Activity} from '../store/activity.js';
import type {LogLists} from '../store/change-log.js';
import type {Output} from '../store/run-output.js';
import type {Size} from './layout.js';
import type {Line} from './line-editor.js';

export type PromptKind = 'search' | 'filter' | 'matchRows';

/** `before` is what escape goes back to, and `recalled` how far back in the history the text is from. */
export type Prompt = Line & {kind: PromptKind; before: string; recalled: number; draft: string; completions?: string[]};

/** All that keys can change. It names records and versions, never line numbers, so it outlives each refresh. */
export type View = {
	focus: 'document' | 'log';
	/** The focused pane has the whole screen. */
	isZoomed: boolean;
	/** A pane that covers the others, by the key that opens it, and its own state. */
	overlay?: {key: string; state: unknown};

	/** `offset` is the cursor's distance from the top of the pane, which is all there is to scrolling. */
	cursor: {address: Address; isClosing: boolean; line: number; offset: number};
	folds: Folds;
	tables: TableSettings;
	/** The pane goes to what changed. `hasGoneToRoutine`: it has done so once for a routine change, and will not again. */
	isFollowing: boolean;
	hasGoneToRoutine: boolean;
	changesOnly: boolean;
	/** Undefined: text is wrapped and JSON is not. */
	isWrapped?: boolean;

	/** The first line in view of output that is no document, once the user has scrolled it. */
	outputTop?: number;

	/** Undefined while the log follows new entries. */
	logCursor?: {id: number; offset: number};
	logsEveryChange: boolean;

	highlight: 'last' | 'start' | 'none';
	/** Undefined: the live one. */
	version?: number;
	base?: number;
	/** Where the cursor is to go once this version is on screen. */
	destination?: {version: number; address: Address};
	muted: readonly string[];

	search: string;
	filter: string;
	prompt?: Prompt;
	promptHistory: Readonly<Record<PromptKind, readonly string[]>>;
	/** Shown in the footer until the next key. */
	message?: string;
};

/** What a view looks at. Panes read it and never change it. */
export type ViewContext = {
	displayed: DisplayedVersion | undefined;
	log: LogLists & {total: number; firstWholeVersion: number; streakOf: (name: string) => number};
	activity: Activity;
	versions: {first: number; last: number; hasDropped: boolean};
	/** What the poll has given that is no document. */
	output?: Output;
	/** Text is followed at its end, as in a terminal, and not at what changed. */
	showsEnd?: boolean;
	/** When the last poll ended. */
	polledAt: number;
	/** Of the screen below the header, which starts at the row `top`. */
	size: Size;
	top: number;
	bindings: readonly Binding[];
};

export const initialView: View = {
	focus: 'document',
	isZoomed: false,
	cursor: {address: [], isClosing: false, line: 0, offset: 0},
	folds: {exceptions: []},
	tables: {byPath: {}, match: ''},
	isFollowing: true,
	hasGoneToRoutine: false,
	changesOnly: false,
	logsEveryChange: false,
	highlight: 'last',
	muted: [],
	search: '',
	filter: '',
	promptHistory: {search: [], filter: [], matchRows: []},
};
