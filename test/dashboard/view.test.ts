import fc from 'fast-check';
import {describe, expect, test} from 'vitest';
import {bindings} from '../../source/dashboard/keymap.js';
import {fitPath} from '../../source/terminal/path.js';
import {parseKeys} from '../../source/dashboard/terminal/keys.js';
import {sameRow} from '../../source/dashboard/tree/outline.js';
import {jqPath} from '../../source/dashboard/view/clipboard.js';
import {reanchor, sightOf} from '../../source/dashboard/view/cursor.js';
import {logSightOf} from '../../source/dashboard/view/log-actions.js';
import {press} from '../../source/dashboard/view/reduce.js';
import {initialView} from '../../source/dashboard/view/view.js';
import {worldOf} from '../helpers/page.js';
import {mutated, randomFrom, smallJson} from '../helpers/values.js';

const after = (keys, world, view = initialView) =>
	keys.split(' ').reduce((sofar, key) => press(sofar, world, key), view);

function cursorOf(view, world) {
	const {place, isClosing} = sightOf(view, world).cursor;
	return `${place.isRemoved ? '-' : ''}${place.label || '.'}${isClosing ? ' end' : ''}`;
}

const pods = (...rows) => ({kind: 'List', items: rows.map(([name, n]) => ({name, n})), last: 'é'});
const world = worldOf([
	pods(['a', 0], ['b', 0], ['c', 0]),
	pods(['a', 1], ['b', 0], ['c', 0]),
	pods(['a', 2], ['c', 5]),
]);

describe('the cursor', () => {
	test.each([
		['j', '.kind'],
		['k', '.'],
		['G', '. end'],
		['G k k', '.items end'],
		['j j j j j j j', '-.items[name=b]'],
		['pagedown', '-.items[name=b].n'],
		['j j h j', '.last'],
		['j j l h h', '.items'],
		['G k k h', '.items'],
		['C j j j', '.last'],
		['2 j j j j j', '.items[name=c]'],
		['n C', '.items'],
		['n C E', '.items[name=a].n'],
		['n n', '-.items[name=b]'],
		['n n n n', '.items[name=a].n'],
		['N', '.items[name=c].n'],
		['C n', '.items[name=a].n'],
		['c j j j', '.items[name=a].n'],
		['j c', '.items'],
		['/ N A M E enter', '.'],
		['/ n a m e enter n', '.items[name=c].name'],
		['/ é enter', '.last'],
		['/ " n " : space 5 enter', '.items[name=c].n'],
		['c / l i s t enter', '.kind'],
		['/ x backspace 5 enter', '.items[name=c].n'],
		['tab enter', '.items[name=c].n'],
		['tab k k enter', '.items[name=a].n'],
		['tab k enter', '-.items[name=b]'],
		['H j enter', '.items[name=c]'],
	])('%s → %s', (keys, expected) => {
		expect(cursorOf(after(keys, world), world)).toBe(expected);
	});
});

describe('the view', () => {
	test.each([
		['[', {version: 2}],
		['[ [ [', {version: 1, message: 'This is the oldest version'}],
		['{ ]', {version: 2}],
		['[ ]', {version: undefined}],
		['{ b }', {version: undefined, base: 1}],
		['b b', {base: undefined}],
		['d', {highlight: 'start'}],
		['d d d', {highlight: 'last'}],
		['n m', {muted: ['.items.*.n']}],
		['n m n n m', {muted: []}],
		['m', {muted: []}],
		['H m', {muted: ['.items.*.n'], overlay: {kind: 'heat'}}],
		['tab m', {muted: ['.items.*.n']}],
		['tab g enter', {version: 2, focus: 'document'}],
		[': . b left a enter', {filter: '.ab', prompt: undefined}],
		[': . a enter : space x escape', {filter: '.a'}],
		[': a space b ctrl+w', {filter: 'a '}],
		['? c', {overlay: undefined, changesOnly: true}],
		['c [ / a enter escape', {search: '', version: 2}],
		['c [ / a enter escape escape escape', {version: undefined, changesOnly: false}],
	])('%s → %j', (keys, expected) => {
		const view = after(keys, world);
		for (const [key, value] of Object.entries(expected)) expect(view[key]).toEqual(value);
	});

	test.each([
		['tab', 3, true],
		['tab k', 2, false],
		['tab k j j', 3, true],
		['tab g G', 3, true],
		['[', 0, true],
		['tab / 0 space - enter', 0, false],
		['tab / 0 space - enter n', 3, false],
	])('%s puts the log at entry %d, following: %s', (keys, index, follows) => {
		const view = after(keys, world);
		expect([logSightOf(view, world).cursor, !view.logCursor]).toEqual([index, follows]);
	});
});

