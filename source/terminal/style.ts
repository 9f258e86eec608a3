// Only the terminal's own palette and attributes, which its theme has already made readable, dark or light.
// Yellow and white are missing on purpose: they vanish on many light themes.
const codes = {
	key: '34',
	string: '32',
	number: '36',
	literal: '35',
	added: '1;32',
	removed: '31',
	old: '31',
	new: '32',
	changed: '1;35',
	moved: '1;36',
	error: '1;31',
	strong: '1',
	dim: '2',
	accent: '1;34',
	badge: '1;7',
	differs: '1;4;35',
	found: '30;43',
} as const;

export type Style = keyof typeof codes;

/** A piece of safe text in one style. `sgr` holds the parameters of a colour that came with the text. */
export type Span = {text: string; style?: Style; sgr?: string};

export function paint(spans: readonly Span[], color: boolean): string {
	let painted = '';
	for (const {text, style, sgr} of spans) {
		const code = style ? codes[style] : sgr;
		painted += color && code && text ? `\u001B[${code}m${text}\u001B[0m` : text;
	}

	return painted;
}
