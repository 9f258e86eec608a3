// Maps keys to commands. The footer and the help are made from this table.
// To add a key, add a row here, and handle its command in `commonActions` (view/reducer.ts) or in a pane's actions.

/** The headings of the help, in its order. */
export const tasks = ['Watch', 'Move', 'Find', 'Go back in time', 'Change the view', 'Inspect and copy'] as const;

/** What the footer follows. `isWatching` is false in a replay. `hasTrouble` is also true while `!` is on. */
export type Mode = {isWatching: boolean; isPaused: boolean; isInPast: boolean; hasTrouble: boolean};

/** A key in the footer. When there is no room, higher ranks are dropped first. */
export type Hint = {text: string; rank: number; when?: (mode: Mode) => boolean};

/** The ways out of a pause and out of the past. They come first, whichever pane has the focus. */
export const waysBack: readonly Hint[] = [
	{text: 'p resume', rank: 1, when: ({isWatching, isPaused}) => isWatching && isPaused},
	{text: '} live', rank: 1, when: ({isWatching, isInPast}) => isWatching && isInPast},
	{text: '} newest', rank: 1, when: ({isWatching, isInPast}) => !isWatching && isInPast},
];

export type Binding = {
	/** Each key, and its command. */
	keys: Record<string, string>;
	group: (typeof tasks)[number];
	/** The keys as the help lists them. */
	shown: string;
	help: string;
	hint?: Hint;
};

const depths = {
	1: 'depth1',
	2: 'depth2',
	3: 'depth3',
	4: 'depth4',
	5: 'depth5',
	6: 'depth6',
	7: 'depth7',
	8: 'depth8',
	9: 'depth9',
} as const;

