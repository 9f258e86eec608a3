// Unicode's tables for widths and graphemes take longer to load than Node takes to start. Most text needs neither.

// Latin, punctuation, arrows, fold marks, lines, bars and braille: one code unit, one grapheme and one column each.
const narrow = /^[ -~\u00A0-\u00AC\u00AE-\u024F…›←-↓─-▟▲▸▼▾\u2800-\u28FF]*$/;

let segmenter;

/** Stands in for Intl.Segmenter, which the libraries use for graphemes only. */
export class Segmenter {
	segment(text) {
		if (!narrow.test(text.replaceAll('\u001B', '')))
			return (segmenter ??= new globalThis.Intl.Segmenter()).segment(text);
		const segments = text.split('').map((segment, index) => ({segment, index}));
		return Object.assign(segments, {containing: index => segments[index]});
	}
}

export function measureWidth(text, options) {
	const plain = text.replaceAll(/\u001B\[[\d;]*m/g, '');
	// eslint-disable-next-line @typescript-eslint/no-require-imports -- An import would load it at start-up.
	return narrow.test(plain) ? plain.length : require('real-string-width').default(text, options);
}
