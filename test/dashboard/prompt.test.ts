import {describe, expect, test} from 'vitest';
import {parseKeys} from '../../source/dashboard/terminal/keys.js';
import {completeKey} from '../../source/dashboard/view/complete.js';
import {editLine} from '../../source/dashboard/view/line-editor.js';
import {press} from '../../source/dashboard/view/reducer.js';
import {toDocument} from '../helpers/compare.js';
import {contextOf, keyNamed, viewAfter} from '../helpers/view.js';

// `^` stands for the caret.
const lineOf = marked => ({text: marked.replace('^', ''), caret: marked.indexOf('^')});
const marked = ({text, caret}) => `${text.slice(0, caret)}^${text.slice(caret)}`;

test.each([
	['.a.bc_d^', 'alt+b', '.a.^bc_d'],
	['.a.größe ^', 'word+left word+left', '.^a.größe '],
	['^.ab | .c', 'alt+f', '.ab^ | .c'],
	['.ab^ | .c', 'word+right word+right', '.ab | .c^'],
	['.a | .b.c^', 'alt+backspace', '.a | .b.^'],
	['.a | .b.c^', 'ctrl+w', '.a | ^'],
	['^.a.b', 'alt+d', '^.b'],
	['ab^cd', 'ctrl+k ctrl+a ctrl+y', 'cd^ab'],
	['ab^cd', 'ctrl+u ctrl+e ctrl+y', 'cdab^'],
	['^a', 'left backspace', '^a'],
	['a^', 'right delete', 'a^'],
	['a👩‍👩‍👧^', 'backspace', 'a^'],
	['^🇸🇪🇫🇮', 'delete', '^🇫🇮'],
	['e\u0301^', 'left x right', 'xe\u0301^'],
])('editing %s with %s gives %s', (before, keys, expected) => {
	expect(marked(keys.split(' ').map(keyNamed).reduce(editLine, lineOf(before)))).toBe(expected);
});

test.each([
	['.it^', '.items^', []],
	['.it^ | length', '.items^ | length', []],
	['.items[].^', '.items[].^', ['name', 'status', 'started']],
	['.items[0].s^', '.items[0].sta^', ['status', 'started']],
	['.items | map(.n^', '.items | map(.name^', []],
	['.items[] | select(.name == 1 and .n^', '.items[] | select(.name == 1 and .name^', []],
	['.items[] | select(.status.phase == "x" and .star^', '.items[] | select(.status.phase == "x" and .started^', []],
	['.items[] | select(.status.phase and .^', '.items[] | select(.status.phase and .^', ['name', 'status', 'started']],
	['.a^', '."a b"^', []],
	['.. | .ph^', '.. | .phase^', []],
	['.zz^', '.zz^', []],
	['len^', 'len^', []],
])('completing %s gives %s', (before, expected, completions) => {
	const document = toDocument({'a b': 1, next: 2, items: [{name: 'a', status: {phase: 'x', node: 1}, started: 1}]});
	const line = completeKey(lineOf(before), document);
	expect([marked(line), line.completions]).toEqual([expected, completions]);
});

describe('a prompt', async () => {
	const context = await contextOf([{a: 1, b: 2}]);

	test.each([
		['/ up', 'b'],
		['/ up up up', 'a'],
		['/ x up down', 'x'],
		['/ x up y down', 'x'],
		['/ a enter / up up up', 'b'],
		['/ enter / up', 'b'],
		['/ x escape / ctrl+p', 'b'],
		[': up', ''],
	])('after searches for a and b, %s has "%s"', (keys, expected) => {
		expect(viewAfter(`/ a enter / b enter ${keys}`, context).prompt.text).toBe(expected);
	});

	test.each([
		[':', {filter: '.a\n| q', prompt: {kind: 'filter'}}],
		['/', {search: '.a | q', prompt: {kind: 'search'}}],
		['', {filter: '', message: 'To paste, open a prompt first: / or : or &'}],
	])('a paste after "%s" is text, not keys', (keys, expected) => {
		expect(press(viewAfter(keys, context), context, {name: 'paste', text: '.a\r|\tq\r\n'})).toMatchObject(expected);
	});
});

describe('parseKeys', () => {
	const namesOf = ({keys}) => keys.map(({name}) => name);

	test('tells keys apart in one chunk, and has a sequence that is cut wait for its rest', () => {
		const parsed = parseKeys('jé\u001B[1;5A\u001BOB\t\u001B[<65;1;1M\u001B[<0;1;1M\u001B[M`!!\u0003\u001B[6', false);
		expect(namesOf(parsed)).toEqual(['j', 'é', 'up', 'down', 'tab', 'wheeldown', 'click', 'wheelup', 'ctrl+c']);
		expect(parsed.rest).toBe('\u001B[6');
		expect(namesOf(parseKeys('\u001B', true))).toEqual(['escape']);
	});

	test('knows the keys that go by words', () => {
		const parsed = parseKeys('\u001B[1;5D\u001B[1;3C\u001Bb\u001B\u007F', false);
		expect(namesOf(parsed)).toEqual(['word+left', 'word+right', 'alt+b', 'alt+backspace']);
	});

	const paste = text => ({name: 'paste', text});

	test.each([
		['whole', ':\u001B[200~q\r\u001B[A\u001B[201~j', false, [keyNamed(':'), paste('q\r\u001B[A'), keyNamed('j')], ''],
		['cut short', ':\u001B[200~q', false, [keyNamed(':')], '\u001B[200~q'],
		['cut in its end mark', '\u001B[200~q\u001B[20', false, [], '\u001B[200~q\u001B[20'],
		['never ended', '\u001B[200~q', true, [paste('q')], ''],
	])('takes a paste that is %s', (_, input, isFinal, keys, rest) => {
		expect(parseKeys(input, isFinal)).toEqual({keys, rest, isPasting: rest !== ''});
	});
});
