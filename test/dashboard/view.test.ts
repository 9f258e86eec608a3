import fc from 'fast-check';
import {describe, expect, test} from 'vitest';
import {fitPath} from '../../source/base/terminal/path.js';
import {adaptToVersion} from '../../source/dashboard/document/follow.js';
import {sameRow} from '../../source/dashboard/document/row-list.js';
import {viewportOf} from '../../source/dashboard/document/viewport.js';
import {bindings, mainPanesFor, overlayFor} from '../../source/dashboard/panes/index.js';
import {logViewportOf} from '../../source/dashboard/panes/log-pane.js';
import {choicesOf} from '../../source/dashboard/view/choices.js';
import {jqPath} from '../../source/dashboard/view/clipboard.js';
import {press} from '../../source/dashboard/view/reducer.js';
import {initialView} from '../../source/dashboard/view/view.js';
import {mutated, randomFrom, smallJson} from '../helpers/values.js';
import {contextOf, keyNamed, viewAfter} from '../helpers/view.js';

function cursorOf(view, context) {
	const {item, isClosing} = viewportOf(view, context).cursor;
	return `${item.isRemoved ? '-' : ''}${item.label || '.'}${isClosing ? ' end' : ''}`;
}

const pods = (...rows) => ({kind: 'Batch', items: rows.map(([name, n]) => ({name, n})), last: 'é'});
const versions = [pods(['a', 0], ['b', 0], ['c', 0]), pods(['a', 1], ['b', 0], ['c', 0]), pods(['a', 2], ['c', 5])];
const context = await contextOf(versions, {rows: 30});

describe('the cursor', () => {
	test.each([
		['j', '.kind'],
		['k', '.'],
		['G', '. end'],
		['G k k', '.items end'],
		['j j j j j j j', '-.items[name=b]'],
		['j j j j j j j l j j', '-.items[name=b].n'],
		['pagedown', '. end'],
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
		['c / b a t c h enter', '.kind'],
		['/ x backspace 5 enter', '.items[name=c].n'],
		['tab enter', '.items[name=c].n'],
		['tab k k enter', '-.items[name=b]'],
		['tab L k k enter', '.items[name=a].n'],
		['tab L k enter', '-.items[name=b]'],
		['H j enter', '.items[name=c]'],
	])('%s → %s', (keys, expected) => {
		expect(cursorOf(viewAfter(keys, context), context)).toBe(expected);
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
		['n m', {mutedPatterns: ['.items.*.n']}],
		['n m n n m', {mutedPatterns: []}],
		['m', {mutedPatterns: []}],
		['H m', {mutedPatterns: ['.items.*.n'], overlay: {key: 'H', state: {}}}],
		['tab m', {mutedPatterns: ['.items.*.n']}],
		['tab g enter', {version: 2, focus: 'document'}],
		[': . b left a enter', {filter: '.ab', prompt: undefined}],
		[': . a enter : space x escape', {filter: '.a'}],
		[': a space b ctrl+w', {filter: 'a '}],
		['? c', {overlay: undefined, changesOnly: true}],
		['c [ / a enter escape', {search: '', version: 2}],
		['c [ / a enter escape escape escape', {version: undefined, changesOnly: false}],
	])('%s → %j', (keys, expected) => {
		const view = viewAfter(keys, context);
		for (const [key, value] of Object.entries(expected)) expect(view[key]).toEqual(value);
	});

	test.each([
		['tab', 3, true],
		['tab k', 2, false],
		['tab k j j', 3, true],
		['tab g G', 3, true],
		['[', 0, true],
		['tab / 0 space - enter', 3, false],
		['tab / 0 space - enter n', 0, false],
	])('%s puts the log at entry %d, following: %s', (keys, index, follows) => {
		const view = viewAfter(keys, context);
		expect([logViewportOf(view, context).cursor, !view.logCursor]).toEqual([index, follows]);
	});
});

