import {describe, expect, test} from 'vitest';
import {textOf} from '../../source/base/terminal/width.js';
import {documentPane} from '../../source/dashboard/panes/document-pane.js';
import {pod} from '../helpers/kubernetes.js';
import {openScreen} from '../helpers/screen.js';
import {contextOf, logOf, viewAfter} from '../helpers/view.js';

const make = (length, shape) => Array.from({length}, (_, index) => shape(index));

async function linesOf(versions, {keys = '', isYaml, ...size} = {}) {
	const context = await contextOf(versions, {columns: 80, rows: 30, ...size});
	context.displayed.isYaml = isYaml;
	const {lines} = documentPane.draw(viewAfter(keys, context), context);
	return {spans: lines.flat(), lines: lines.map(line => textOf(line).replace('›', ' ').trimEnd())};
}

test('strings, numbers and constants have styles of their own', async () => {
	const {spans} = await linesOf([['a', 1, true]]);
	expect(['"a"', '1', 'true'].map(text => spans.find(span => span.text === text).style)).toEqual([
		'string',
		'number',
		'literal',
	]);
});

test('YAML is drawn as YAML, and the cursor finds no closing brackets', async () => {
	const config = tier => ({name: 'app', on: 'true', labels: {tier}, ports: [80, {tls: null}]});
	expect((await linesOf([config('web'), config('db')], {isYaml: true})).lines).toEqual([
		'  ---',
		'  name: app',
		'  "on": "true"',
		'  labels:',
		'~   tier: db  ← web',
		'  ports:',
		'    - 80',
		'    - tls: null',
	]);
	const {spans} = await linesOf([config('web')], {isYaml: true, keys: 'G k'});
	expect(textOf(spans)).toMatch(/› {2}- 80/);
});

describe('an object in a list of YAML', () => {
	const spec = image => ({rules: ['all', {image, env: {debug: true}}, 7]});
	const yamlOf = async (versions, keys) => (await linesOf(versions, {isYaml: true, keys})).lines;
	const cursorAfter = async (keys, versions = [spec('v1')]) => {
		const context = await contextOf(versions, {columns: 80, rows: 30});
		context.displayed.isYaml = true;
		const {lines} = documentPane.draw(viewAfter(keys, context), context);
		return lines
			.map(line => textOf(line))
			.find(line => line.includes('›'))
			.replace('›', '')
			.trim();
	};

	test('has its dash before its first member, which keeps its own mark', async () => {
		expect(await yamlOf([spec('v1'), spec('v2')])).toEqual([
			'  ---',
			'  rules:',
			'    - all',
			'~   - image: v2  ← v1',
			'      env:',
			'        debug: true',
			'    - 7',
		]);
	});

	test.each([
		['g j j j', '- image: v1'],
		['g j j j j', 'env:'],
		['g j j j k', '- all'],
		['G k k k', '- image: v1'],
		['g j j j j left left', '- image: v1'],
		['g j j j left', '- {…}  2 keys'],
		['g j j j enter', '- {…}  2 keys'],
		['g j j j enter enter', '- image: v1'],
		['g j j j left right', '- image: v1'],
	])('the keys %s put the cursor on %s', async (keys, line) => {
		expect(await cursorAfter(keys)).toContain(line);
	});

	test('is passed over by a search for the change before it', async () => {
		const versions = [
			{name: 'a', rules: ['all']},
			{name: 'b', rules: ['all', {image: 'v1', env: 1}]},
		];
		expect(await cursorAfter('G N', versions)).toContain('- image: v1');
		expect(await cursorAfter('G N N', versions)).toContain('name: b');
	});
});

describe('a string of several lines', () => {
	test('has each changed line marked', async () => {
		expect((await linesOf([{conf: 'a 1\nb 2\nc 3\n'}, {conf: 'a 9\nb 2\nc 8\n'}])).lines).toEqual([
			'  {',
			'~   "conf": |',
			'-     a 1',
			'+     a 9',
			'      b 2',
			'-     c 3',
			'+     c 8',
			'  }',
		]);
	});

	test('that is long shows what is near its changes', async () => {
		const text = word => ({conf: make(100, at => (at === 50 ? word : `line ${at}`)).join('\n')});
		const {lines} = await linesOf([text('old'), text('new')]);
		expect([lines[2], lines[7], lines[11]].map(line => line.replaceAll(/ +/g, ' '))).toEqual([
			' … 47 lines',
			'+ new',
			' … 46 lines',
		]);
	});

	test('stays text', async () => {
		expect((await linesOf([{conf: 'a\u001B[2J\nb', path: 'C:\\new'}])).lines.slice(2, 5)).toEqual([
			expect.stringMatching(/^ +a[^\u001B]+\[2J$/),
			'      b',
			'    "path": "C:\\\\new"',
		]);
	});
});

describe('less furniture', () => {
	test('a folded object shows its values', async () => {
		const {lines} = await linesOf([{wind: {speed: 0.62, deg: 349}, rest: make(40, at => at)}], {rows: 12});
		expect(lines[1]).toBe('    "wind": {speed: 0.62, deg: 349},');
	});

	test('what only wraps a list shares a row, until it changes or all is unfolded', async () => {
		const list = (apiVersion = 'v1') => ({
			apiVersion,
			items: make(3, at => pod({name: `p${at}`})),
			kind: 'List',
			metadata: {resourceVersion: ''},
		});
		const {lines} = await linesOf([list()]);
		expect([lines[0], lines[1], lines.length]).toEqual([
			'  {  apiVersion: v1, kind: List',
			'    "items": [  3 records',
			8,
		]);
		expect((await linesOf([list(), list('v2')])).lines[1]).toContain('"apiVersion": "v2"');
		expect((await linesOf([list()], {keys: 'E'})).lines[1]).toContain('"apiVersion": "v1"');
	});

	test('a difference is rounded, and a port has none', async () => {
		const {lines} = await linesOf([
			{share: 100, port: 80},
			{share: 66.666_666_666_666_66, port: 1090},
		]);
		expect(lines.slice(1, 3)).toEqual(['~   "share": 66.66666666666666,  ← 100  ▼ -33.33', '~   "port": 1090  ← 80']);
	});

	test('a number may be the whole document', async () => {
		expect((await linesOf([1, 3])).lines).toEqual(['~ 3  ← 1  ▲ +2']);
	});

	test('the log abbreviates a number as its row does', async () => {
		expect(await logOf([{sent: 91_297_038_336}, {sent: 91_297_042_432}])).toEqual(['.sent: 91.3G -> 91.3G (+4.1k)']);
	});
});

describe('on a wide screen', () => {
	const states = ['up', 'slow'].map(state => ({state}));

	test('the log stands beside the document, and takes clicks there', async () => {
		const screen = await openScreen(states, {columns: 160});
		expect(screen.rows()[1]).toMatch(/version 2\/2 ─ ─ Changes 1 ─+$/);
		expect(screen.rows()[2]).toMatch(/^\{ \S+ \.state: up -> slow$/);
		screen.type('\u001B[<0;100;2M');
		await screen.shows('tab document');
	});

	test.each([
		['a narrower screen', states, {columns: 159}],
		['text with long lines', [['a'.repeat(120)], ['b'.repeat(120)]], {columns: 160, isText: true}],
	])('but not on %s', async (_, versions, options) => {
		expect((await openScreen(versions, options)).rows()[1]).not.toContain('Changes');
	});
});
