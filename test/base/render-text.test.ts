import {execFileSync} from 'node:child_process';
import headless from '@xterm/headless';
import fc from 'fast-check';
import {expect, test} from 'vitest';
import {splitColors, withoutColors} from '../../source/base/terminal/ansi.js';
import {renderText} from '../../source/base/terminal/render-text.js';

// In these tests ␛ stands for the escape character.
const escapes = (text: string) => text.replaceAll('␛', '\u001B');
const render = async (text: string, keepColors = false) => renderText(escapes(text), {keepColors});

test.each(['', 'a\tb  \r\n\n', '␛[1;31ma\n␛[mb'])('%j needs no screen, and only loses its colours', async text => {
	expect(await render(text)).toBe(withoutColors(escapes(text)));
	expect(await render(text, true)).toBe(escapes(text));
});

test.each([
	['tabs and spaces beside a sequence', '␛[Ka\tb  \r\n\n', 'a\tb  \n\n'],
	['tput sgr0', 'a␛(B␛[m\nb␛[m\u000F\n', 'a\nb\n'],
	['a hyperlink', '␛]8;;file:///a\u0007a␛]8;;␛\\\n', 'a\n'],
	['control strings', '␛]0;title\u0007a␛Pq#0␛\\b␛_Gx␛\\c', 'abc'],
	['clear', 'old\nold\n␛[H␛[2J␛[3Jnew\n', 'new\n'],
	['a reset', 'old\n␛cnew', 'new'],
	['a percentage', '10%\r100%', '100%'],
	['a spinner', '\r| wait\r/ wait', '/ wait'],
	['a redrawn line', 'working\rdone\n', 'doneing\n'],
	['redrawn lines', 'a\nb\n␛[2K␛[1A␛[2K␛[1A␛[2K␛[Gc\nd\n', 'c\nd\n'],
	['overstrike', 'N\bNA\bA _\bx y\b_ 日\b日 _\b__\b_\n', 'NA x y 日 __\n'],
	['the alternate screen, open', 'a\n␛[?1049hb', 'b'],
	['the alternate screen, closed', 'a\n␛[?1049hb␛[?1049lc\n', 'a\nc\n'],
	['the alternate screen and nothing else', '␛[?1049hb␛[?1049l', 'b'],
	['private modes', '␛[?25la␛[>4;2m␛[2 q␛[?u␛[?25h', 'a'],
	['a repeat', '-␛[3b', '----'],
	['bell and padding', 'a\u0007\0b', 'ab'],
	['other controls', 'a\u0001\f\u007F\u0085b', 'a\u0001\f\u007F\u0085b'],
	['C1 sequences', 'ab\u009BDc\u009D0;title\u009C', 'ac'],
	['UTF-8 read as Latin-1', 'â\u0080\u009D and â\u0080\u009C', 'â\u0080\u009D and â\u0080\u009C'],
	['a title that never ends', '␛]0;a\nb\nc\u0007\n', '0;a\nb\nc\n'],
	['a broken sequence', '␛[日本 x␛😀\n', '日本 x😀\n'],
	['half a wide character', '日本\rx\n', 'x 本\n'],
	['an accent', 'e\u0301b␛[Dc', 'e\u0301c'],
	['Mac line ends', 'one\rtwo\r', 'one\ntwo\n'],
	['Mac line ends after numbers', '1,2\r3,4', '1,2\n3,4'],
	['Mac line ends after percentages', 'cpu 1%\rdisk 2%\r', 'cpu 1%\ndisk 2%\n'],
	['Mac line ends around a cell of two lines', 'a\r"b\nc"\rd', 'a\n"b\nc"\nd'],
])('%s', async (_, text, shown) => {
	expect(await render(text)).toBe(shown);
});

test('a sequence that is still arriving shows nothing', async () => {
	for (const sequence of ['␛[38;5;1m', '␛(B', '␛]8;;file:///a\u0007'])
		for (let end = 1; end < sequence.length; end++) expect(await render(`a\nb${sequence.slice(0, end)}`)).toBe('a\nb');
	expect(await render(`␛]${'x'.repeat(5000)}`)).toHaveLength(5000);
});

test('the colours of real grep are kept or dropped', async () => {
	const output = execFileSync('grep', ['--color=always', 'hit'], {input: 'a\thit b\n', encoding: 'utf8'});
	expect(await render(output)).toBe('a\thit b\n');
	expect(splitColors(await render(output, true)).map(({text, sgr}) => [text, Boolean(sgr)])).toEqual([
		['a\t', false],
		['hit', true],
		[' b\n', false],
	]);
});

