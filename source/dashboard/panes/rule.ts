// The line above a pane: `─ title ── tally ──── notes  14:02 ▁▁▃▁!▁ now  version 9/9 ─`. Where they do not fit, the first
// notes go, the timeline shrinks and the title is cut. The tally and the last note stay.
import {fitPath} from '../../base/terminal/path.js';
import type {Span} from '../../base/terminal/style.js';
import {fit, widthOf} from '../../base/terminal/width.js';
import type {PaneContent} from './pane.js';
import {drawTimeline, type DrawnTimeline} from './timeline-bar.js';

/** `timeline` says at which column its first cell is. */
export type Rule = {spans: Span[]; timeline?: DrawnTimeline & {column: number}};

const minTimelineWidth = 10;
const maxTimelineWidth = 72;

const dashes = (count: number): Span => ({text: '─'.repeat(Math.max(0, count)), style: 'dim'});
const spaced = (spans: readonly Span[]): Span[] => (widthOf(spans) > 0 ? [{text: ' '}, ...spans, {text: ' '}] : []);

export function ruleOf(
	{title, tally = [], notes = [], timeline}: PaneContent,
	columns: number,
	isFocused: boolean,
): Rule {
	const middle = tally.length > 0 ? [dashes(title ? 2 : 0), ...spaced(fit(tally, columns - 6))] : [];
	const room = columns - widthOf(middle);
	const minTitleRoom = Math.min(widthOf([{text: title}], columns), Math.floor(room / (tally.length > 0 ? 8 : 3))) + 6;
	const shown = notes.filter(({text}) => text).map(note => spaced([note]));
	const spare = () => room - minTitleRoom - widthOf(shown.flat());
	const wanted = timeline ? Math.min(maxTimelineWidth, Math.floor(columns / 3)) : 0;
	// A faint note gives way to the whole timeline, and a count to its last cells. A mode that is on must stay in view.
	const needed = () => {
		const {style} = shown[0][1];
		return style === 'dim' ? wanted : style === 'accent' ? 0 : Math.min(wanted, minTimelineWidth);
	};

	while (shown.length > 0 && spare() < (shown.length > 1 ? needed() : 0)) shown.shift();

	const besideWholeTitle = spare() + minTitleRoom - widthOf([{text: title}], columns) - 6;
	const width = Math.min(wanted, spare(), Math.max(besideWholeTitle, minTimelineWidth * 2));
	const bar = timeline && width >= minTimelineWidth ? drawTimeline(timeline, width - 2) : undefined;
	const last = [...spaced(bar?.spans ?? []), ...(shown.pop() ?? [])];
	const right = [...shown.flat(), ...last];
	const titleRoom = room - widthOf(right) - 5;
	const left: Span = {
		text: title && titleRoom > 0 ? ` ${fitPath(title, titleRoom)} ` : '',
		style: isFocused ? 'accent' : undefined,
	};
	return {
		spans: [dashes(1), left, ...middle, dashes(room - widthOf([left, ...right]) - 2), ...right, dashes(1)],
		timeline: bar && {...bar, column: columns - widthOf(last) + bar.offset},
	};
}
