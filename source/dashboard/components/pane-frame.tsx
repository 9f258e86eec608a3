import type {ReactNode} from 'react';
import type {PaneContent} from '../panes/pane.js';
import {Lines} from './line.js';
import {Rule} from './rule.js';

type Props = {content: PaneContent; columns: number; height: number; hasRule: boolean; isFocused: boolean};

/** A pane's rule and its lines. */
export function PaneFrame({
	content: {title, notes = [], lines},
	columns,
	height,
	hasRule,
	isFocused,
}: Props): ReactNode {
	return (
		<>
			{hasRule && <Rule title={title} notes={notes.filter(({text}) => text)} isFocused={isFocused} columns={columns} />}
			<Lines lines={lines} columns={columns} height={height} />
		</>
	);
}
