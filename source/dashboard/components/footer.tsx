import type {ReactNode} from 'react';
import {escapeLine} from '../../base/terminal/escape.js';
import type {Span} from '../../base/terminal/style.js';
import {fitEnd, widthOf} from '../../base/terminal/width.js';
import {hintsFor} from '../keymap.js';
import {bindings, overlayFor} from '../panes/index.js';
import {graphemeAt} from '../view/line-editor.js';
import type {Prompt, View} from '../view/view.js';
import {Line} from './line.js';

type Props = {
	view: View;
	columns: number;
	filterError?: string;
	/** The live filter, or the sorting of a long table, has been running for a while. */
	isBusy?: boolean;
	isLive: boolean;
	/** Polling has stopped on an error, and any key ends the program. */
	hasStoppedOnError?: boolean;
};

/** Each hint is its keys and then one word. */
export function hintSpans(hints: string[]): Span[] {
	return hints.flatMap((hint, index): Span[] => {
		const space = hint.lastIndexOf(' ');
		return [
			{text: (index > 0 ? '  ' : '') + hint.slice(0, space), style: 'strong'},
			{text: hint.slice(space), style: 'dim'},
		];
	});
}

const onOneLine = (text: string) => escapeLine(text.replaceAll('\n', '↵'));

function promptSpans({kind, text, caret}: Prompt, columns: number): Span[] {
	const {end} = graphemeAt(text, caret);
	return [
		{text: {search: '/', filter: ':', matchRows: '&'}[kind], style: 'accent'},
		{text: fitEnd(onOneLine(text.slice(0, caret)), columns - 3)},
		end > caret ? {text: onOneLine(text.slice(caret, end)), style: 'badge'} : {text: '▏'},
		{text: onOneLine(text.slice(end))},
	];
}

function filterNotes({view, filterError, isBusy}: Props): Span[] {
	if (view.prompt?.completions?.length)
		return [{text: `  ${escapeLine(view.prompt.completions.join('  '))}`, style: 'dim'}];
	if (!view.filter) return [];
	if (isBusy) return [{text: '  filtering…', style: 'dim'}];
	return filterError ? [{text: `  ${escapeLine(filterError)}`, style: 'error'}] : [];
}

function footerSpans(props: Props): Span[] {
	const {view, isLive, hasStoppedOnError, columns} = props;
	if (hasStoppedOnError) return [{text: 'The poll failed. Press a key to exit.', style: 'badge'}];
	const notes = filterNotes(props);
	// A long filter is cut to leave room for its error message.
	const room = Math.max(Math.floor(columns / 3), columns - widthOf(notes, columns));
	if (view.prompt)
		return view.prompt.kind === 'filter'
			? [...promptSpans(view.prompt, room), ...notes]
			: promptSpans(view.prompt, columns);
	if (view.message) return [{text: escapeLine(view.message), style: 'strong'}];
	if (notes.length > 0) return [{text: `:${fitEnd(onOneLine(view.filter), room - 1)}`}, ...notes];
	if (view.overlay) return hintSpans([...overlayFor(view.overlay.key)!.hints, 'esc close', 'q quit']);
	if (view.search) {
		return [
			{text: `/${escapeLine(view.search)}  `, style: 'accent'},
			...hintSpans(['n next', 'N previous', 'esc clear', '? help', 'q quit']),
		];
	}

	if (view.focus === 'log')
		return hintSpans([
			'tab document',
			'enter show',
			view.logsEveryChange ? 'L summary' : 'L all',
			'/ search',
			'm mute',
			'G follow',
			'? help',
			'q quit',
		]);
	return hintSpans(hintsFor(bindings, columns, isLive));
}

export function Footer(props: Props): ReactNode {
	return <Line spans={footerSpans(props)} columns={props.columns} />;
}
