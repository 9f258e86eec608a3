import type {ReactNode} from 'react';
import {fitPath} from '../../base/terminal/path.js';
import type {Span} from '../../base/terminal/style.js';
import {widthOf} from '../../base/terminal/width.js';
import {Line} from './line.js';

type Props = {title: string; notes?: Span[]; isFocused: boolean; columns: number};

/** `─ title ──── notes ─`. Where they do not fit, the first notes go and the title is cut. */
export function Rule({title, notes = [], isFocused, columns}: Props): ReactNode {
	const minTitleRoom = Math.min(widthOf([{text: title}], columns), Math.floor(columns / 3)) + 6;
	const spansPerNote = 3;
	let right = notes.flatMap(note => [{text: ' '}, note, {text: ' '}]);
	while (right.length > 0 && widthOf(right) > columns - minTitleRoom) right = right.slice(spansPerNote);

	const left: Span = {
		text: ` ${fitPath(title, columns - widthOf(right) - 5)} `,
		style: isFocused ? 'accent' : undefined,
	};
	const dashes = (count: number): Span => ({text: '─'.repeat(Math.max(0, count)), style: 'dim'});
	return (
		<Line
			spans={[dashes(1), left, dashes(columns - widthOf([left, ...right]) - 2), ...right, dashes(1)]}
			columns={columns}
		/>
	);
}
