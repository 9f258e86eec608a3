import {Text, type TextProps} from 'ink';
import type {ReactNode} from 'react';
import {shorten} from '../../base/terminal/escape.js';
import type {Span, Style} from '../../base/terminal/style.js';

/** The styles that components use, as props for `Text`. Those that panes use too match `dashboardPalette`. */
export const theme: Partial<Record<Style, TextProps>> = {
	strong: {bold: true},
	dim: {dimColor: true},
	accent: {bold: true, color: 'ansi256(31)'},
	error: {bold: true, color: 'ansi256(196)'},
	warning: {bold: true, color: 'ansi256(166)'},
	passed: {bold: true, color: 'ansi256(231)', backgroundColor: 'ansi256(28)'},
	failed: {bold: true, color: 'ansi256(231)', backgroundColor: 'ansi256(160)'},
	badge: {bold: true, inverse: true},
};

/** Ink measures all of a text before it truncates it, so give it no more than a row could show. */
export const maxTextLength = 2000;

/** Spans on one row, or as a part of another `Text`. */
export function Line({spans}: {spans: readonly Span[]}): ReactNode {
	const parts = spans.map(({text, style}, index) => (
		<Text key={index} {...(style && theme[style])}>
			{shorten(text, maxTextLength)}
		</Text>
	));
	return <Text wrap="truncate">{parts}</Text>;
}

export function cursorMark(isHere: boolean, isFocused = true): Span {
	return {text: isHere ? '›' : ' ', style: isHere ? (isFocused ? 'badge' : 'dim') : undefined};
}
