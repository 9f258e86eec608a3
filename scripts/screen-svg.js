// Turns the screens of a headless terminal into an SVG that shows them one after the other.
const cell = {width: 9, height: 19};
const margin = 14;
const [background, foreground] = ['#15181e', '#d8dee6'];
/** The colours 0 to 7. */
const palette = [background, '#f2777a', '#86c98a', '#e8c46a', '#74aef0', '#d39be8', '#62c6d0', foreground];

/** A colour of xterm's 256, or undefined for the default. The bright eight are drawn as the plain ones. */
function colorOf(index) {
	if (index < 16) return palette[index % 8];
	const level = step => (step === 0 ? 0 : 55 + step * 40);
	const channels = [36, 6, 1].map(size =>
		index < 232 ? level(Math.floor((index - 16) / size) % 6) : 8 + (index - 232) * 10,
	);
	return `#${Buffer.from(channels).toString('hex')}`;
}

/** Each row as runs of cells in one style. */
export function snapshot({buffer: {active}, rows, cols}) {
	return Array.from({length: rows}, (_, row) => {
		const runs = [];
		for (let column = 0; column < cols; column++) {
			const at = active.getLine(row).getCell(column);
			const style = {
				color: at.getFgColor(),
				background: at.getBgColor(),
				bold: at.isBold(),
				dim: at.isDim(),
				inverse: at.isInverse(),
				underline: at.isUnderline(),
			};
			if (JSON.stringify(style) !== JSON.stringify(runs.at(-1)?.style)) runs.push({style, column, text: ''});
			runs.at(-1).text += at.getChars() || ' ';
		}

		return runs;
	});
}

function drawRun({style, column, text}, row) {
	const colors = [colorOf(style.color) ?? foreground, colorOf(style.background) ?? background];
	const [ink, paper] = style.inverse ? colors.reverse() : colors;
	const [x, y] = [margin + column * cell.width, margin + row * cell.height];
	const box =
		paper !== background
			? `<rect x="${x}" y="${y}" width="${text.length * cell.width}" height="${cell.height}" fill="${paper}"/>`
			: '';
	const look = [
		style.bold && 'font-weight="bold"',
		style.dim && 'opacity=".55"',
		style.underline && 'text-decoration="underline"',
	];
	// Each word has its own place and length, so that the columns hold in any font.
	const words = [...text.matchAll(/\S+/g)].map(({0: word, index}) => {
		const escaped = word.replaceAll('&', '&amp;').replaceAll('<', '&lt;');
		return `<text x="${x + index * cell.width}" y="${y + 14}" textLength="${word.length * cell.width}">${escaped}</text>`;
	});
	return words.length > 0
		? `${box}<g ${[`fill="${ink}"`, ...look].filter(Boolean).join(' ')}>${words.join('')}</g>`
		: box;
}

/** A frame has `rows` and `seconds`. `still` is the index of the one for viewers that show no motion. */
export function toSvg(frames, still) {
	const columns = frames[0].rows[0].reduce((sum, {text}) => sum + text.length, 0);
	const [width, height] = [columns * cell.width + margin * 2, frames[0].rows.length * cell.height + margin * 2];
	const secondsBefore = index => frames.slice(0, index).reduce((sum, {seconds}) => sum + seconds, 0);
	const duration = secondsBefore(frames.length);
	// The frames stand side by side, and the strip jumps from one to the next.
	const moveTo = index => `transform:translateX(${-index * width}px)`;
	const steps = frames.map((_, index) => `${((100 * secondsBefore(index)) / duration).toFixed(2)}%{${moveTo(index)}}`);
	const strip = frames.map(({rows}, index) => {
		const content = rows.flatMap((runs, row) => runs.map(run => drawRun(run, row))).join('');
		return `<g transform="translate(${index * width})">${content}</g>`;
	});
	return `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" font-family="'DejaVu Sans Mono', Menlo, Consolas, monospace" font-size="15">
<title>The jsonwatch dashboard during a rollout that fails and recovers</title>
<style>@keyframes play{${steps.join('')}}
@media (prefers-reduced-motion:no-preference){#strip{animation:play ${duration.toFixed(1)}s step-end infinite}}</style>
<rect width="${width}" height="${height}" rx="8" fill="${background}"/>
<svg width="${width}" height="${height}"><g id="strip" transform="translate(${-still * width})">
${strip.join('\n')}
</g></svg>
</svg>
`;
}
