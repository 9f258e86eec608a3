import fc from 'fast-check';
import {describe, expect, test} from 'vitest';
import {finish} from '../../source/base/slices.js';
import {changesOf} from '../../source/diff/change.js';
import {Differ} from '../../source/diff/differ.js';
import {noRules} from '../../source/diff/rules.js';
import {findUnmatched} from '../../source/diff/unmatched.js';
import {patchFor, toDocument} from '../helpers/compare.js';
import {table} from '../helpers/text-table.js';

const pods = (...rows) => table('NAME|STATUS|AGE|NODE', ...rows);
const compare = (before, after, rules) =>
	finish(new Differ({...noRules, ...rules}).compare(toDocument(before), toDocument(after), true));
/** The lines that are reported, without their padding. */
const told = (before, after, rules) =>
	[...changesOf(compare(before, after, rules))].map(change =>
		JSON.parse(change.new ?? change.old).replaceAll(/ +/g, ' '),
	);

const start = pods('api|Running|59s|n1', 'db|Pending|9s|n2');
const older = pods('api|Running|1m10s|n1', 'db|Pending|20s|n2');

describe('--ignore', () => {
	test.each(['AGE', '.*.AGE', '.[].AGE', 'A*E'])('%s leaves out the column and its padding', pattern => {
		expect(told(start, older, {ignore: [pattern]})).toEqual([]);
	});

	test('only the row with another change is reported, though all are padded anew', () => {
		const after = pods('api|Running|61s|n1', 'db|CrashLoopBackOff|11s|n2');
		expect(told(start, after, {ignore: ['AGE']})).toEqual(['db CrashLoopBackOff 11s n2']);
	});

	test('a number is still a line, also beside a column', () => {
		const after = pods('api|Error|61s|n1', 'db|Running|11s|n2');
		expect(told(start, after, {ignore: ['.1', 'AGE']})).toEqual(['db Running 11s n2']);
		expect(told(start, older, {only: ['.2']})).toEqual(['db Pending 20s n2']);
	});

	test('the rules of a boxed table may grow with an ignored cell', () => {
		const box = age => {
			const rule = `+------+-${'-'.repeat(age.length)}-+`;
			return [rule, `| name | ${'age'.padEnd(age.length)} |`, rule, `| api  | ${age} |`, rule];
		};

		expect(told(box('59s'), box('1m10s'), {ignore: ['age']})).toEqual([]);
	});

	test('a mark before a row is not lost with the padding', () => {
		const units = mark => table('  UNIT|STATE|AGE', `${mark} cron|loaded|5s`, '  ssh|loaded|6s');
		expect(told(units(' '), units('●'), {ignore: ['AGE']})).toEqual(['● cron loaded 5s']);
	});

	test('a list of strings that is no text has no columns', () => {
		const differ = new Differ({...noRules, ignore: ['AGE']});
		expect(finish(differ.compare(toDocument(start), toDocument(older))).count).toBe(3);
	});
});

describe('--only', () => {
	const rules = {only: ['STATUS']};

	test('other columns are left out, and so are the numbers above the table', () => {
		const after = pods('api|Running|61s|n3', 'db|Running|11s|n2');
		expect(told(['at 10:00:09', '', ...start], ['at 10:00:11', '', ...after], rules)).toEqual(['db Running 11s n2']);
	});

	test('a row that takes the place of one with the same status is reported', () => {
		expect(told(start, pods('api|Running|61s|n1', 'cache|Pending|1s|n2'), rules)).toEqual(['cache Pending 1s n2']);
	});

	test('so is one whose name is not in the first column', () => {
		const list = name => table('NAMESPACE|NAME|STATUS', 'shop|api|Running', `shop|${name}|Running`);
		expect(told(list('db'), list('cache'), rules)).toEqual(['shop cache Running']);
	});

	test.each([
		['replaces the table', start, ['connection refused']],
		['comes above the table', start, ['connection refused', ...older]],
		['comes below the table', start, [...older, 'connection refused']],
	])('a message that %s is reported', (_, before, after) => {
		expect(told(before, after, rules)).toContain('connection refused');
	});

	test('a message that follows another is reported, once there has been a table', () => {
		const differ = new Differ({...noRules, ...rules});
		const countOf = (before, after) => finish(differ.compare(toDocument(before), toDocument(after), true)).count;
		countOf(start, ['no route to host']);
		expect(countOf(['no route to host'], ['connection refused'])).toBeGreaterThan(0);
	});

	test('a name that is no column matches nothing, as in earlier releases', () => {
		expect(told(start, older, {only: ['PHASE']})).toEqual([]);
	});
});

test('a warning lists the columns', () => {
	const warnings = finish(findUnmatched({...noRules, ignore: ['AGE', 'age']}, [toDocument(start)], true));
	expect(warnings).toEqual(['--ignore age matches nothing in the document. Its columns are NAME, STATUS, AGE, NODE.']);
});

test('no watched change is hidden, and the patch gives the new text', () => {
	const row = fc.tuple(
		fc.constantFrom('api', 'db', 'cache-long-name', 'web'),
		fc.constantFrom('Running', 'CrashLoopBackOff'),
		fc.constantFrom('5s', '3m10s', '12d'),
	);
	const rows = fc.uniqueArray(row, {selector: ([name]) => name});
	const rules = fc.constantFrom({ignore: ['AGE']}, {only: ['STATUS']}, {ignore: ['AGE'], ignoreOrder: true});
	const watched = list => String(list.map(cells => cells.slice(0, 2)).sort());
	fc.assert(
		fc.property(rows, rows, rules, (olds, news, rules) => {
			const [lines, after] = [olds, news].map(list => pods(...list.map(cells => `${cells.join('|')}|n1`)));
			const comparison = compare(lines, after, rules);
			if (watched(olds) !== watched(news)) expect(comparison.count).toBeGreaterThan(0);
			for (const {op, path, from, value} of patchFor(comparison)) {
				const added = op === 'move' ? lines.splice(from.slice(1), 1) : op === 'remove' ? [] : [value];
				lines.splice(path.slice(1), Number(op === 'remove' || op === 'replace'), ...added);
			}

			expect(lines).toEqual(after);
		}),
		{seed: 1, numRuns: 150},
	);
});
