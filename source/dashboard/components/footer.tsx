import {Text} from 'ink';
import {memo, type ReactNode} from 'react';
import {escapeLine, shorten} from '../../base/terminal/escape.js';
import type {Span} from '../../base/terminal/style.js';
import {fit, fitEnd, pad, widthOf} from '../../base/terminal/width.js';
import {isExpression, patternFor} from '../document/pattern.js';
import {queriesIn} from '../document/row-match.js';
import {hintsFor, waysBack, type Hint} from '../keymap.js';
import {bindings, overlayFor} from '../panes/index.js';
import {graphemeAt} from '../view/line-editor.js';
import type {Prompt, View} from '../view/view.js';
import {Line, maxTextLength, theme} from './line.js';

type Props = {
	view: View;
	columns: number;
	filterError?: string;
	/** The live filter, or the sorting of a long table, has been running for a while. */
	isBusy?: boolean;
	isLive: boolean;
	isPaused?: boolean;
	/** Something in the document on screen is in trouble. */
	hasTrouble?: boolean;
	/** The document's notes, if it has no rule to hold them. */
	paneNotes?: Span[];
	/** A line of the log, if that has no room. */
	lastChange?: Span[];
	/** Polling has stopped on an error, and any key ends the program. */
	hasStoppedOnError?: boolean;
};

/** Two spaces separate the hints. Each is its keys and then one word. */
export const Hints = memo(function Hints({hints}: {hints: string}): ReactNode {
	const keysAndWords = hints.split(/( \S+(?: {2}|$))/);
	return <Line spans={keysAndWords.map((text, index) => ({text, style: index % 2 === 0 ? 'strong' : 'dim'}))} />;
});

const onOneLine = (text: string) => escapeLine(text.replaceAll('\n', '↵'));

function PromptText({prompt: {kind, text, caret}, columns}: {prompt: Prompt; columns: number}): ReactNode {
	const {end} = graphemeAt(text, caret);
	return (
		<>
			<Text {...theme.accent}>{{search: '/', filter: ':', matchRows: '&', time: '@'}[kind]}</Text>
			{fitEnd(onOneLine(text.slice(0, caret)), columns - 3)}
			{end > caret ? <Text {...theme.badge}>{onOneLine(text.slice(caret, end))}</Text> : '▏'}
			{onOneLine(shorten(text.slice(end), maxTextLength))}
		</>
	);
}

/** What is wrong with the expressions of `/` and `&`. */
function patternNotes({prompt, search, tables}: View): Span[] {
	const queries = {search: [search], matchRows: queriesIn(tables.match), filter: [], time: []};
	const shown = prompt ? queries[prompt.kind] : [...queries.search, ...queries.matchRows];
	const problem = shown.map(query => patternFor(query).problem).find(Boolean);
	if (problem) return [{text: prompt ? `  ${problem}` : `${problem}  `, style: 'error'}];
	const isUnclosed = prompt?.text && shown.some(query => query.startsWith('/') && !isExpression(query));
	return isUnclosed ? [{text: '  End it with / for a regular expression', style: 'dim'}] : [];
}

function filterNotes({view, filterError, isBusy}: Props): Span[] {
	if (view.prompt?.kind === 'time') return [{text: '  5m, 14:03 or 2026-01-19 14:03', style: 'dim'}];
	if (view.prompt && view.prompt.kind !== 'filter') return patternNotes(view);
	if (view.prompt?.completions?.length)
		return [{text: `  ${escapeLine(view.prompt.completions.join('  '))}`, style: 'dim'}];
	if (!view.filter) return [];
	if (isBusy) return [{text: '  filtering…', style: 'dim'}];
	return filterError ? [{text: `  ${escapeLine(filterError)}`, style: 'error'}] : [];
}

const helpAndQuit = ['? help', 'q quit'].map(text => ({text, rank: 0}));

/** The last of these are dropped first. */
const inOrder = (...texts: string[]) => [...texts.map((text, index) => ({text, rank: index + 2})), ...helpAndQuit];

function hintsOfFocus({search, focus, logsEveryChange}: View): Hint[] {
	if (search) return inOrder('n next', 'N previous', 'esc clear');
	if (focus === 'document') return bindings.flatMap(({hint}) => hint ?? []);
	return inOrder(
		'tab document',
		'enter show',
		logsEveryChange ? 'L summary' : 'L all',
		'/ search',
		'm mute',
		'G follow',
	);
}

function hintsOf({view, columns, isLive, isPaused = false, hasTrouble = false}: Props): string {
	if (view.overlay) return [...overlayFor(view.overlay.key)!.hints, 'esc close', 'q quit'].join('  ');
	return hintsFor([...waysBack, ...hintsOfFocus(view)], columns, {
		isWatching: isLive,
		isPaused,
		isInPast: view.version !== undefined,
		hasTrouble: hasTrouble || view.tables.isTroubleOnly === true,
	}).join('  ');
}

export function Footer(props: Props): ReactNode {
	const {view, hasStoppedOnError, columns} = props;
	if (hasStoppedOnError) return <Line spans={[{text: 'The poll failed. Press a key to exit.', style: 'badge'}]} />;
	if (view.message && !view.prompt) return <Line spans={[{text: escapeLine(view.message), style: 'strong'}]} />;
	const notes = filterNotes(props);
	// A long filter is cut to leave room for its error message.
	const room = Math.max(Math.floor(columns / 3), columns - widthOf(notes, columns));
	const search: Span[] = view.search && !view.overlay ? [{text: `/${escapeLine(view.search)}  `, style: 'accent'}] : [];
	const paneNotes = (props.paneNotes ?? []).flatMap(note =>
		note.text && note.style !== 'dim' ? [note, {text: '  '}] : [],
	);
	const hasHints = !view.prompt && notes.length === 0;
	if (hasHints && props.lastChange && !view.overlay && !view.search) {
		// The tally stays, and so does the count of the lines that are out of view.
		const kept = (props.paneNotes ?? []).filter(
			({text, style}) => text && (style === 'error' || style === 'warning' || / lines?$/.test(text)),
		);
		const right = kept.flatMap(note => [{text: '  '}, note]);
		const room = Math.max(0, columns - widthOf(right));
		return <Line spans={[...pad(fit(props.lastChange, room), room), ...right]} />;
	}

	return (
		<Text wrap="truncate">
			{view.prompt && <PromptText prompt={view.prompt} columns={room} />}
			{!view.prompt && !hasHints && `:${fitEnd(onOneLine(view.filter), room - 1)}`}
			<Line spans={hasHints ? [...patternNotes(view), ...paneNotes, ...search] : notes} />
			{hasHints && <Hints hints={hintsOf({...props, columns: columns - widthOf([...paneNotes, ...search])})} />}
		</Text>
	);
}
