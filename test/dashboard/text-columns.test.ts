import {describe, expect, test} from 'vitest';
import {textOf} from '../../source/base/terminal/width.js';
import {documentPane} from '../../source/dashboard/panes/document-pane.js';
import {choicesOf, viewFor} from '../../source/dashboard/view/choices.js';
import {table} from '../helpers/text-table.js';
import {contextOf, logOf, viewAfter, watchOf} from '../helpers/view.js';
import {neverAborted, settingsOf} from '../helpers/watch.js';

async function screenOf(versions, keys, flags = {}) {
	const context = await contextOf(versions, {columns: 100, rows: 29, isText: true});
	const settings = settingsOf(flags);
	const view = viewAfter(keys, context, viewFor(settings));
	const {lines, notes} = documentPane.draw(view, context);
	const names = lines.map(line => /\w[\w-]*/.exec(textOf(line))?.[0]).join(' ');
	return {names, notes: textOf(notes), message: view.message, choices: choicesOf(view, settings)};
}

describe('sorting', () => {
	const pods = [
		'Pods:',
		...table(
			'NAME|RESTARTS|AGE|SIZE|CREATED',
			'web-10|3 (5m ago)|2d|900Mi|2 days ago',
			'web-9|10|5m|2Gi|5 minutes ago',
			'api|0|59s|12Ki|About an hour ago',
		),
		'(3 rows)',
	];

	test.each([
		['NAME', 'api web-9 web-10'],
		['-name', 'web-10 web-9 api'],
		['RESTARTS', 'api web-10 web-9'],
		['-AGE', 'web-10 web-9 api'],
		['SIZE', 'api web-10 web-9'],
		['CREATED', 'web-9 api web-10'],
	])('--sort %s orders the rows, and the other lines stay', async (sort, rows) => {
		expect((await screenOf([pods], '', {sort})).names).toBe(`Pods NAME ${rows} 3`);
	});

	test('each table is sorted under its own heading', async () => {
		const text = [...table('NAME|AGE', 'd|1s', 'c|2s'), '', ...table('NAME|PORT', 'b|80', 'a|81')];
		expect((await screenOf([text], '', {sort: 'NAME'})).names).toBe('NAME c d  NAME a b');
	});

	test('a click on a title sorts by it', async () => {
		const context = await contextOf([pods], {columns: 100, rows: 29, isText: true});
		const view = documentPane.click(viewAfter('', context), context, 1, pods[1].indexOf('AGE') + 2);
		expect(view.message).toBe('Ordered by AGE');
	});

	test("top's sizes are quantities, with or without a suffix", async () => {
		const text = table('COMMAND|PID|VIRT', 'a|1|11.0g', 'b|2|1588712', 'c|3|9960', 'd|4|2.5g');
		expect((await screenOf([text], '', {sort: 'VIRT'})).names).toBe('COMMAND c b d a');
	});

	test('a name that is no column is pointed out', async () => {
		expect((await screenOf([pods], '', {sort: 'CPU'})).notes).toContain('no column CPU to sort by');
	});

	test('o goes through the columns, and gives the option for the same order', async () => {
		const screen = await screenOf([pods], 'o o o o');
		expect(screen).toMatchObject({names: 'Pods NAME web-9 web-10 api 3', choices: {sort: '-RESTARTS'}});
		expect((await screenOf([pods], 'o '.repeat(11))).message).toBe('In source order');
	});
});

describe('muting', () => {
	const versions = [
		table('NAME|STATUS|AGE', 'api|Running|5s', 'db|Pending|6s'),
		table('NAME|STATUS|AGE', 'api|Running|7s', 'db|Running|8s'),
	];

	test('m on a row mutes the column that changed, and says which', async () => {
		const {message, choices} = await screenOf(versions, 'g j m');
		expect([message, choices.ignore]).toEqual(['Muted the column AGE, which changed last in this row', ['AGE']]);
	});

	test('m in the log mutes the column of that line', async () => {
		expect((await screenOf(versions, 'tab g m')).choices.ignore).toEqual(['STATUS']);
	});

	test('m on the heading unmutes it', async () => {
		expect((await screenOf(versions, 'g j m g m')).message).toBe('Unmuted AGE');
	});

	test('the paths that change most are columns', async () => {
		const {activity} = await contextOf(versions, {isText: true});
		expect(activity.heat.map(({pattern}) => pattern).sort()).toEqual(['AGE', 'STATUS']);
	});

	test('a muted cell is dim, and loses its mark', async () => {
		const {store, loader} = (await watchOf(versions, {isText: true})).session;
		store.setMutedPatterns(['STATUS']);
		const {displayed} = await loader.load(viewFor(settingsOf()), neverAborted);
		const context = {...(await contextOf(versions, {isText: true})), displayed};
		const row = documentPane.draw(viewAfter('', context), context).lines[2];
		expect([textOf(row)[0], row.find(({text}) => text === 'Running').style]).toEqual(['·', 'dim']);
	});

	test('an ignored cell is not in the log, though its row has changed', async () => {
		const texts = [table('NAME|STATUS|NODE', 'db|Pending|n1'), table('NAME|STATUS|NODE', 'db|Running|n2')];
		const log = String(await logOf(texts, {isText: true, rules: {ignore: ['NODE']}}));
		expect([log.includes('Running'), log.includes('n2')]).toEqual([true, false]);
	});
});
