const sampleLength = 1 << 16;
const minShareOfRedraws = 0.8;

/**
 * Whether carriage returns end the lines, as in a file from classic Mac software. A terminal would print all of those
 * lines on top of each other, and so hide their changes. In doubt the answer is yes, which hides nothing.
 */
export function hasMacLineEnds(text: string): boolean {
	if (text.endsWith('\n') || text.includes('\u001B')) return false;
	const start = Math.max(0, text.indexOf('\r') - sampleLength / 2);
	const sample = text.slice(start, start + sampleLength);
	return sample.split(/\r(?!\n)/).length > sample.split('\n').length && !isProgress(sample);
}

/**
 * Whether the text looks like a progress bar: it repeats the same words with other numbers, and either shows a
 * percentage or starts its line with a carriage return.
 */
function isProgress(text: string): boolean {
	const draws = text.split('\r').filter(draw => draw.trim());
	const startsWithReturn = /(?:^|\n)\r[^\r\n]/.test(text);
	const words = draws.map(draw => draw.replaceAll(/\d\p{L}{0,3}|\P{L}/gu, ''));
	const redraws = draws.filter(
		(draw, index) => words[index] === words[index - 1] && (startsWithReturn || draw.includes('%')),
	);
	return redraws.length >= (draws.length - 1) * minShareOfRedraws;
}
