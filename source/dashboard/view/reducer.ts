// Computes the view after each key and each new version. It does no I/O: pausing, copying, quitting and the like are
// returned as effects, which the screen runs.
//
// A key goes to the first of these that handles it: an effect, the open prompt, the open overlay, `commonActions`, the
// focused pane, the other pane.
import {formatCount} from '../../base/units.js';
import {adaptToVersion} from '../document/follow.js';
import type {DisplayedVersion} from '../document/item.js';
import {commandFor, type Command} from '../keymap.js';
import {mainPanesFor, overlayFor, type MainPanes} from '../panes/index.js';
import type {MainPane, PaneAction} from '../panes/pane.js';
import {ruleOf} from '../panes/rule.js';
import {isSameRequest, type VersionRequest} from '../store/version-loader.js';
import {splitAlt, type Key} from '../terminal/keys.js';
import {jqPath, maxCopyBytes, valueToCopy} from './clipboard.js';
import {cycleHighlight, goToTime, goToVersion, timeActions, togglePin} from './history.js';
import {documentColumnsOf, layOut} from './layout.js';
import {isMotion} from './motion.js';
import {toggleMute} from './mute.js';
import {openPrompt, typeInPrompt} from './prompt.js';
import type {View, ViewContext} from './view.js';

const effectCommands = ['pause', 'refresh', 'slower', 'faster', 'save', 'suspend', 'redraw', 'quit'] as const;

/** `leave` returns to the list of jobs, when escape has nothing left to undo. `keys` are those typed after it. */
export type Effect =
	{type: (typeof effectCommands)[number]} | {type: 'copy'; text: string} | {type: 'leave'; keys: Key[]};

export type ViewState = {
	view: View;
	/** What the view was last brought up to date with. */
	seen?: {displayed: DisplayedVersion | undefined; request: VersionRequest | undefined; size: ViewContext['size']};
	/** Keys typed while a version is loading. They wait for it, since the user meant them for that version. */
	heldKeys: Key[];
	/** Each effect that has not been run yet. */
	effects: Effect[];
};

export type ViewAction =
	| {type: 'keys'; keys: Key[]; context: ViewContext; canLeave: boolean}
	| {type: 'displayChanged'; context: ViewContext; request: VersionRequest | undefined; canLeave: boolean}
	| {type: 'showMessage'; message: string}
	| {type: 'effectsDone'; effects: Effect[]};

export function reduce(state: ViewState, action: ViewAction): ViewState {
	switch (action.type) {
		case 'keys': {
			return pressAll({...state, heldKeys: [...state.heldKeys, ...action.keys]}, action);
		}

		case 'displayChanged': {
			const {context, request} = action;
			const view = adaptToVersion(state.view, context, state.seen?.displayed);
			// A message is about the version it was shown with, so a new version from a poll clears it.
			const hasNewVersion =
				request === state.seen?.request && context.displayed?.number !== state.seen?.displayed?.number;
			const seen = {displayed: context.displayed, request, size: context.size};
			return pressAll({...state, seen, view: hasNewVersion ? {...view, message: undefined} : view}, action);
		}

		case 'showMessage': {
			return {...state, view: {...state.view, message: action.message}};
		}

		case 'effectsDone': {
			return {...state, effects: state.effects.filter(effect => !action.effects.includes(effect))};
		}
	}
}

/** Whether keys must wait. They never wait for a filter, which may take long or never end. */
function isLoading({view, seen}: ViewState): boolean {
	return seen?.request !== undefined && !view.filter && !view.prompt && !isSameRequest(view, seen.request);
}

function pressAll(start: ViewState, {context, canLeave}: {context: ViewContext; canLeave: boolean}): ViewState {
	const state = {...start, heldKeys: [...start.heldKeys], effects: [...start.effects]};
	while (state.heldKeys.length > 0 && !isLoading(state)) {
		if (!state.view.prompt) state.heldKeys.unshift(...splitAlt(state.heldKeys.shift()!));
		const key = state.heldKeys.shift()!;
		if (canLeave && key.name === 'escape' && !state.view.prompt && !stepBack(state.view)) {
			state.effects.push({type: 'leave', keys: state.heldKeys.splice(0)});
		} else {
			state.view = press(state.view, context, key, effect => state.effects.push(effect));
		}
	}

	// Quitting does not wait for a load, unless the `q` may be text for a prompt that a waiting key opens.
	const names = state.heldKeys.map(({name}) => name);
	const mayBeTyped = names.some(name => ['/', ':', '&', '@'].includes(name));
	if (names.includes('ctrl+c') || (names.includes('q') && !mayBeTyped)) state.effects.push({type: 'quit'});
	return state;
}

/** The commands that mean the same in every pane. */
const commonActions: Partial<Record<Command, PaneAction>> = {
	switchPane: view => ({...view, focus: view.focus === 'log' ? 'document' : 'log'}),
	zoom: view => ({...view, isZoomed: !view.isZoomed}),
	search: view => openPrompt(view, 'search'),
	filter: view => openPrompt(view, 'filter'),
	matchRows: view => openPrompt({...view, focus: 'document'}, 'matchRows'),
	highlight: cycleHighlight,
	...timeActions,
	goToTime: view => openPrompt(view, 'time'),
	pin: togglePin,
	back: view => stepBack(view) ?? view,
};