describe('the cursor stays with its record', () => {
	const row = (a, b, c) => ({a, b, c});

	test.each([
		['by name', pods(['a', 0], ['b', 0]), pods(['x', 0], ['b', 1], ['a', 0]), 'G k k k k', '.items[name=b].n'],
		['that was removed', pods(['a', 0], ['b', 0]), pods(['a', 0]), 'G k k k k', '-.items[name=b]'],
		['with no identity', [row(1, 1, 1), row(1, 2, 2)], [row(0, 0, 0), row(1, 1, 1), row(1, 2, 3)], 'G k k', '.2.c'],
		['that is a line', ['a', 'b 1'], ['new', 'a', 'b 2'], 'G k', '.2'],
		['that is a number in a tuple', [1, 2], [2, 1], 'j', '.0'],
	])('%s', async (_, before, next, keys, expected) => {
		const [earlier, later] = [await contextOf([before], {rows: 30}), await contextOf([before, next], {rows: 30})];
		expect(cursorOf(adaptToVersion(viewAfter(keys, earlier), later, earlier.displayed), later)).toBe(expected);
	});
});

describe('a list that does not fit', async () => {
	const fleet = failed => pods(...Array.from({length: 40}, (_, index) => [`p${index}`, index === failed ? 99 : index]));
	const [first, second] = [await contextOf([fleet()]), await contextOf([fleet(), fleet(30)])];

	test.each([
		['j j j', '.items[name=p0]'],
		['j j j j', '.items[name=p1]'],
		['j j j k', '.items'],
		['j j j enter j j', '.items[name=p0].n'],
		['j j t j l j', '.items[name=p0].name'],
		['j j pagedown', '.items[name=p10]'],
		['j j ctrl+d', '.items[name=p4]'],
		['& p 3 7 enter j j j', '.items[name=p37]'],
		['j j j enter j j o o g j j j', '.items[name=p39]'],
	])('%s → %s', (keys, expected) => {
		expect(cursorOf(viewAfter(keys, first), first)).toBe(expected);
	});

	test.each([
		['', '', '.items[name=p30]'],
		['j', '', '.kind'],
		['f', '', '.'],
		['j', 'f', '.items[name=p30]'],
	])('with "%s" before a change and "%s" after it, the cursor is at %s', (before, after, expected) => {
		expect(cursorOf(viewAfter(after, second, viewAfter(before, first)), second)).toBe(expected);
	});

	test('gives its columns and order as options', () => {
		expect(choicesOf(viewAfter('j j j enter j j o o a', first), {})).toEqual({ignore: [], columns: 'name', sort: '-n'});
	});
});

test('any keys on any two documents leave rows that follow each other both ways', async () => {
	const keys = fc.array(fc.constantFrom(...bindings.flatMap(binding => Object.keys(binding.keys))), {minLength: 20});
	const records = fc.array(fc.record({n: fc.nat(9), more: smallJson}), {minLength: 4, maxLength: 12});
	const tables = records.map(list => ({items: list.map((record, index) => ({name: `p${index}`, ...record}))}));
	let tableRows = 0;
	await fc.assert(
		fc.asyncProperty(fc.oneof(smallJson, tables), fc.nat(), keys, async (value, seed, pressed) => {
			const texts = [value, mutated(value, randomFrom(seed))].map(version => JSON.stringify(version));
			const contexts = [await contextOf(texts, {columns: 20}), await contextOf(texts.toReversed(), {columns: 20})];
			let view = initialView;
			let previous;
			for (const [index, name] of pressed.entries()) {
				const shown = contexts[(index >> 2) % 2];
				if (shown.displayed !== previous) view = adaptToVersion(view, shown, previous);
				previous = shown.displayed;
				view = press(view, shown, keyNamed(name));
				for (const pane of view.overlay ? [overlayFor(view.overlay.key)] : Object.values(mainPanesFor(view, shown)))
					pane.draw(view, shown);

				const {rowList, rows, cursor} = viewportOf(view, shown);
				const follows = (next, at) =>
					sameRow(rowList.next(rows[at]), next) && sameRow(rowList.previous(next), rows[at]);
				expect(rows.includes(cursor) && rows.slice(1).every(follows)).toBe(true);
				tableRows += Number(rowList.isTableRow(cursor.item));
			}
		}),
	);
	expect(tableRows).toBeGreaterThan(0);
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
