import {cleanup, render} from 'ink-testing-library';
import stringWidth from 'string-width';
import {afterEach, describe, expect, test} from 'vitest';
import {withoutColors} from '../../source/base/terminal/ansi.js';
import {Footer} from '../../source/dashboard/components/footer.js';
import {Header} from '../../source/dashboard/components/header.js';
import {JobList} from '../../source/dashboard/components/job-list.js';
import {PaneFrame} from '../../source/dashboard/components/pane-frame.js';
import {bindings, mainPanesFor, overlayFor} from '../../source/dashboard/panes/index.js';
import {layOut} from '../../source/dashboard/view/layout.js';
import {renderScreen} from '../helpers/screen.js';
import {contextOf, viewAfter, watchOf} from '../helpers/view.js';
import {eventually} from '../helpers/wait.js';

afterEach(cleanup);

const linesOf = element => withoutColors(render(element).lastFrame()).trimEnd().split('\n');

/** The `document`, the `log` or the `overlay`, after these keys. */
function Pane({name, context, keys = ''}) {
	const view = viewAfter(keys, context);
	const content = (mainPanesFor(view, context)[name] ?? overlayFor(view.overlay.key)).draw(view, context);
	return <PaneFrame content={content} columns={context.size.columns} height={layOut(view, context)[name]} hasRule />;
}

describe('Header', () => {
	const noon = new Date().setHours(12, 0, 0);
	const status = {
		title: 'kubectl get pods',
		pace: 'Every 2s',
		isPaused: false,
		isSlow: false,
		updated: noon,
		result: 'exit 0',
		duration: 84.2,
	};
	const header = (changes, columns = 70) => (
		<Header status={{...status, ...changes}} size={{columns, rows: 24}} hasTitle />
	);

	test('has the interval, the source and the last poll', () => {
		expect(linesOf(header({}))).toEqual(['Every 2s  kubectl get pods             updated 12:00:00  exit 0  84 ms']);
	});

	test('keeps `paused` when it is narrow', () => {
		expect(linesOf(header({isPaused: true}, 26))).toEqual(['Every 2s  kubect…   paused']);
	});

	test('spins while a poll is slow', async () => {
		const {lastFrame} = render(header({isSlow: true}));
		expect(lastFrame()).toContain('⠋ updated');
		await eventually(() => expect(lastFrame()).toMatch(/[⠙⠹⠸⠼⠴⠦⠧⠇⠏] updated/));
	});

	test('gives the cause of a failure, and the age of the document', () => {
		const lines = linesOf(header({updated: Date.now() - 330_000, failure: {message: 'exit status 1: no\nway \u001B'}}));
		expect(lines.slice(1)).toEqual(['! exit status 1: no | way \\u{1b}', '  The document below is 5m old.']);
	});
});

