import {Box, Transform} from 'ink';
import type {ReactNode} from 'react';
import {fitPath} from '../../base/terminal/path.js';
import {dashboardPalette, paint, type Span} from '../../base/terminal/style.js';
import {fit, widthOf} from '../../base/terminal/width.js';
import type {PaneContent} from '../panes/pane.js';

type Props = {content: PaneContent; columns: number; height: number; hasRule: boolean; isFocused: boolean};

/** `─ title ── tally ──── notes ─`. Where they do not fit, the first notes go and the title is cut. The tally stays. */
function ruleOf({content: {title, tally = [], notes = []}, isFocused, columns}: Props): Span[] {
	const dashes = (count: number): Span => ({text: '─'.repeat(Math.max(0, count)), style: 'dim'});
	const middle = tally.length > 0 ? [dashes(title ? 2 : 0), {text: ' '}, ...fit(tally, columns - 6), {text: ' '}] : [];
	const room = columns - widthOf(middle);
	const minTitleRoom = Math.min(widthOf([{text: title}], columns), Math.floor(room / (tally.length > 0 ? 8 : 3))) + 6;
	const spansPerNote = 3;
	let right = notes.flatMap(note => (note.text ? [{text: ' '}, note, {text: ' '}] : []));
	while (right.length > 0 && widthOf(right) > room - minTitleRoom) right = right.slice(spansPerNote);

	const titleRoom = room - widthOf(right) - 5;
	const left: Span = {
		text: title && titleRoom > 0 ? ` ${fitPath(title, titleRoom)} ` : '',
		style: isFocused ? 'accent' : undefined,
	};
	return [dashes(1), left, ...middle, dashes(room - widthOf([left, ...right]) - 2), ...right, dashes(1)];
}

/** A pane's rule and its content. Ink lays out blank rows for the rule and `lines`, and we paint over them. */
export function PaneFrame(props: Props): ReactNode {
	const {content, columns, height, hasRule} = props;
	const lines = [...(hasRule ? [ruleOf(props)] : []), ...(content.lines?.slice(0, height) ?? [])];
	const rows = lines.map(spans => paint(fit(spans, columns), true, dashboardPalette));
	return (
		<Box flexDirection="column" height={height + Number(hasRule)} flexShrink={0}>
			<Transform transform={(_, row) => rows[row]}>{rows.map(() => ' ').join('\n')}</Transform>
			{content.children}
		</Box>
	);
}
