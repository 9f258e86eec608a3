// The keys that choose which version is shown, and which version it is compared with.
import {clamp} from './motion.js';
import type {View, ViewContext} from './view.js';

/** Moves forward by `steps` versions, or back if negative. Reaching the newest version returns to the live view. */
export function stepThroughVersions(
	view: View,
	{versions: {first, last, hasDropped}}: ViewContext,
	steps: number,
): View {
	if (last === 0) return view;
	const from = Math.max(first, view.version ?? last);
	const to = clamp(from + steps, first, last);
	const isAtOldest = steps < 0 && to === from;
	const message = isAtOldest
		? `This is the oldest version${hasDropped ? ' left; older ones were dropped' : ''}`
		: undefined;
	return {...view, version: to === last ? undefined : to, logCursor: undefined, destination: undefined, message};
}

export function togglePin(view: View, {versions}: ViewContext): View {
	const shown = view.version ?? versions.last;
	if (shown === 0) return view;
	if (view.base === shown) return {...view, base: undefined, message: 'Unpinned'};
	const highlight = view.highlight === 'none' ? 'last' : view.highlight;
	return {...view, base: shown, highlight, message: `Comparing with version ${shown}; esc unpins`};
}

export function cycleHighlight(view: View): View {
	const highlight = ({last: 'start', start: 'none', none: 'last'} as const)[view.highlight];
	const message = {
		last: 'Marking the last change',
		start: 'Marking all changes since the start',
		none: 'Marking nothing',
	};
	return {...view, highlight, base: undefined, message: message[highlight]};
}
