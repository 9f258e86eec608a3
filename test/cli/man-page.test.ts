import {spawnSync} from 'node:child_process';
import {fileURLToPath} from 'node:url';
import {expect, test} from 'vitest';
import {manPage} from '../../scripts/man-page.js';
import {examples, usageOf} from '../../source/cli/help.js';
import {commonBindings} from '../../source/dashboard/keymap.js';
import {findProgram} from '../../source/io/executable.js';
import {commands} from '../../source/options/commands.js';
import {flagList} from '../../source/options/flags.js';

const page = await manPage(fileURLToPath(new URL('../..', import.meta.url)));

test('the man page has every option, and is ASCII with no bare dash', () => {
	for (const {long} of flagList) expect(page).toContain(long.replaceAll('-', String.raw`\-`));
	expect(page).not.toMatch(/[^ -~\n]|(?<!\\)-/);
});

test.skipIf(!findProgram('groff'))('groff prints the commands, options, keys and examples as they are written', () => {
	const {stdout, stderr} = spawnSync('groff', ['-man', '-Tutf8', '-ww', '-P-cbou'], {input: page, encoding: 'utf8'});
	expect(stderr).toBe('');
	const entries = [
		...commands.map(({operands, summary}) => `${operands} ${summary}`),
		...flagList.map(flag => `${usageOf(flag)} ${flag.help}`),
		...commonBindings.map(({shown, help}) => `${shown} ${help}`),
		...examples,
	];
	const printed = stdout.replaceAll(/\s+/g, ' ');
	expect(entries.filter(entry => !printed.includes(entry))).toEqual([]);
});
