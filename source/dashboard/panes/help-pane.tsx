// The overlay that lists the keys.
import {Box, Text} from 'ink';
import {theme} from '../components/line.js';
import type {Binding} from '../keymap.js';
import {clamp, isMotion, scrolled} from '../view/motion.js';
import type {ViewContext} from '../view/view.js';
import {defineOverlay} from './pane.js';

const columnWidth = 39;
const keysWidth = 10;

/** The bindings as rows: two side by side where there is room. */
function rowsOf({bindings, size}: ViewContext): Binding[][] {
	const height = size.columns >= columnWidth * 2 ? Math.ceil(bindings.length / 2) : bindings.length;
	return bindings.slice(0, height).map((binding, row) => [binding, ...bindings.slice(height + row, height + row + 1)]);
}

const keyHelp = ({shown, help}: Binding, columns: number) => (
	<Box key={shown} width={Math.min(columnWidth, columns)}>
		<Text wrap="truncate">
			<Text {...theme.accent}> {shown.padEnd(keysWidth)}</Text>
			{help}
		</Text>
	</Box>
);

export const helpPane = defineOverlay<{top: number}>({
	key: '?',
	help: 'Show or hide this help',
	hint: {text: '? help', rank: 1},
	hints: ['↑ ↓ scroll'],
	open: () => ({state: {top: 0}}),
	press: ({state, context, size}, command) =>
		isMotion(command) ? {state: {top: scrolled(state.top, command, rowsOf(context).length, size.rows)}} : undefined,
	draw({state, context, size}) {
		const rows = rowsOf(context);
		const rest = rows.slice(clamp(state.top, 0, rows.length - size.rows));
		const cellsOf = (row: Binding[]) => row.map(binding => keyHelp(binding, size.columns));
		const children = rest.slice(0, size.rows).map(row => <Box key={row[0].shown}>{cellsOf(row)}</Box>);
		return {title: 'Keys', notes: rest.length > size.rows ? [{text: '↓ more', style: 'accent'}] : [], children};
	},
});
