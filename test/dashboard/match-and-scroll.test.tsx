import {describe, expect, test} from 'vitest';
import {skipColumns, textOf} from '../../source/base/terminal/width.js';
import {openScreen} from '../helpers/screen.js';
import {eventually} from '../helpers/wait.js';

const names = ['web-1', 'web-2', 'db-1', 'db-2'];
const jobs = [
	['Running', 1, '/api/v1/'],
	['Error', 10, 'a=b'],
	['Running', 0, 'x && !x'],
	['NoError', 1, '/c++/'],
].map(([phase, restarts, note], at) => ({name: names[at], status: {phase}, restarts, note}));
const table = [
	'NAME    PHASE     RESTARTS   NOTE',
	...jobs.map(job => job.name.padEnd(8) + job.status.phase.padEnd(10) + String(job.restarts).padEnd(11) + job.note),
];
const openText = (lines, options) => openScreen([lines], {isText: true, ...options});
const type = (screen, text) => [...text].map(key => screen.type(key));
const namesOn = screen => names.filter(name => screen.rows().slice(2, -1).join('\n').includes(name)).join(' ');

async function expectRows(screen, match, expected) {
	type(screen, `&${match}\r`);
	await screen.shows(`&${match}`);
	await eventually(() => expect([match, namesOn(screen)]).toEqual([match, expected]));
}

describe('&', () => {
	test.each([
		['data', () => openScreen([jobs], {columns: 120})],
		['text', () => openText(table, {columns: 120})],
	])('keeps rows of %s', async (_, open) => {
		const screen = await open();
		for (const [match, expected] of [
			['web && !Running', 'web-2'],
			['web-1|db && Running', 'web-1 db-1'],
			['db &&', 'db-1 db-2'],
			['phase=Error', 'web-2'],
			['PHASE!=running', 'web-2 db-2'],
			['restarts=1', 'web-1 db-2'],
			['phase=/^(No|Err)/ && !db', 'web-2'],
			[String.raw`/(WEB|db)-\d/`, 'db-1 db-2'],
			[String.raw`!/^WEB|^\S+-2/`, 'web-1 db-1'],
			['/api/v1/', 'web-1'],
			['a=b', 'web-2'],
			['x && !x', 'db-1'],
			['/c++/', 'db-2'],
		])
			await expectRows(screen, match, expected);
	});

	test('takes a path', async () => {
		await expectRows(await openScreen([jobs], {columns: 120}), '.status.phase=Error', 'web-2');
	});

	test('keeps the heading of a column that it names', async () => {
		const screen = await openText(table);
		await expectRows(screen, 'phase=Error', 'web-2');
		await screen.shows('NAME PHASE');
	});
});

test('/ takes an expression', async () => {
	const screen = await openScreen([{a: 'not v12', b: 'v12'}]);
	type(screen, '//^v\\d+$/\r');
	await eventually(() => expect(screen.frame()).toMatch(/›\s*"b"/));
});

test.each(['/', '&'])('%s says what is wrong with an expression', async key => {
	const screen = await openText([`${'a'.repeat(60)}!`]);
	type(screen, `${key}/(a`);
	await screen.shows('End it with /');
	await screen.press('/', 'Bad expression: unterminated group');
	await screen.press('enter', /^Bad expression/m);
	type(screen, `${key}/(a+)+$/`);
	await screen.shows('too slow');
});

describe('← and →', () => {
	const long = `start${'.'.repeat(100)}end`;

	test('move text that is cut, as far as its end', async () => {
		const screen = await openText([long, 'short']);
		await screen.press('w l l l', /from column 40\b[^]*…\.+end/);
		await screen.press('h', 'start');
		await screen.press('l', 'from column');
		await screen.press('escape', 'start');
		expect(screen.frame()).not.toContain('from column');
	});

	test('move a long value beside its key, and still fold', async () => {
		const screen = await openScreen([{long, short: 'kept'}]);
		await screen.press('j l l l', /scrolled right[^]*"long": …\.+end",\n"short": "kept"/);
		await screen.press('h h', '"long": "start');
		await screen.press('h h', '{…}');
	});

	test('pass over no part of a value that has little room', async () => {
		const screen = await openScreen([{['k'.repeat(55)]: `${'.'.repeat(16)}near${long}`}]);
		await screen.press('j l', /…\.*near/);
	});

	test('keep columns lined up where a wide character is cut', () => {
		expect([1, 2].map(columns => textOf(skipColumns([{text: '日本語x'}], columns)))).toEqual(['…本語x', '… 語x']);
	});
});