describe('the cursor stays with its record', () => {
	const row = (a, b, c) => ({a, b, c});

	test.each([
		['by name', pods(['a', 0], ['b', 0]), pods(['x', 0], ['b', 1], ['a', 0]), 'G k k k k', '.items[name=b].n'],
		['that was removed', pods(['a', 0], ['b', 0]), pods(['a', 0]), 'G k k k k', '-.items[name=b].n'],
		['with no identity', [row(1, 1, 1), row(1, 2, 2)], [row(0, 0, 0), row(1, 1, 1), row(1, 2, 3)], 'G k k', '.2.c'],
		['that is a line', ['a', 'b 1'], ['new', 'a', 'b 2'], 'G k', '.2'],
		['that is a number in a tuple', [1, 2], [2, 1], 'j', '.0'],
	])('%s', (_, before, next, keys, expected) => {
		const later = worldOf([before, next]);
		expect(cursorOf(reanchor(after(keys, worldOf([before])), later), later)).toBe(expected);
	});
});

test('any keys on any two documents leave rows that follow each other both ways', () => {
	const keys = fc.constantFrom(...bindings.flatMap(binding => Object.keys(binding.keys)));
	fc.assert(
		fc.property(smallJson, fc.nat(), fc.array(keys, {minLength: 20}), (value, seed, pressed) => {
			const texts = [value, mutated(value, randomFrom(seed))].map(version => JSON.stringify(version));
			const worlds = [worldOf(texts, {columns: 20}), worldOf(texts.toReversed(), {columns: 20})];
			let view = initialView;
			for (const [index, key] of pressed.entries()) {
				const shown = worlds[(index >> 2) % 2];
				view = press(reanchor(view, shown), shown, key);
				const {outline, rows} = sightOf(view, shown);
				for (const [at, next] of rows.slice(1).entries()) {
					expect(sameRow(outline.next(rows[at]), next) && sameRow(outline.previous(next), rows[at])).toBe(true);
				}
			}
		}),
	);
});

test.each([
	[60, '.items[name=web-1].status.conditions[type=Ready].status'],
	[45, '.items[name=web-1]…[type=Ready].status'],
	[34, '…[name=web-1]…[type=Ready].status'],
	[22, '…[name=web-1]…status'],
	[9, '…]…status'],
])('a path within %d columns', (columns, shown) => {
	expect(fitPath('.items[name=web-1].status.conditions[type=Ready].status', columns)).toBe(shown);
});

test('a copied path is one that jq takes', () => {
	expect([[], [0, 'a'], ['a b', 'c_1', '1']].map(jqPath)).toEqual(['.', '.[0].a', '.["a b"].c_1["1"]']);
});

test('keys are told apart in one chunk, and a sequence that is cut waits for its rest', () => {
	expect(parseKeys('jé\u001B[1;5A\u001BOB\t\u001B[<65;1;1M\u001B[<0;1;1M\u001B[M`!!\u0003\u001B[6', false)).toEqual({
		keys: ['j', 'é', 'up', 'down', 'tab', 'wheeldown', 'wheelup', 'ctrl+c'],
		rest: '\u001B[6',
	});
	expect(parseKeys('\u001B', true).keys).toEqual(['escape']);
});
