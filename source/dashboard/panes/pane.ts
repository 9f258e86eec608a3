// The interfaces that panes implement. A pane turns a view into lines or Ink elements, and handles its own keys.
// index.ts says how to add one.
import type {ReactNode} from 'react';
import type {Span} from '../../base/terminal/style.js';
import type {Path} from '../../fields/paths.js';
import type {Item} from '../document/item.js';
import type {Binding, Command} from '../keymap.js';
import {layOut} from '../view/layout.js';
import type {Size, View, ViewContext} from '../view/view.js';
import type {TimelineSpan} from './timeline-bar.js';

/** `title`, `tally` and `notes` go in the rule above the lines. Where there is no room, the first notes are dropped. */
export type PaneContent = {
	title: string;
	tally?: Span[];
	notes?: Span[];
	timeline?: TimelineSpan;
	lines?: ReadonlyArray<readonly Span[]>;
	children?: ReactNode;
};

export type PaneAction = (view: View, context: ViewContext) => View;

/** The document and the log, which share the screen. */
export type MainPane = {
	draw: (view: View, context: ViewContext) => PaneContent;
	/** The action for a command that works only while this pane has the focus. */
	focusedActions: (command: Command) => PaneAction | undefined;
	/** The action for a command that works whichever pane has the focus. */
	actions: (command: Command) => PaneAction | undefined;
	startSearch: PaneAction;
	click: (view: View, context: ViewContext, row: number, column: number) => View;
	selectedPath: (view: View, context: ViewContext) => Path | undefined;
	selectedItem?: (view: View, context: ViewContext) => Item | undefined;
};

type OverlayProps<State> = {state: State; view: View; context: ViewContext; size: Size};

type OverlayDefinition<State> = {
	/** The key that opens and closes it, its row in the help, and its hint in the main footer. */
	key: string;
	help: string;
	hint?: Binding['hint'];
	/** The footer while it is open. */
	hints: string[];
	/** Its first state, or a message that says why it cannot open. */
	open: (view: View, context: ViewContext) => {state: State} | {message: string};
	draw: (props: OverlayProps<State>) => PaneContent;
	/** Its next state, or a whole new view. Undefined leaves the command to the panes below. */
	press: (props: OverlayProps<State>, command: Command) => {state: State} | {view: View} | undefined;
};

/** A pane that covers the others. */
export type Overlay = Pick<OverlayDefinition<unknown>, 'key' | 'help' | 'hint' | 'hints'> & {
	open: PaneAction;
	draw: (view: View, context: ViewContext) => PaneContent;
	press: (view: View, context: ViewContext, command: Command) => View | undefined;
};

/** Makes an overlay whose state is kept in the view. */
export function defineOverlay<State>(definition: OverlayDefinition<State>): Overlay {
	const {key} = definition;
	const propsOf = (view: View, context: ViewContext) => ({
		state: view.overlay!.state as State,
		view,
		context,
		size: {columns: context.size.columns, rows: layOut(view, context).overlay},
	});
	return {
		...definition,
		open(view, context) {
			const opened = definition.open(view, context);
			return 'state' in opened ? {...view, overlay: {key, state: opened.state}} : {...view, ...opened};
		},
		draw: (view, context) => definition.draw(propsOf(view, context)),
		press(view, context, command) {
			const next = definition.press(propsOf(view, context), command);
			return next && ('view' in next ? next.view : {...view, overlay: {key, state: next.state}});
		},
	};
}
