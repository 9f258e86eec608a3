import {expect, test} from 'vitest';
import {linesOf, run} from '../helpers/program.js';

const collect = (lines, ...args) =>
	run(['-DI', '--input', 'table', '--collect', ...args, 'file', '-'], {input: `${lines.join('\n')}\n`});
const opening = ['EVENT      NAME   READY', 'ADDED      web    1/1', 'ADDED      db     1/1'];

test('a DELETED row is told, and then removed', async () => {
	const {stdout} = await collect([...opening, 'DELETED    db     1/1', 'ADDED      db     0/1']);
	expect(linesOf(stdout)).toEqual([
		'.1.EVENT: "ADDED" -> "DELETED"',
		'- .1: {"EVENT":"DELETED","NAME":"db","READY":"1/1"}',
		'+ .1: {"EVENT":"ADDED","NAME":"db","READY":"0/1"}',
	]);
});

test('a DELETED row of the first version is removed too', async () => {
	const {stdout} = await collect([...opening, 'DELETED    old    0/1']);
	expect(linesOf(stdout)).toEqual(['- .2: {"EVENT":"DELETED","NAME":"old","READY":"0/1"}']);
});

test.each(['any(.EVENT == "DELETED")', 'length == 1'])('a wait for %s ends', async condition => {
	const {code} = await collect([...opening, 'DELETED    db     1/1'], '--until', condition);
	expect(code).toBe(0);
});
