// Maps keys to commands. The footer and the help are made from this table.
// To add a key, add a row here, and handle its command in `commonActions` (view/reducer.ts) or in a pane's actions.

export type Binding = {
	/** Each key, and its command. */
	keys: Record<string, string>;
	/** The keys as the help lists them. */
	shown: string;
	help: string;
	/** For the footer. When there is no room, higher ranks are dropped first. `needsWatch` hides it in a replay. */
	hint?: {text: string; rank: number; needsWatch?: true};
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
	{keys: {p: 'pause'}, shown: 'p', help: 'Pause or resume polling', hint: {text: 'p pause', rank: 3, needsWatch: true}},
	{keys: {r: 'refresh', space: 'refresh'}, shown: 'r space', help: 'Poll now, paused or not', hint: {text: 'r refresh', rank: 4, needsWatch: true}},
	{keys: {'+': 'slower', '=': 'slower', '-': 'faster'}, shown: '+ -', help: 'Longer or shorter interval'},
	{keys: {tab: 'switchPane', 'shift+tab': 'switchPane'}, shown: 'tab', help: 'Switch pane', hint: {text: 'tab log', rank: 2}},
	{keys: {z: 'zoom'}, shown: 'z', help: 'Give the pane the screen'},
	{keys: {up: 'up', k: 'up', down: 'down', j: 'down', wheelup: 'scrollUp', wheeldown: 'scrollDown'}, shown: '↑ ↓ j k', help: 'Move; or click, or scroll'},
	{keys: {pageup: 'pageUp', 'ctrl+b': 'pageUp', pagedown: 'pageDown', 'ctrl+f': 'pageDown'}, shown: 'pgup pgdn', help: 'Scroll by a page'},
	{keys: {'ctrl+u': 'halfPageUp', 'ctrl+d': 'halfPageDown'}, shown: 'ctrl+u d', help: 'Scroll by half a page'},
	{keys: {g: 'top', home: 'top', G: 'bottom', end: 'bottom'}, shown: 'g G', help: 'Top, bottom (log: follow)'},
	{keys: {f: 'follow'}, shown: 'f', help: 'Follow changes, on or off'},
	{keys: {left: 'fold', h: 'fold', right: 'unfold', l: 'unfold'}, shown: '← → h l', help: 'Fold, unfold; or sideways'},
	{keys: {enter: 'open'}, shown: 'enter', help: 'Open (log: go to change)', hint: {text: 'enter open', rank: 5}},
	{keys: {E: 'unfoldAll', C: 'depth1', ...depths}, shown: 'E C 1-9', help: 'Unfold all, fold all, depth'},
	{keys: {t: 'table'}, shown: 't', help: 'This list as rows or a tree'},
	{keys: {a: 'column', o: 'sort'}, shown: 'a o', help: 'This field: column, order'},
	{keys: {'/': 'search'}, shown: '/', help: 'Search the pane: text, /re/', hint: {text: '/ search', rank: 6}},
	{keys: {'&': 'matchRows'}, shown: '&', help: 'Rows: a|b && !c, k=v, /re/'},
	{keys: {'!': 'troubleOnly'}, shown: '!', help: 'Show only what is in trouble', hint: {text: '! trouble', rank: 7}},
	{keys: {n: 'next', N: 'previous'}, shown: 'n N', help: 'Next, previous match/change', hint: {text: 'n next', rank: 9}},
	{keys: {c: 'changesOnly'}, shown: 'c', help: 'Show changes only', hint: {text: 'c changes', rank: 10}},
	{keys: {d: 'highlight'}, shown: 'd', help: 'Highlight: last, all, none'},
	{keys: {'[': 'previousChange', ']': 'nextChange'}, shown: '[ ]', help: 'Previous, next real change', hint: {text: '[ ] history', rank: 8}},
	{keys: {'<': 'older', '>': 'newer'}, shown: '< >', help: 'Previous, next version'},
	{keys: {'@': 'goToTime'}, shown: '@', help: 'Go to a time: 5m, 14:03'},
	{keys: {'{': 'oldest', '}': 'live'}, shown: '{ }', help: 'Oldest and live version'},
	{keys: {b: 'pin'}, shown: 'b', help: 'Pin version as the base'},
	{keys: {L: 'logMode'}, shown: 'L', help: 'Log: summary or every change'},
	{keys: {m: 'mute'}, shown: 'm', help: 'Mute or unmute this path', hint: {text: 'm mute', rank: 11}},
	{keys: {':': 'filter'}, shown: ':', help: 'Apply a jq filter, live', hint: {text: ': jq', rank: 12}},
	{keys: {y: 'copyPath', Y: 'copyValue'}, shown: 'y Y', help: 'Copy the path, the value'},
	{keys: {u: 'units'}, shown: 'u', help: 'Units, or exact values'},
	{keys: {w: 'wrap'}, shown: 'w', help: 'Wrap long values'},
	{keys: {s: 'save'}, shown: 's', help: 'Save the screen as text'},
	{keys: {escape: 'back'}, shown: 'esc', help: 'Back out by one step'},
	{keys: {'ctrl+z': 'suspend', 'ctrl+l': 'redraw'}, shown: 'ctrl+z', help: 'Suspend; ctrl+l redraws'},
	{keys: {q: 'quit', 'ctrl+c': 'quit'}, shown: 'q ctrl+c', help: 'Quit', hint: {text: 'q quit', rank: 0}},
] as const satisfies readonly Binding[];

type ValuesOf<Keys> = Keys extends unknown ? Keys[keyof Keys] : never;
export type Command = ValuesOf<(typeof commonBindings)[number]['keys']>;

const commands = new Map(commonBindings.flatMap(({keys}) => Object.entries(keys) as Array<[string, Command]>));

/** Outside a prompt, alt or ctrl with an arrow key means the same as the arrow alone. */
export function commandFor(key: string): Command | undefined {
	return commands.get(key.replace(/^word\+/, ''));
}

/** The footer hints that fit in this width. */
export function hintsFor(bindings: readonly Binding[], columns: number, isWatching: boolean): string[] {
	const all = bindings.flatMap(({hint}) => (hint && (isWatching || !hint.needsWatch) ? [hint] : []));
	const gap = 2;
	let room = columns + gap;
	const kept = all.toSorted((a, b) => a.rank - b.rank).filter(({text}) => (room -= text.length + gap) >= 0);
	return all.filter(hint => kept.includes(hint)).map(({text}) => text);
}
