// The view after each key and each new version. It does no I/O: what reaches beyond the view is returned as an effect.
import {formatCount} from '../../terminal/units.js';
import {adaptToVersion} from '../document/follow.js';
import type {DisplayedVersion} from '../document/item.js';
import {commandFor, type Command} from '../keymap.js';
import {mainPanesFor, overlayFor} from '../panes/index.js';
import {isSameRequest, type VersionRequest} from '../store/version-loader.js';
import {splitAlt, type Key} from '../terminal/keys.js';
import {jqPath, longestCopy, valueToCopy} from './clipboard.js';
import {cycleHighlight, togglePin, travel} from './history.js';
import {layOut} from './layout.js';
import {isMotion} from './motion.js';
import {toggleMute} from './mute.js';
import {openPrompt, typeInPrompt} from './prompt.js';
import type {View, ViewContext} from './view.js';

const effectCommands = ['pause', 'refresh', 'slower', 'faster', 'save', 'suspend', 'redraw', 'quit'] as const;

/** `leave`: escape had nothing left to undo. The keys that came after it are for whatever is shown next. */
export type Effect =
	{type: (typeof effectCommands)[number]} | {type: 'copy'; text: string} | {type: 'leave'; keys: Key[]};

export type ViewState = {
	view: View;
	/** What the view was last brought up to date with. */
	seen?: {displayed: DisplayedVersion | undefined; request: VersionRequest | undefined; size: ViewContext['size']};
	/** Keys that came while the version that an earlier key asked for was loading. They are meant for that one. */
	heldKeys: Key[];
	/** Each effect that has not been run yet. */
	effects: Effect[];
};

export type ViewAction =
	| {type: 'keys'; keys: Key[]; context: ViewContext; canLeave: boolean}
	| {type: 'shown'; context: ViewContext; request: VersionRequest | undefined; canLeave: boolean}
	| {type: 'say'; message: string}
	| {type: 'ran'; effects: Effect[]};

export function reduce(state: ViewState, action: ViewAction): ViewState {
	switch (action.type) {
		case 'keys': {
			return pressAll({...state, heldKeys: [...state.heldKeys, ...action.keys]}, action);
		}

		case 'shown': {
			const {context, request} = action;
			const view = adaptToVersion(state.view, context, state.seen?.displayed);
			// A message speaks of the version that it was said in.
			const isOvertaken =
				request === state.seen?.request && context.displayed?.number !== state.seen?.displayed?.number;
			const seen = {displayed: context.displayed, request, size: context.size};
			return pressAll({...state, seen, view: isOvertaken ? {...view, message: undefined} : view}, action);
		}

		case 'say': {
			return {...state, view: {...state.view, message: action.message}};
		}

		case 'ran': {
			return {...state, effects: state.effects.filter(effect => !action.effects.includes(effect))};
		}
	}
}

/** A filter may take long, or never end, so no key waits for one. */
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

	const names = state.heldKeys.map(({name}) => name);
	const mayBeTyped = names.some(name => ['/', ':', '&'].includes(name));
	if (names.includes('ctrl+c') || (names.includes('q') && !mayBeTyped)) state.effects.push({type: 'quit'});
	return state;
}

type Action = (view: View, context: ViewContext) => View;

/** The commands that mean the same in every pane. */
const commonActions: Partial<Record<Command, Action>> = {
	switchPane: view => ({...view, focus: view.focus === 'log' ? 'document' : 'log'}),
	zoom: view => ({...view, isZoomed: !view.isZoomed}),
	search: view => openPrompt(view, 'search'),
	filter: view => openPrompt(view, 'filter'),
	matchRows: view => openPrompt({...view, focus: 'document'}, 'matchRows'),
	highlight: cycleHighlight,
	older: (view, context) => travel(view, context, -1),
	newer: (view, context) => travel(view, context, 1),
	oldest: (view, context) => travel(view, context, -Infinity),
	live: (view, context) => travel(view, context, Infinity),
	pin: togglePin,
	back: view => stepBack(view) ?? view,
};

