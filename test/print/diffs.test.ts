import {expect, test} from 'vitest';
import {textOf} from '../../source/base/terminal/width.js';
import {drawDiff} from '../../source/print/line-diff.js';
import {formatUnified} from '../../source/print/unified.js';

/** Each letter is a line. A `$` at the end means that the last line has no line break. */
function unified(before, after, context) {
	const sideOf = text => ({name: 'file', lines: [...text.replace('$', '')], lacksLastBreak: text.endsWith('$')});
	return [...formatUnified(sideOf(before), sideOf(after), context, false)].slice(1).join('').replaceAll('\n', '|');
}

test.each([
	['abc', 'abc', 1, ''],
	['abcde', 'abXde', 1, '@@ -2,3 +2,3 @@| b|-c|+X| d|'],
	['ab', 'aXb', 0, '@@ -1,0 +2 @@|+X|'],
	['ab', '', 3, '@@ -1,2 +0,0 @@|-a|-b|'],
	['abcd', 'XbcY', 1, '@@ -1,4 +1,4 @@|-a|+X| b| c|-d|+Y|'],
	['abcde', 'bcdY', 1, '@@ -1,2 +1 @@|-a| b|@@ -4,2 +3,2 @@| d|-e|+Y|'],
	['a$', 'a', 1, '@@ -1 +1 @@|-a|\\ No newline at end of file|+a|'],
])('the unified diff of %j and %j with a context of %d', (before, after, context, expected) => {
	expect(unified(before, after, context)).toBe(expected);
});

const drawn = (style, lines) => drawDiff({style, lines}).map(({spans}) => textOf(spans));
const lines = ['@@ -1,3 +1,2 @@', ' tea', '-price 10 EUR', '-in stock', '+price 12 EUR'];

test.each([
	['unified', lines],
	['wdiff', [lines[0], 'tea', 'price [-10-]{+12+} EUR', '[-in stock-]']],
])('a diff in the style %s', (style, expected) => {
	expect(drawn(style, lines)).toEqual(expected);
});

test('a table has the old line beside the new one, and counts only changed rows', () => {
	const rows = drawn('table', lines).map(line => line.replaceAll(/ +/g, ' ').trim());
	expect(rows.slice(1)).toEqual(['tea tea', 'price 10 EUR | price 12 EUR', 'in stock <']);
	expect(drawDiff({style: 'table', lines}).map(({count}) => count)).toEqual([0, 0, 1, 1]);
});

test('changed words that follow each other are one change', () => {
	expect(drawn('wdiff', ['-now in stock', '+now sold out'])).toEqual(['now [-in stock-]{+sold out+}']);
});

test('a long line is cut to the part around its change', () => {
	const padding = 'word '.repeat(200);
	const [line] = drawn('wdiff', [`-${padding}old ${padding}`, `+${padding}new ${padding}`]);
	expect(line).toMatch(/^….{80}\[-old-]{\+new\+}.{80}…$/);
});