test('a sequence on one line leaves the bytes of the others alone', async () => {
	expect(await render('␛[01;31ma␛[39m␛[m\n␛[Kb\n␛[0m', true)).toBe(escapes('␛[01;31ma␛[39m␛[m\nb\n'));
});

test('huge moves are bounded, and a flood of them loses no text', async () => {
	for (const command of 'BCEGHLd@b') expect((await render(`a\r␛[999999999${command}b`)).length).toBeLessThan(1010);
	for (const command of 'BC') expect(await render(`␛[999${command}x`.repeat(5000))).toBe('x'.repeat(5000));
});

test('a long progress bar ends as its last drawing', async () => {
	const draws = Array.from({length: 10_000}, (_, index) => `\r😀 ${index}`);
	expect(await render(`${draws.join('')}\n`)).toBe('😀 9999\n');
});

const withCount = (commands: string) =>
	fc.tuple(fc.constantFrom('', 0, 1, 2, 3), fc.constantFrom(...commands)).map(parts => `␛[${parts.join('')}`);
const outputs = (...words: string[]) =>
	fc
		.array(
			fc.oneof(
				fc.constantFrom('a', 'bcd', 'efg hi', ...words),
				fc.constantFrom('\n', '\r', '\b', '\t', '␛M', '␛D', '␛E', '␛[2;3H', '␛[H', '␛7', '␛8', '␛]0;x\u0007'),
				fc.constantFrom('␛[31m', '␛[38;5;200m', '␛[1m', '␛[22m', '␛[39m', '␛[m'),
				withCount('ABCDEFGJKXP@LMd'),
			),
			{maxLength: 25, size: 'max'},
		)
		// The first sequence rules out Mac line ends.
		.map(parts => `␛[K${parts.join('')}`);

const expandTabs = (line: string): string =>
	line.includes('\t')
		? expandTabs(line.replace(/^(.*?)\t/, (_, before) => before + ' '.repeat(8 - (columnsOf(before) % 8))))
		: line;
const columnsOf = (text: string) => text.replaceAll('日', 'xx').replaceAll('\u0301', '').length;
const tidy = (lines: string[]) =>
	lines
		.map(line => expandTabs(line).trimEnd())
		.join('\n')
		.trimEnd();

async function inXterm(text: string) {
	const xterm = new headless.Terminal({cols: 220, rows: 80, convertEol: true, allowProposedApi: true});
	await new Promise<void>(resolve => xterm.write(escapes(text), resolve));
	return Array.from({length: xterm.rows}, (_, row) => xterm.buffer.active.getLine(row)!);
}

test('the text is what xterm shows', async () => {
	await fc.assert(
		fc.asyncProperty(outputs('日日', 'e\u0301'), async text => {
			// This is bold to nroff, and differs from xterm on purpose.
			fc.pre(!text.includes('日\b日'));
			const expected = tidy((await inXterm(text)).map(line => line.translateToString(true)));
			expect(tidy((await render(text)).split('\n'))).toBe(expected);
			expect(withoutColors(await render(text, true)).trimEnd()).toBe((await render(text)).trimEnd());
		}),
	);
});

test('each line by itself has the colours that xterm shows', async () => {
	const colorsOf = async (text: string) =>
		(await inXterm(text)).flatMap(line =>
			[...line.translateToString(true).matchAll(/\S/g)].map(({index}) => {
				const cell = line.getCell(index)!;
				return [cell.getChars(), cell.getFgColor(), cell.isBold()];
			}),
		);
	await fc.assert(
		fc.asyncProperty(outputs(), async text => {
			const rendered = await render(text, true);
			expect(await colorsOf(rendered.replaceAll('\n', '␛[m\n'))).toEqual(await colorsOf(text));
		}),
	);
});

test('no escape character is left but in colour codes', async () => {
	const unit = fc.constantFrom(...'␛␛[]P\\(m1;a日\n\r\b\0\u0007\u0018\u009B\u009C\u009D');
	await fc.assert(
		fc.asyncProperty(fc.string({unit, maxLength: 30, size: 'max'}), fc.boolean(), async (text, keepColors) => {
			const rendered = await render(text, keepColors);
			expect(keepColors ? withoutColors(rendered) : rendered).not.toContain('\u001B');
		}),
	);
});
