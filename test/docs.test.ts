import {existsSync, readdirSync, readFileSync} from 'node:fs';
import {dirname, join} from 'node:path';
import {expect, test} from 'vitest';
import {usageOf} from '../source/cli/help.js';
import {bindings} from '../source/dashboard/panes/index.js';
import {noEffectKeys, jobKeys} from '../source/jobs/file/keys.js';
import {filterShapes} from '../source/jobs/filters/table.js';
import {services} from '../source/notify/services.js';
import {commands} from '../source/options/commands.js';
import {flagList} from '../source/options/flags.js';
import {compare, linesFor} from './helpers/compare.js';

const pages = ['readme.md', ...readdirSync('docs').map(name => `docs/${name}`)];
const read = page => readFileSync(page, 'utf8');

function rowsUnder(heading) {
	const section = read('docs/options.md')
		.split(/^## /m)
		.find(text => text.startsWith(heading));
	return [...section.matchAll(/^\| `(.*?)` \| (.*) \|$/gm)].map(([, term, text]) => [
		term.replaceAll('\\|', '|'),
		text.replaceAll('\\|', '|'),
	]);
}

test('the tables of commands, options and keys are those of the code', () => {
	expect(rowsUnder('Commands')).toEqual(
		commands.map(({name, operands, summary}) => [`${name} ${operands}`.trim(), summary]),
	);
	expect(rowsUnder('Options')).toEqual(flagList.map(flag => [usageOf(flag), flag.help]));
	expect(rowsUnder('Keys')).toEqual(bindings.map(({shown, help}) => [shown, help]));
});

test('the pages on jobs name every key and filter', () => {
	const names = [...jobKeys, ...noEffectKeys, ...Object.keys(filterShapes)];
	const text = ['jobs', 'filters', 'browser-jobs'].map(page => read(`docs/${page}.md`)).join();
	expect(names.filter(name => !text.includes(`\`${name}`))).toEqual([]);
});

test('the page on notifications names every service, with its length', () => {
	const rows = read('docs/notifications.md').split('\n');
	const missing = Object.entries(services).filter(
		([scheme, {limits}]) =>
			!rows.some(row => row.includes(`\`${scheme}`) && row.includes(limits.maxLength.toLocaleString('en'))),
	);
	expect(missing.map(([scheme]) => scheme)).toEqual([]);
});

test('each rule for lists gives the output that its page shows', () => {
	const rows = [...read('docs/changes.md').matchAll(/^\| [A-Z][^|`]* \| `(.*?)` \| `(.*?)` \| `(.*)` \|$/gm)];
	expect(rows.length).toBeGreaterThan(10);
	for (const [, before, after, output] of rows)
		expect(linesFor(compare(before, after), true)).toEqual(output.split('` `'));
});

test.each(pages)('the links of %s lead somewhere', page => {
	const links = [...read(page).matchAll(/\]\((?!https:)([^)#]*)(?:#([^)]+))?\)/g)];
	const broken = links.filter(([, path, anchor]) => {
		const target = path ? join(dirname(page), path) : page;
		return (
			!existsSync(target) || (anchor && !new RegExp(`^#+ ${anchor.replaceAll('-', '[- ]')}$`, 'im').test(read(target)))
		);
	});
	expect(broken.map(([link]) => link)).toEqual([]);
});