/** The view after one key. */
export function press(previous: View, context: ViewContext, key: Key, emit: (effect: Effect) => void = () => {}): View {
	const view = previous.message ? {...previous, message: undefined} : previous;
	const panes = mainPanesFor(view, context);
	const focused = panes[view.focus];
	const command = view.prompt && key.text !== undefined ? undefined : commandFor(key.name);
	const effect = effectCommands.find(type => type === command);
	if (effect) {
		emit({type: effect});
		return view;
	}

	if (view.prompt) {
		const typed = typeInPrompt(view, context, view.prompt, key);
		if (key.name === 'enter' && view.prompt.kind === 'time' && view.prompt.text)
			return goToTime(typed, context, view.prompt.text);
		const startsSearch = key.name === 'enter' && view.prompt.kind === 'search' && typed.search !== '';
		return startsSearch ? focused.startSearch(typed, context) : typed;
	}

	if (key.name === 'paste') return {...view, message: 'To paste, open a prompt first: / or : or &'};
	if (key.name === 'click') return view.overlay ? view : click(panes, view, context, key);
	if (overlayFor(key.name)) return toggleOverlay(view, context, key.name);
	if (!command) return view;
	if (command === 'copyPath' || command === 'copyValue') return copy(focused, view, context, command, emit);
	if (command === 'units')
		return {...view, isExact: !view.isExact, message: view.isExact ? 'Sizes and times in units' : 'Exact values'};
	if (view.overlay) {
		const next = overlayFor(view.overlay.key)!.press(view, context, command);
		if (next) return next;
		// A motion must not move a cursor that the overlay hides.
		if (isMotion(command)) return view;
	}

	// Any key that acts on the panes takes the overlay away, so that its effect is seen.
	const below = command === 'back' ? view : {...view, overlay: undefined};
	if (command === 'mute') {
		const isFiltered = view.focus === 'document' && context.displayed?.filter;
		return isFiltered
			? {...below, message: 'Clear the filter (esc) before muting'}
			: toggleMute(below, context, focused.selectedPath(below, context));
	}

	const other = panes[view.focus === 'log' ? 'document' : 'log'];
	const action =
		commonActions[command] ?? focused.focusedActions(command) ?? focused.actions(command) ?? other.actions(command);
	return action?.(below, context) ?? view;
}

function toggleOverlay(view: View, context: ViewContext, key: string): View {
	if (view.overlay?.key === key) return {...view, overlay: undefined};
	return overlayFor(key)!.open({...view, overlay: undefined}, context);
}

function click(panes: MainPanes, view: View, context: ViewContext, {row = 0, column = 0}: Key): View {
	const layout = layOut(view, context);
	const rules = Number(layout.hasRules);
	const inDocument = row - context.top - rules;
	const documentColumns = documentColumnsOf(view, context);
	if (column >= documentColumns)
		return inDocument >= 0 ? panes.log.click({...view, focus: 'log'}, context, inDocument, column) : view;
	const inLog = layout.document > 0 ? inDocument - layout.document - rules : inDocument;
	if (inDocument === -1 && layout.hasRules && layout.document > 0) {
		const {timeline} = ruleOf(panes.document.draw(view, context), documentColumns, false);
		const version = timeline?.versionAt(column - timeline.column);
		return version === undefined ? view : goToVersion(view, context, version);
	}

	if (inDocument >= 0 && inDocument < layout.document)
		return panes.document.click({...view, focus: 'document'}, context, inDocument, column);
	return inLog >= 0 && inLog < layout.log ? panes.log.click({...view, focus: 'log'}, context, inLog, column) : view;
}

function copy(
	pane: MainPane,
	view: View,
	context: ViewContext,
	command: 'copyPath' | 'copyValue',
	emit: (effect: Effect) => void,
): View {
	const [path, item] = [pane.selectedPath(view, context), pane.selectedItem?.(view, context)];
	const text = command === 'copyPath' ? path && jqPath(path) : item && valueToCopy(item);
	if (text === undefined) return {...view, message: 'Nothing to copy here'};
	if (Buffer.byteLength(text) > maxCopyBytes)
		return {...view, message: `Too long to copy: more than ${formatCount(maxCopyBytes)} bytes`};
	emit({type: 'copy', text});
	return {...view, message: `Copied ${command === 'copyPath' ? text : 'the value'}`};
}

/** What escape does: it undoes the first of these that applies. Undefined if there is nothing left to undo. */
function stepBack(view: View): View | undefined {
	if (view.overlay) return {...view, overlay: undefined};
	if (view.scrolledColumns > 0) return {...view, scrolledColumns: 0};
	if (view.search) return {...view, search: ''};
	if (view.tables.match) return {...view, tables: {...view.tables, match: ''}};
	if (view.tables.isTroubleOnly) return {...view, tables: {...view.tables, isTroubleOnly: false}};
	if (view.filter) return {...view, filter: ''};
	if (view.version !== undefined) return {...view, version: undefined, destination: undefined, logCursor: undefined};
	if (view.base !== undefined) return {...view, base: undefined};
	if (view.changesOnly) return {...view, changesOnly: false};
	if (view.logsEveryChange) return {...view, logsEveryChange: false};
	if (view.isZoomed) return {...view, isZoomed: false};
	return view.focus === 'log' || view.logCursor ? {...view, focus: 'document', logCursor: undefined} : undefined;
}