describe('the document pane', async () => {
	const context = await contextOf(
		[
			{a: [1, 2], b: {c: 1}, d: 1},
			{a: [1], b: 'x', e: {f: null}, d: 1.5},
		],
		{columns: 40, rows: 20},
	);

	test('marks rows in the gutter, with old values beside the new', () => {
		expect(linesOf(<Pane name="document" context={context} keys="j" />)).toEqual([
			'─ .a ──────── ▁▁▁▁▁▁▁▁▁▁▆  version 2/2 ─',
			'  {',
			' ›  "a": [',
			'      1',
			'-     2',
			'    ],',
			'~   "b": "x",  ← {"c":1}',
			'+   "e": {',
			'+     "f": null',
			'+   },',
			'~   "d": 1.5  ← 1  ▲ +0.5',
			'  }',
		]);
	});

	test('has colours', () => {
		const frame = render(<Pane name="document" context={context} />).lastFrame();
		expect(frame).toMatch(/\u001B\[38;5;31m"a"[^]*\u001B\[9m2/);
	});

	test('draws only its rows, within its width, and counts the changes off screen', async () => {
		const list = last => [...Array(50_000).fill('日本語'.repeat(20)), last];
		const long = await contextOf([list(1), list(2)], {columns: 41});
		const lines = linesOf(<Pane name="document" context={long} keys="g" />);
		expect(lines).toHaveLength(13);
		expect(lines[0]).toContain('↓1 change');
		expect(Math.max(...lines.map(line => stringWidth(line)))).toBe(41);
	});

	test('wraps text, and says when there is nothing to show', async () => {
		const text = await contextOf([['0123456789abc']], {columns: 12, isText: true});
		expect(linesOf(<Pane name="document" context={text} />).slice(1)).toEqual([' ›0123456789', '  abc']);
		expect(linesOf(<Pane name="document" context={{...context, displayed: undefined}} />)[1]).toBe('  No document yet');
	});
});

test('no size is too small to draw in', async () => {
	const versions = ['x', '日本'].map((text, n) => ({n, a: [{text}, {text: 'y'}]}));
	for (const [columns, rows] of [1, 2, 3, 5, 9].flatMap(width => [1, 4, 8].map(height => [width, height]))) {
		for (const keys of ['', 'w', '?', 'H', '\t', 'v', 'jv', 'z', '/a']) {
			const {session} = await watchOf(versions);
			const {frames, type, unmount} = renderScreen(session, {columns, rows});
			// The view is fitted once the document is on screen.
			await eventually(() => expect(session.view.folds.fit).toBeDefined());
			const before = session.view;
			type(keys || 'j');
			await eventually(() => expect(session.view).not.toBe(before));
			for (const lines of frames.map(frame => frame.split('\n'))) {
				expect(lines.length).toBeLessThanOrEqual(rows);
				expect(Math.max(...lines.map(line => stringWidth(line)))).toBeLessThanOrEqual(columns);
			}

			unmount();
		}
	}
});

const restarts = n => ({items: [{name: 'web', status: {conditions: {restarts: n}}}]});
const counting = await contextOf([1, 2, 3, 4, 5, 6].map(restarts), {columns: 50});

test('the log shows the newest changes, and keeps the record and the field of a long path', () => {
	const lines = linesOf(<Pane name="log" context={counting} keys="L" />);
	expect(lines[0]).toMatch(/^─ Changes 5 ─+ every change ─$/);
	expect(lines.slice(1)).toEqual(
		[2, 3, 4, 5].map(n => expect.stringContaining(`[name=web]…restarts: ${n} -> ${n + 1}`)),
	);
});

test('the heat list counts the versions that changed each path', () => {
	expect(linesOf(<Pane name="overlay" context={{...counting, size: {columns: 60, rows: 16}}} keys="H" />)[1]).toBe(
		'›     5 ██████████ .items.*.status.conditions.restarts',
	);
});

test('the help has every key, on two pages at 80x24', async () => {
	const belowHeader = await contextOf([1], {columns: 80, rows: 23});
	const pages = ['?', '? G'].map(keys => linesOf(<Pane name="overlay" context={belowHeader} keys={keys} />));
	const text = pages.flat().join('\n');
	for (const {shown, help} of bindings) expect(text).toContain(`${shown.padEnd(10)}${help}`);
});

test('Footer has the main keys that fit, or the prompt', () => {
	const footer = (columns, keys = '', more = {}) =>
		linesOf(<Footer view={viewAfter(keys, counting)} columns={columns} isLive {...more} />)[0];
	expect(footer(70)).toBe('p pause  tab log  enter open  / search  [ ] history  ? help  q quit');
	expect(footer(16)).toBe('? help  q quit');
	expect(footer(70, ': . a', {filterError: 'jq: no'})).toBe(':.a▏  jq: no');
});

test('Footer follows the mode', () => {
	const footer = (keys, more) => linesOf(<Footer view={viewAfter(keys, counting)} columns={80} isLive {...more} />)[0];
	const past = {...viewAfter('', counting), version: 1};
	expect(footer('')).not.toMatch(/resume|live|trouble/);
	expect(footer('', {hasTrouble: true})).toContain('! trouble');
	expect(footer('', {view: {...past, tables: {...past.tables, isTroubleOnly: true}}})).toContain('! trouble');
	expect(footer('', {view: past, isLive: false})).toMatch(/^} newest {2}tab/);
	expect(footer('', {view: past, isPaused: true, hasTrouble: true})).toBe(
		'p resume  } live  tab log  enter open  ! trouble  [ ] history  ? help  q quit',
	);
	for (const more of [{focus: 'log'}, {search: 'a'}])
		expect(footer('', {view: {...past, ...more}, isPaused: true})).toMatch(/p resume {2}} live.*q quit$/);
});

test('JobList has the state and the news of each job', () => {
	const shown = [
		{name: 'api', status: {failure: {message: 'HTTP 500'}}},
		{name: 'queued', status: {}},
	];
	expect(linesOf(<JobList shown={shown} count={2} top={0} cursor={1} columns={40} rows={2} />).slice(1, 4)).toEqual([
		' NAME    STATE    LAST CHANGE',
		' api     failed   HTTP 500',
		'›queued  waiting  no change yet',
	]);
});

test('WatchScreen takes every key of a chunk, and draws again when the store has news', async () => {
	const {session, poll} = await watchOf([restarts(1)]);
	const {type, lastFrame} = renderScreen(session, {columns: 50, rows: 16});
	await eventually(() => expect(lastFrame()).toContain('"restarts": 1'));
	type('jjj');
	await eventually(() => expect(lastFrame()).toContain('─ .items[name=web].name ─'));
	await poll(restarts(2));
	await eventually(() => expect(lastFrame()).toContain('"restarts": 2  ← 1'));
});
