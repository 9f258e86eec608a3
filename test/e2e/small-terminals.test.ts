// Terminals without UTF-8 or 256 colours.
import {readdirSync, readFileSync} from 'node:fs';
import fc from 'fast-check';
import {expect, test} from 'vitest';
import {dashboardPalette} from '../../source/base/terminal/style.js';
import {widthOf} from '../../source/base/terminal/width.js';
import {abilitiesOf, adaptRow} from '../../source/dashboard/terminal/abilities.js';
import {openDashboard} from '../helpers/terminal.js';

const ascii = {isUtf8: false, colors: 256};
const reduced = (code, colors) => adaptRow(`\u001B[${code}m`, {isUtf8: true, colors}).slice(2, -1);

test.each([
	[{}, true, 256],
	[{LANG: 'C', TERM: 'xterm'}, false, 256],
	[{LC_ALL: 'POSIX', LANG: 'en_US.UTF-8', TERM: 'screen'}, false, 256],
	[{LC_ALL: '', LC_CTYPE: 'de_DE.utf8', LANG: 'C', TERM: 'linux'}, true, 16],
	[{LANG: 'de_DE.ISO-8859-1', TERM: 'vt220'}, false, 0],
	[{LC_CTYPE: 'UTF-8', TERM: 'vte-256color'}, true, 256],
])('%j has UTF-8: %s, and %i colours', (env, isUtf8, colors) => {
	expect(abilitiesOf(env)).toEqual({isUtf8, colors});
});

test('any text becomes ASCII of the same width', () => {
	expect(adaptRow('─ café e\u0301 語 ▁▃█ ┌…', ascii)).toBe('- caf? ? ?? _:# +~');
	const check = fc.property(fc.string({unit: 'grapheme'}), text => {
		expect(adaptRow(text, ascii)).toMatch(new RegExp(`^[ -~]{${widthOf([{text}])}}$`));
	});
	fc.assert(check, {seed: 1});
});

test('every glyph that the dashboard draws has a stand-in of its own', () => {
	const files = readdirSync('source/dashboard', {recursive: true}).filter(name => /\.tsx?$/.test(name));
	const code = files.map(name =>
		readFileSync(`source/dashboard/${name}`, 'utf8').replaceAll(/^\s*(\/\/|\/?\*).*/gm, ''),
	);
	const glyphs = new Set(code.join('').match(/[^\0-~]/gu));
	expect([...glyphs].filter(glyph => adaptRow(glyph, ascii).includes('?'))).toEqual([]);
});

test.each([
	['1;38;5;196', '0;1;31', '0;1'],
	['38;5;166', '0;33', '0'],
	['4;38;5;16;48;5;221', '0;4;30;43', '0;4;7'],
	['38;5;94;48;5;229', '0;30;43', '0;7'],
	['1;48;5;58', '0;30;43', '0;1;7'],
	['38;5;217;48;5;52', '0;97;41', '0;7'],
	['31;42', '0;31;42', '0;7'],
	['38;2;0;200;0', '0;32', '0'],
	['38:5:12', '0;94', '0'],
	['2;9;38;5;240', '0;2;9;90', '0'],
])('the colour %s is %s of 16, and %s of none', (code, ofSixteen, ofNone) => {
	expect([reduced(code, 16), reduced(code, 0)]).toEqual([ofSixteen, ofNone]);
});

test('a new value stands out without colours', () => {
	expect(reduced(dashboardPalette.new, 0)).not.toBe('0');
});

test.each([
	['vt100', /^[0147]$/],
	['linux', /^(\d|[349][0-7])$/],
])('with LC_ALL=C, %s gets only ASCII and codes that it has', async (TERM, known) => {
	const dashboard = await openDashboard({city: '東京', n: 1}, [], {env: {TERM, LC_ALL: 'C'}});
	await dashboard.change({city: 'Zürich', n: 2});
	await dashboard.shows('Z?rich');
	await dashboard.press('?', 'Timeline');
	expect(dashboard.output).not.toMatch(/[^\0-~]/);
	const codes = [...dashboard.output.matchAll(/\u001B\[([\d;]+)m/g)].flatMap(([, code]) => code.split(';'));
	expect(codes.filter(code => !known.test(code))).toEqual([]);
});
