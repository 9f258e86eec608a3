// The overlay that ranks paths by how often they change, so that noisy ones can be found and muted.
import type {Span} from '../../base/terminal/style.js';
import {fitEnd} from '../../base/terminal/width.js';
import {formatCount} from '../../base/units.js';
import {cursorMark} from '../components/line.js';
import {addressOfPath, findByAddress} from '../document/address.js';
import {goTo, viewportOf} from '../document/viewport.js';
import {clamp, isMotion, distanceOf} from '../view/motion.js';
import {toggleMute} from '../view/mute.js';
import type {ViewContext} from '../view/view.js';
import {defineOverlay} from './pane.js';

/** The selection is a pattern, so it stays with its row as the counts change. */
type State = {pattern?: string};

const barWidth = 10;
const countWidth = 6;
// The cursor, the count and the bar, with a space after the last two.
const patternColumn = 1 + countWidth + 1 + barWidth + 1;

function rowsOf(state: State, {activity}: ViewContext) {
	const rows = activity.heat;
	const selected = rows.findIndex(({pattern}) => pattern === state.pattern);
	return {rows, cursor: Math.max(0, selected)};
}

export const heatPane = defineOverlay<State>({
	key: 'H',
	help: 'Paths that change most',
	hints: ['m mute', 'enter show'],
	open: () => ({state: {}}),
	press({state, view, context, size}, command) {
		const {rows, cursor} = rowsOf(state, context);
		const path = rows.at(cursor)?.example;
		if (isMotion(command))
			return {
				state: {pattern: rows.at(clamp(cursor + distanceOf(command, size.rows).rows, 0, rows.length - 1))?.pattern},
			};
		if (command === 'mute') return {view: toggleMute(view, context, path)};
		if (command !== 'open') return undefined;
		const closed = {...view, overlay: undefined, focus: 'document' as const};
		if (!path || !viewportOf(view, context)) return {view: closed};
		return {
			view: goTo(
				{...closed, isFollowing: false},
				context,
				findByAddress(context.displayed!, addressOfPath(path, false)).item,
			),
		};
	},
	draw({state, view, context, size}) {
		const {rows, cursor} = rowsOf(state, context);
		const top = clamp(cursor - Math.floor(size.rows / 2), 0, rows.length - size.rows);
		const lines = rows.slice(top, top + size.rows).map(({pattern, count}, row): Span[] => {
			const isMuted = view.mutedPatterns.some(muted => `${pattern}.`.startsWith(`${muted}.`));
			const bar = isMuted ? 'muted' : '█'.repeat(Math.ceil((count / rows[0].count) * barWidth));
			return [
				cursorMark(top + row === cursor),
				{text: `${formatCount(count).padStart(countWidth)} `},
				{text: bar.padEnd(barWidth + 1), style: isMuted ? 'dim' : 'chart'},
				{text: fitEnd(pattern, size.columns - patternColumn), style: isMuted ? 'dim' : undefined},
			];
		});
		return {
			title: 'Paths, by how many versions changed them',
			lines: rows.length > 0 ? lines : [[{text: '  No changes yet', style: 'dim'}]],
		};
	},
});
