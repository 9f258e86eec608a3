import {Box, Transform} from 'ink';
import type {ReactNode} from 'react';
import {dashboardPalette, paint} from '../../base/terminal/style.js';
import {fit} from '../../base/terminal/width.js';
import type {PaneContent} from '../panes/pane.js';
import {ruleOf} from '../panes/rule.js';

type Props = {content: PaneContent; columns: number; height: number; hasRule: boolean; isFocused: boolean};

/** A pane's rule and its content. Ink lays out blank rows for the rule and `lines`, and we paint over them. */
export function PaneFrame(props: Props): ReactNode {
	const {content, columns, height, hasRule} = props;
	const lines = [
		...(hasRule ? [ruleOf(content, columns, props.isFocused).spans] : []),
		...(content.lines?.slice(0, height) ?? []),
	];
	const rows = lines.map(spans => paint(fit(spans, columns), true, dashboardPalette));
	return (
		<Box flexDirection="column" width={columns} height={height + Number(hasRule)} flexShrink={0}>
			<Transform transform={(_, row) => rows[row]}>{rows.map(() => ' ').join('\n')}</Transform>
			{content.children}
		</Box>
	);
}
