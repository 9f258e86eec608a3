/** Columns as wide as their longest cell, as kubectl prints them. A `|` stands between the cells of a row. */
export function table(...rows) {
	const cells = rows.map(row => row.split('|'));
	const widths = cells[0].map((_, column) => Math.max(...cells.map(row => row[column].length)));
	return cells.map(row =>
		row
			.map((cell, column) => cell.padEnd(widths[column] + 3))
			.join('')
			.trimEnd(),
	);
}
