import fc from 'fast-check';
import stringWidth from 'string-width';
import {expect, test} from 'vitest';
import {splitColors} from '../../source/base/terminal/ansi.js';
import {escapeLine, escapeLines, shellWord} from '../../source/base/terminal/escape.js';
import {fit, fitEnd, textOf, wrap} from '../../source/base/terminal/width.js';
import {formatTime, formatTimestamp} from '../../source/base/units.js';

test('control characters are spelled out', () => {
	expect(escapeLines('a\tb\n\r\u001B\u009B\u202E')).toBe('a\tb\n\\u{d}\\u{1b}\\u{9b}\\u{202e}');
	expect(escapeLine('a\tb\n')).toBe('a\\u{9}b\\u{a}');
	expect(shellWord("it's *")).toBe("'it'\\''s *'");
});

test('only colour codes are taken as colours', () => {
	expect(splitColors('\u001B[1m\u001B[31ma\u001B[mb\u001B[2J')).toEqual([
		{text: 'a', sgr: '1;31'},
		{text: 'b\u001B[2J', sgr: undefined},
	]);
});

test('times read as the options take them', () => {
	expect([0, 500, 1500, 90_000, 300_000].map(formatTime)).toEqual(['0s', '500ms', '1.5s', '90s', '5m']);
	expect(formatTimestamp(0, -210)).toBe('1969-12-31T20:30:00-0330');
});

const mixed = fc.string({unit: fc.constantFrom('a', ' ', '日', '😀', 'é', 'e\u0301', '👨‍👩‍👧', '🇩🇪'), maxLength: 40});

test('cut and wrapped text fits its columns, and wrapping loses nothing', () => {
	fc.assert(
		fc.property(fc.array(mixed), fc.integer({min: 2, max: 30}), (texts, columns) => {
			const spans = texts.map(text => ({text}));
			const lines = wrap(spans, columns).map(line => textOf(line));
			expect(lines.join('')).toBe(texts.join(''));
			for (const line of [...lines, textOf(fit(spans, columns)), fitEnd(texts.join(''), columns)]) {
				expect(stringWidth(line)).toBeLessThanOrEqual(columns);
			}
		}),
	);
});
