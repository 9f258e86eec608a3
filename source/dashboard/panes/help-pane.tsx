// The overlay that explains the marks and lists the keys by task. The list of jobs draws its help in the same way.
import type {Span} from '../../base/terminal/style.js';
import {pad} from '../../base/terminal/width.js';
import {Line} from '../components/line.js';
import {tasks} from '../keymap.js';
import {clamp, isMotion, scrolled, type Motion} from '../view/motion.js';
import type {Size, ViewContext} from '../view/view.js';
import {defineOverlay, type PaneContent} from './pane.js';

export type HelpSection = {title: string; entries: ReadonlyArray<{shown: string; help: string}>};

const columnWidth = 40;
const keysWidth = 10;

const marks: HelpSection[] = [
	{
		title: 'Marks',
		entries: [
			{shown: '~ + -', help: 'Changed, added, removed'},
			{shown: '>', help: 'Moved in its list'},
			{shown: '·', help: 'Routine change, like a clock'},
			{shown: '! ?', help: 'Failing, not as it should be'},
		],
	},
	{
		title: 'Timeline',
		entries: [
			{shown: '▃', help: 'Changes: the taller, the more'},
			{shown: '!', help: 'A change into trouble'},
			{shown: '×', help: 'Polls failed'},
			{shown: '◆', help: 'The version on screen'},
		],
	},
];

function sectionsOf({bindings}: ViewContext): HelpSection[] {
	return [...marks, ...tasks.map(title => ({title, entries: bindings.filter(({group}) => group === title)}))];
}

/** Each section is its title, and then its entries in as many columns as fit. */
function rowsOf(sections: readonly HelpSection[], columns: number): Span[][] {
	return sections.flatMap(({title, entries}): Span[][] => {
		const cells = entries.map(({shown, help}) =>
			pad([{text: ` ${shown.padEnd(keysWidth)}`, style: 'accent'}, {text: help}], Math.min(columns, columnWidth)),
		);
		const height = Math.ceil(cells.length / Math.max(1, Math.floor(columns / columnWidth)));
		const rows = Array.from({length: height}, (_, row) => cells.filter((_, index) => index % height === row).flat());
		return [[{text: title, style: 'strong'}], ...rows];
	});
}

export function scrollHelp(sections: readonly HelpSection[], top: number, size: Size, motion: Motion): number {
	return scrolled(top, motion, rowsOf(sections, size.columns).length, size.rows);
}

export function drawHelp(sections: readonly HelpSection[], top: number, size: Size): PaneContent {
	const rows = rowsOf(sections, size.columns);
	const rest = rows.slice(clamp(top, 0, rows.length - size.rows));
	const children = rest.slice(0, size.rows).map((spans, row) => <Line key={row} spans={spans} />);
	return {title: 'Keys and marks', notes: rest.length > size.rows ? [{text: '↓ more', style: 'accent'}] : [], children};
}

export const helpPane = defineOverlay<{top: number}>({
	key: '?',
	help: 'Show or hide this help',
	hint: {text: '? help', rank: 0},
	hints: ['↑ ↓ scroll', 'pgdn more'],
	open: () => ({state: {top: 0}}),
	press: ({state, context, size}, command) =>
		isMotion(command) ? {state: {top: scrollHelp(sectionsOf(context), state.top, size, command)}} : undefined,
	draw: ({state, context, size}) => drawHelp(sectionsOf(context), state.top, size),
});
