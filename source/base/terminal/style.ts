// Styled text. Outputs build lines from spans, whose styles name a meaning, and `paint` turns those into colour codes.
export type Style =
	| 'key'
	| 'string'
	| 'number'
	| 'literal'
	| 'added'
	| 'removed'
	| 'moved'
	/** A value that was replaced, the one that replaced it, and the part of that which differs. */
	| 'old'
	| 'new'
	| 'differs'
	/** A value that changed a while ago, and one that changes all the time. */
	| 'earlier'
	| 'routine'
	/** A note beside a change: a sign, a difference or a rate. */
	| 'note'
	| 'chart'
	| 'heading'
	/** A failure or a state of trouble, and one that is new in this version. */
	| 'error'
	| 'newError'
	/** A record that is short of what it should be. */
	| 'warning'
	/** Why a record is failing, or has a warning. */
	| 'reason'
	| 'warningReason'
	/** How a rerun ended. */
	| 'passed'
	| 'failed'
	| 'strong'
	| 'dim'
	| 'accent'
	| 'badge'
	| 'found';

/** The SGR parameters of each style. A style that is missing is printed plain. */
export type Palette = Partial<Record<Style, string>>;

/** Printed lines use the terminal's own colours, as jq and diff do. */
const linePalette: Palette = {
	key: '34',
	string: '32',
	number: '36',
	literal: '35',
	added: '32',
	removed: '31',
	moved: '36',
	old: '31',
	new: '32',
	error: '1;31',
	warning: '33',
	strong: '1',
	dim: '2',
};

/**
 * On the dashboard each colour means one thing. These are from the 256-colour cube, which themes leave alone, and each
 * has a contrast of about 4 or more on both black and white. A changed value brings its own background.
 */
export const dashboardPalette: Palette = {
	key: '38;5;31',
	string: '38;5;65',
	number: '38;5;98',
	literal: '38;5;133',
	added: '1;38;5;28',
	removed: '2;9',
	moved: '1',
	old: '2',
	new: '38;5;16;48;5;221',
	differs: '1;4;38;5;16;48;5;221',
	earlier: '1;4;38;5;130',
	routine: '38;5;130',
	note: '1;38;5;130',
	chart: '38;5;31',
	heading: '1;38;5;31',
	error: '1;38;5;196',
	newError: '1;38;5;231;48;5;160',
	warning: '1;38;5;166',
	reason: '38;5;196',
	warningReason: '38;5;166',
	strong: '1',
	dim: '2',
	accent: '1;38;5;31',
	badge: '1;7',
	found: '38;5;16;48;5;117',
};

/** A piece of safe text in one style. `sgr` holds the parameters of a colour that came with the text. */
export type Span = {text: string; style?: Style; sgr?: string};

export function paint(spans: readonly Span[], color: boolean, palette = linePalette): string {
	let painted = '';
	for (const {text, style, sgr} of spans) {
		const code = style ? palette[style] : sgr;
		painted += color && code && text ? `\u001B[${code}m${text}\u001B[0m` : text;
	}

	return painted;
}