// prettier-ignore
export const commonBindings = [
	{keys: {p: 'pause'}, group: 'Watch', shown: 'p', help: 'Pause or resume polling', hint: {text: 'p pause', rank: 4, when: ({isWatching, isPaused}) => isWatching && !isPaused}},
	{keys: {r: 'refresh', space: 'refresh'}, group: 'Watch', shown: 'r space', help: 'Poll now, paused or not', hint: {text: 'r refresh', rank: 8, when: ({isWatching}) => isWatching}},
	{keys: {'+': 'slower', '=': 'slower', '-': 'faster'}, group: 'Watch', shown: '+ -', help: 'Longer or shorter interval'},
	{keys: {tab: 'switchPane', 'shift+tab': 'switchPane'}, group: 'Move', shown: 'tab', help: 'Switch pane', hint: {text: 'tab log', rank: 3}},
	{keys: {z: 'zoom'}, group: 'Change the view', shown: 'z', help: 'Give the pane the screen'},
	{keys: {up: 'up', k: 'up', down: 'down', j: 'down', wheelup: 'scrollUp', wheeldown: 'scrollDown'}, group: 'Move', shown: '↑ ↓ j k', help: 'Move; or click, or scroll'},
	{keys: {pageup: 'pageUp', 'ctrl+b': 'pageUp', pagedown: 'pageDown', 'ctrl+f': 'pageDown'}, group: 'Move', shown: 'pgup pgdn', help: 'Scroll by a page'},
	{keys: {'ctrl+u': 'halfPageUp', 'ctrl+d': 'halfPageDown'}, group: 'Move', shown: 'ctrl+u d', help: 'Scroll by half a page'},
	{keys: {g: 'top', home: 'top', G: 'bottom', end: 'bottom'}, group: 'Move', shown: 'g G', help: 'Top, bottom (log: follow)'},
	{keys: {f: 'follow'}, group: 'Move', shown: 'f', help: 'Follow changes, on or off'},
	{keys: {left: 'fold', h: 'fold', right: 'unfold', l: 'unfold'}, group: 'Move', shown: '← → h l', help: 'Fold, unfold; or sideways'},
	{keys: {enter: 'open'}, group: 'Move', shown: 'enter', help: 'Open (log: go to change)', hint: {text: 'enter open', rank: 5}},
	{keys: {E: 'unfoldAll', C: 'depth1', ...depths}, group: 'Change the view', shown: 'E C 1-9', help: 'Unfold all, fold all, depth'},
	{keys: {t: 'table'}, group: 'Change the view', shown: 't', help: 'This list as rows or a tree'},
	{keys: {a: 'column'}, group: 'Change the view', shown: 'a', help: 'Show this field as a column'},
	{keys: {o: 'sort'}, group: 'Change the view', shown: 'o', help: 'Sort by this field'},
	{keys: {'/': 'search'}, group: 'Find', shown: '/', help: 'Search the pane: text, /re/', hint: {text: '/ search', rank: 6}},
	{keys: {'&': 'matchRows'}, group: 'Find', shown: '&', help: 'Rows: a|b && !c, k=v, /re/'},
	{keys: {'!': 'troubleOnly'}, group: 'Find', shown: '!', help: 'Show only what is in trouble', hint: {text: '! trouble', rank: 2, when: ({hasTrouble}) => hasTrouble}},
	{keys: {n: 'next', N: 'previous'}, group: 'Find', shown: 'n N', help: 'Next, previous match/change', hint: {text: 'n next', rank: 9}},
	{keys: {c: 'changesOnly'}, group: 'Find', shown: 'c', help: 'Show changes only', hint: {text: 'c changes', rank: 10}},
	{keys: {d: 'highlight'}, group: 'Change the view', shown: 'd', help: 'Highlight: last, all, none'},
	{keys: {'[': 'previousChange', ']': 'nextChange'}, group: 'Go back in time', shown: '[ ]', help: 'Previous, next real change', hint: {text: '[ ] history', rank: 2}},
	{keys: {'<': 'older', '>': 'newer'}, group: 'Go back in time', shown: '< >', help: 'Previous, next version'},
	{keys: {'@': 'goToTime'}, group: 'Go back in time', shown: '@', help: 'Go to a time: 5m, 14:03'},
	{keys: {'{': 'oldest', '}': 'live'}, group: 'Go back in time', shown: '{ }', help: 'Oldest and live version'},
	{keys: {b: 'pin'}, group: 'Go back in time', shown: 'b', help: 'Compare with this version'},
	{keys: {L: 'logMode'}, group: 'Change the view', shown: 'L', help: 'Log: summary or every change'},
	{keys: {m: 'mute'}, group: 'Change the view', shown: 'm', help: 'Mute or unmute this path', hint: {text: 'm mute', rank: 11}},
	{keys: {':': 'filter'}, group: 'Find', shown: ':', help: 'Apply a jq filter, live', hint: {text: ': jq', rank: 12}},
	{keys: {y: 'copyPath', Y: 'copyValue'}, group: 'Inspect and copy', shown: 'y Y', help: 'Copy the path, the value'},
	{keys: {u: 'units'}, group: 'Change the view', shown: 'u', help: 'Units, or exact values'},
	{keys: {w: 'wrap'}, group: 'Change the view', shown: 'w', help: 'Wrap long values'},
	{keys: {s: 'save'}, group: 'Inspect and copy', shown: 's', help: 'Save the screen as text'},
	{keys: {escape: 'back'}, group: 'Watch', shown: 'esc', help: 'Back out by one step'},
	{keys: {'ctrl+z': 'suspend', 'ctrl+l': 'redraw'}, group: 'Watch', shown: 'ctrl+z', help: 'Suspend; ctrl+l redraws'},
	{keys: {q: 'quit', 'ctrl+c': 'quit'}, group: 'Watch', shown: 'q ctrl+c', help: 'Quit', hint: {text: 'q quit', rank: 0}},
] as const satisfies readonly Binding[];

type ValuesOf<Keys> = Keys extends unknown ? Keys[keyof Keys] : never;
export type Command = ValuesOf<(typeof commonBindings)[number]['keys']>;

const commands = new Map(commonBindings.flatMap(({keys}) => Object.entries(keys) as Array<[string, Command]>));

/** Outside a prompt, alt or ctrl with an arrow key means the same as the arrow alone. */
export function commandFor(key: string): Command | undefined {
	return commands.get(key.replace(/^word\+/, ''));
}

/** The hints that apply in this mode and fit in this width. */
export function hintsFor(hints: readonly Hint[], columns: number, mode: Mode): string[] {
	const all = hints.filter(({when}) => when?.(mode) ?? true);
	const gap = 2;
	let room = columns + gap;
	const kept = all.toSorted((a, b) => a.rank - b.rank).filter(({text}) => (room -= text.length + gap) >= 0);
	return all.filter(hint => kept.includes(hint)).map(({text}) => text);
}