/** The view after one key. */
export function press(shown: View, context: ViewContext, key: Key, emit: (effect: Effect) => void = () => {}): View {
	const view = shown.message ? {...shown, message: undefined} : shown;
	const command = view.prompt && key.text !== undefined ? undefined : commandFor(key.name);
	const effect = effectCommands.find(type => type === command);
	if (effect) {
		emit({type: effect});
		return view;
	}

	if (view.prompt) {
		const typed = typeInPrompt(view, context, view.prompt, key);
		const startsSearch = key.name === 'enter' && view.prompt.kind === 'search' && typed.search !== '';
		return startsSearch ? mainPanesFor(view, context)[view.focus].startSearch(typed, context) : typed;
	}

	if (key.name === 'paste') return {...view, message: 'To paste, open a prompt first: / or : or &'};
	if (key.name === 'click') return view.overlay ? view : click(view, context, key);
	if (overlayFor(key.name)) return toggleOverlay(view, context, key.name);
	if (!command) return view;
	if (command === 'copyPath' || command === 'copyValue') return copy(view, context, command, emit);
	if (view.overlay) {
		const next = overlayFor(view.overlay.key)!.press(view, context, command);
		if (next ?? isMotion(command)) return next ?? view;
	}

	// Any key that acts on the panes takes the overlay away, so that its effect is seen.
	const below = command === 'back' ? view : {...view, overlay: undefined};
	const focused = mainPanesFor(view, context)[view.focus];
	if (command === 'mute') {
		const isFiltered = view.focus === 'document' && context.displayed?.filter;
		return isFiltered
			? {...below, message: 'Clear the filter (esc) before muting'}
			: toggleMute(below, context, focused.selectedPath(below, context));
	}

	const other = mainPanesFor(view, context)[view.focus === 'log' ? 'document' : 'log'];
	const action =
		commonActions[command] ?? focused.focusedActions(command) ?? focused.actions(command) ?? other.actions(command);
	return action?.(below, context) ?? view;
}

function toggleOverlay(view: View, context: ViewContext, key: string): View {
	if (view.overlay?.key === key) return {...view, overlay: undefined};
	return overlayFor(key)!.open({...view, overlay: undefined}, context);
}

function click(view: View, context: ViewContext, {row = 0, column = 0}: Key): View {
	const layout = layOut(view, context);
	const rules = Number(layout.hasRules);
	const inDocument = row - context.top - rules;
	const inLog = layout.document > 0 ? inDocument - layout.document - rules : inDocument;
	if (inDocument >= 0 && inDocument < layout.document)
		return mainPanesFor(view, context).document.click({...view, focus: 'document'}, context, inDocument, column);
	return inLog >= 0 && inLog < layout.log
		? mainPanesFor(view, context).log.click({...view, focus: 'log'}, context, inLog, column)
		: view;
}

function copy(
	view: View,
	context: ViewContext,
	command: 'copyPath' | 'copyValue',
	emit: (effect: Effect) => void,
): View {
	const pane = mainPanesFor(view, context)[view.focus];
	const [path, item] = [pane.selectedPath(view, context), pane.selectedItem?.(view, context)];
	const text = command === 'copyPath' ? path && jqPath(path) : item && valueToCopy(item);
	if (text === undefined) return {...view, message: 'Nothing to copy here'};
	if (Buffer.byteLength(text) > longestCopy)
		return {...view, message: `Too long to copy: more than ${formatCount(longestCopy)} bytes`};
	emit({type: 'copy', text});
	return {...view, message: `Copied ${command === 'copyPath' ? text : 'the value'}`};
}

/** Undoes the innermost of what keys have set up. Undefined if there is nothing left to undo. */
function stepBack(view: View): View | undefined {
	if (view.overlay) return {...view, overlay: undefined};
	if (view.search) return {...view, search: ''};
	if (view.tables.match) return {...view, tables: {...view.tables, match: ''}};
	if (view.filter) return {...view, filter: ''};
	if (view.version !== undefined) return {...view, version: undefined, destination: undefined, logCursor: undefined};
	if (view.base !== undefined) return {...view, base: undefined};
	if (view.changesOnly) return {...view, changesOnly: false};
	if (view.isZoomed) return {...view, isZoomed: false};
	return view.focus === 'log' || view.logCursor ? {...view, focus: 'document', logCursor: undefined} : undefined;
}
