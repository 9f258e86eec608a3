// Prints random tables in the ways that real programs do.
import fc from 'fast-check';
import stringWidth from 'string-width';

const oneOf = (...values) => fc.constantFrom(...values);
const digits = fc.tuple(fc.nat(999_999_999), oneOf(1, 1, 2, 3, 4, 5, 7, 9)).map(([n, size]) => `${n % 10 ** size}`);
const name = fc
	.tuple(
		oneOf('web', 'db', 'cache', 'mail-relay', '/dev/mapper/data-home', 'Zoë', '東京', '서울-api'),
		oneOf('', '-1', '-7f9c4'),
	)
	.map(parts => parts.join(''));

const kinds = {
	name: {titles: ['NAME', 'USER', 'Filesystem', 'Host Name', 'NODE'], value: name},
	state: {
		titles: ['STATUS', 'S', 'Type', 'Next Step', 'MODE'],
		value: oneOf('up', 'Running', 'ext4', '-', 'CrashLoopBackOff', '<none>'),
	},
	count: {titles: ['PID', 'Used', 'Avail', 'ifree', 'RSS', 'Capacity'], value: digits, isRight: true},
	share: {titles: ['%CPU', 'Use%', '%iused'], value: fc.nat(100).map(n => `${n}%`), isRight: true},
	size: {titles: ['SIZE', 'Limit'], value: oneOf('1.5 GB', '12 kB', '0 B', '640 MB'), isRight: true},
	phrase: {titles: ['CREATED', 'LAST SEEN', 'Note'], value: oneOf('2 hours ago', 'Up 5 days', 'never', '3 (5m ago)')},
	optional: {titles: ['PORTS', 'LABEL', 'Mount'], value: oneOf('', '', '80/tcp', 'boot', '/srv')},
};

const columnOf = ({titles, value, isRight = false}, rows) =>
	fc.record({
		title: oneOf(...titles),
		isRight: fc.constant(isRight),
		cells: fc.array(value, {minLength: rows, maxLength: rows}),
	});

/**
 * `fitted`: each column is as wide as its widest cell, as in `kubectl` and `lsblk`. `fixed`: a cell that is too wide
 * pushes the rest of its row, as with printf. `catching up`: later padding takes that back, as in `ps`.
 */
function print({columns, layout, gap, title, hasRule, footer}) {
	const widths = columns.map(({title, cells}) => {
		const sizes = cells.map(cell => stringWidth(cell)).sort((a, b) => a - b);
		return Math.max(title.length, sizes[layout === 'fitted' ? sizes.length - 1 : Math.floor(sizes.length * 0.85)]);
	});
	const lineOf = cells => {
		let [line, place] = ['', 0];
		for (const [at, cell] of cells.entries()) {
			const behind = layout === 'catching up' ? stringWidth(line) - place : 0;
			const padding = ' '.repeat(Math.max(0, widths[at] - stringWidth(cell) - behind));
			line += (columns[at].isRight ? padding + cell : cell + padding) + ' '.repeat(gap);
			place += widths[at] + gap;
		}

		return line.trimEnd();
	};

	const header = columns.map(column => column.title);
	const rows = columns[0].cells.map((_, row) => columns.map(({cells}) => cells[row]));
	const rule = hasRule ? [lineOf(widths.map(width => '-'.repeat(width)))] : [];
	return {
		text: [...title, lineOf(header), ...rule, ...rows.map(lineOf), ...footer].join('\n'),
		cells: [header, ...rows],
	};
}

/** One space apart, a column with no values and a name of two words with nothing under the second look the same. */
const isAmbiguous = ({columns, gap, hasRule}) =>
	gap === 1 &&
	!hasRule &&
	columns.some(({title, cells}) => cells.every(cell => stringWidth(cell) <= title.indexOf(' ') || cell === ''));

/** `cells` are the header and the rows that `text` shows. */
export const randomTable = (layout, hasEmptyCells) =>
	fc
		.tuple(
			fc.integer({min: 1, max: 20}),
			fc.array(oneOf(...Object.values(kinds).filter(kind => hasEmptyCells || kind !== kinds.optional)), {
				minLength: 1,
				maxLength: 7,
			}),
		)
		.chain(([rows, chosen]) =>
			fc.record({
				columns: fc.tuple(...[kinds.name, ...chosen].map(kind => columnOf(kind, rows))),
				layout: fc.constant(layout),
				gap: oneOf(1, 2, 3),
				title: oneOf([], [], ['Status of all hosts'], ['up 3 days, 2 users', '']),
				hasRule: oneOf(false, false, true),
				footer: oneOf([], [], ['(7 rows)'], ['', 'Pass --all to see more.']),
			}),
		)
		.filter(({columns}) => new Set(columns.map(({title}) => title)).size === columns.length)
		.filter(table => !isAmbiguous(table))
		.map(print);
