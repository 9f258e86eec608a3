// The keys that choose which version is shown, and which version it is compared with.
import {reasonOf} from '../../base/failure.js';
import {endOf, parseWhen} from '../../base/when.js';
import type {Command} from '../keymap.js';
import {clamp} from './motion.js';
import type {View, ViewContext} from './view.js';

/** Reaching the newest version returns to the live view. */
export function goToVersion(view: View, {versions: {first, last}}: ViewContext, wanted: number): View {
	if (last === 0) return view;
	const version = clamp(wanted, first, last);
	return {...view, version: version === last ? undefined : version, logCursor: undefined, destination: undefined};
}

const shownVersionOf = ({version}: View, {versions}: ViewContext) => Math.max(versions.first, version ?? versions.last);

function goBackTo(view: View, context: ViewContext, wanted: number): View {
	const {first, hasDropped} = context.versions;
	const isAtOldest = shownVersionOf(view, context) === first;
	const message = isAtOldest
		? `This is the oldest version${hasDropped ? ' left; older ones were dropped' : ''}`
		: undefined;
	return {...goToVersion(view, context, wanted), message};
}

/** Past the last real change comes the first or the live version. If nothing real has changed, each version is a step. */
function stepThroughChanges(view: View, context: ViewContext, direction: 1 | -1): View {
	const {timeline, log} = context;
	const shown = shownVersionOf(view, context);
	const next = log.total === 0 ? shown + direction : (timeline.nextChange(shown, direction) ?? direction * Infinity);
	return (direction > 0 ? goToVersion : goBackTo)(view, context, next);
}

export const timeActions: Partial<Record<Command, (view: View, context: ViewContext) => View>> = {
	previousChange: (view, context) => stepThroughChanges(view, context, -1),
	nextChange: (view, context) => stepThroughChanges(view, context, 1),
	older: (view, context) => goBackTo(view, context, shownVersionOf(view, context) - 1),
	newer: (view, context) => goToVersion(view, context, shownVersionOf(view, context) + 1),
	oldest: (view, context) => goBackTo(view, context, -Infinity),
	live: (view, context) => goToVersion(view, context, Infinity),
};

export function goToTime(view: View, context: ViewContext, text: string): View {
	const {timeline, now, polledAt} = context;
	try {
		const time = endOf(parseWhen(text), {from: timeline.start ?? polledAt, to: now ?? polledAt});
		return goToVersion(view, context, timeline.versionAt(time));
	} catch (error) {
		return {...view, message: reasonOf(error).replace(/^e/, 'E')};
	}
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
