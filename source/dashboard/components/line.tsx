import {Box, Transform} from 'ink';
import {createContext, useContext, type ReactNode} from 'react';
import {dashboardPalette, paint, type Span} from '../../base/terminal/style.js';
import {fit} from '../../base/terminal/width.js';

export const ColorContext = createContext(false);

/** One row, cut to width. `Transform` bypasses Ink's cache of measured text, which would grow without limit. */
export function Line({spans, columns}: {spans: readonly Span[]; columns: number}): ReactNode {
	const text = paint(fit(spans, columns), useContext(ColorContext), dashboardPalette);
	return <Transform transform={() => text}> </Transform>;
}

/** A pane's rows, filled up to its height. */
export function Lines({
	lines,
	columns,
	height,
}: {
	lines: ReadonlyArray<readonly Span[]>;
	columns: number;
	height: number;
}): ReactNode {
	return (
		<Box flexDirection="column" height={height} flexShrink={0}>
			{lines.slice(0, height).map((spans, row) => (
				<Line key={row} spans={spans} columns={columns} />
			))}
		</Box>
	);
}

export function cursorMark(isHere: boolean, isFocused = true): Span {
	return {text: isHere ? '›' : ' ', style: isHere ? (isFocused ? 'badge' : 'dim') : undefined};
}
