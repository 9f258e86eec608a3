const motions = [
	'up',
	'down',
	'pageUp',
	'pageDown',
	'halfPageUp',
	'halfPageDown',
	'scrollUp',
	'scrollDown',
	'top',
	'bottom',
] as const;

const rowsPerWheelStep = 3;

/** A way to move in a list of rows. */
export type Motion = (typeof motions)[number];

export function isMotion(command: string): command is Motion {
	return (motions as readonly string[]).includes(command);
}

/** How many rows a motion moves. With `scrolls`, the content moves and the cursor keeps its place on screen. */
export function distanceOf(motion: Motion, height: number): {rows: number; scrolls: boolean} {
	const page = Math.max(1, height - 1);
	const half = Math.max(1, height >> 1);
	const rows = {
		up: -1,
		down: 1,
		pageUp: -page,
		pageDown: page,
		halfPageUp: -half,
		halfPageDown: half,
		scrollUp: -rowsPerWheelStep,
		scrollDown: rowsPerWheelStep,
		top: -Infinity,
		bottom: Infinity,
	};
	return {rows: rows[motion], scrolls: /page|scroll/i.test(motion)};
}

export const clamp = (value: number, low: number, high: number) => Math.max(low, Math.min(value, high));

/** The first row in view of a pane that has no cursor, after a motion. */
export function scrolled(top: number, motion: Motion, length: number, height: number): number {
	return clamp(Math.min(top, length - height) + distanceOf(motion, height).rows, 0, length - height);
}
