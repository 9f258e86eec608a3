import fc from 'fast-check';
import {describe, expect, test} from 'vitest';
import {documentPane} from '../../source/dashboard/panes/document-pane.js';
import {documentOf} from '../../source/document/scan.js';
import {TextReader} from '../../source/summary/text/reading.js';
import {contextOf, logOf, viewAfter} from '../helpers/view.js';

const logOfText = (...versions) => logOf(versions, {isText: true});
const textOf = lines => documentOf(JSON.stringify(lines));

/** For each line, its words that are marked, each after the text before it. */
async function marksOf(...versions) {
	const context = {...(await contextOf(versions, {columns: 100, rows: 29, isText: true})), top: 1};
	const {lines} = documentPane.draw(viewAfter('', context), context);
	const words = line => line.slice(2).map(({text, style}) => (style ? `«${text}»` : text));
	return lines.map(line => words(line).join('').replaceAll(/\s+/g, ' ').trim());
}

const file = (name, size, mode = '-rw-r--r--') => `${mode} 1 ann staff ${size} Mar  4 09:15 ${name}`;
const container = (name, ready) => [`  ${name}:`, `    Image:  shop/${name}`, `    Ready:  ${ready}`];
const pod = (app, cache) => ['Containers:', ...container('app', app), ...container('cache', cache)];
const link = (title, received, sent) => [
	`${title}: <UP> mtu 1500`,
	'    RX:  bytes packets',
	`    ${received.padStart(10)}       7`,
	'    TX:  bytes packets',
	`    ${sent.padStart(10)}       7`,
];
const rule = (port, packets) => `\t\ttcp dport ${port} counter packets ${packets} bytes ${packets * 60} accept`;
const chain = (...rules) => ['table inet filter {', '\tchain input {', ...rules, '\t}', '}'];
const client = (id, name, command) => `id=${id} addr=10.0.0.1:${5000 + id} name=${name} db=0 cmd=${command}`;

describe('a log line names', () => {
	test.each([
		[
			'a listed file, though its neighbours slide and widen',
			[file('a.txt', 2), file('my notes', 2), file('z', 2)],
			[file('my notes', 900), file('new', '  2'), file('z', '  2', '-rwxr-xr-x')],
			[
				'- a.txt -rw-r--r-- 1 ann staff 2 Mar 4 09:15',
				'+ new -rw-r--r-- 1 ann staff 2 Mar 4 09:15',
				'my notes column 5: 2 -> 900',
				'z mode: -rw-r--r-- -> -rwxr-xr-x',
			],
		],
		[
			'a link by its own name',
			[file('current -> v1', 2, 'lrwxrwxrwx')],
			[file('current -> v2', 2, 'lrwxrwxrwx')],
			['current target: v1 -> v2'],
		],
		['the word after a size', ['4\t./a', '8\t./b'], ['4\t./a', '12\t./b'], ['./b column 1: 8 -> 12']],
		[
			'the section of a key that repeats, when two swap their values',
			pod('True', 'False'),
			pod('False', 'True'),
			['Containers › app › Ready True -> False', 'Containers › cache › Ready False -> True'],
		],
		[
			'the paragraph of a key that repeats',
			['Name: web', 'Zone: east', '', 'Name: db', 'Zone: east'],
			['Name: web', 'Zone: east', '', 'Name: db', 'Zone: west'],
			['db › Zone east -> west'],
		],
		[
			'the caption above a key that repeats',
			['[web]', 'user = ann', '[db]', 'user = ann'],
			['[web]', 'user = ann', '[db]', 'user = bob'],
			['db › user ann -> bob'],
		],
		[
			'the section of a new line, and no blank line',
			['On branch main'],
			['On branch main', '', 'Untracked files:', '\tnotes', ''],
			['+ Untracked files:', '+ Untracked files › notes'],
		],
		[
			'both sections of a line that moved',
			['Staged:', '\ta.txt', 'Edited:', '\tb.txt', '\tc.txt'],
			['Staged:', '\ta.txt', '\tb.txt', 'Edited:', '\tc.txt'],
			expect.arrayContaining(['b.txt Edited -> Staged']),
		],
		[
			'the interface and direction of equal numbers',
			[...link('1: lo', '10', '10'), ...link('2: eth0', '10', '10')],
			[...link('1: lo', '10', '10'), ...link('2: eth0', '10', '25')],
			['eth0 TX bytes: 10 B -> 25 B'],
		],
		[
			'each change of a numbered line',
			['1: lo: <UP> mtu 9000 state UP', '2: eth0: <UP> mtu 1500 state UP'],
			['1: lo: <UP> mtu 9000 state UP', '2: eth0: <UP> mtu 1400 state DOWN'],
			['2: eth0: mtu: 1500 -> 1400, state: UP -> DOWN'],
		],
		[
			'the words that tell a rule from its look-alikes, when a new one pushes it down',
			chain(rule(22, 1), rule(80, 1)),
			chain(rule(21, 0), rule(22, 1), rule(80, 2)),
			[
				'+ table inet filter › chain input › tcp dport 21 counter packets 0 bytes 0 accept',
				'table inet filter › chain input › tcp dport 80 packets: 1 -> 2, bytes: 60 -> 120',
			],
		],
		[
			'a line by words after the change',
			['job ran 3 times on east', 'job ran 3 times on west'],
			['job ran 3 times on east', 'job ran 4 times on west'],
			['job ran … west 3 -> 4'],
		],
		[
			'a record of pairs by its id and name',
			[client(3, '', 'ping'), client(4, 'worker', 'get')],
			[client(4, 'worker', 'set')],
			['- id=3', 'id=4 worker cmd: get -> set'],
		],
		['a pair after a key', ['db0:keys=1,expires=0'], ['db0:keys=2,expires=0'], ['db0 keys: 1 -> 2']],
		['a count after a key', ['Tasks: 9 total, 1 zombie'], ['Tasks: 9 total, 2 zombie'], ['Tasks zombie: 1 -> 2']],
	])('%s', async (_, before, after, expected) => {
		const log = await logOfText(before, after);
		expect(Array.isArray(expected) ? log.toSorted() : log).toEqual(
			Array.isArray(expected) ? expected.toSorted() : expected,
		);
	});
});

describe('no guess hides', () => {
	test.each([
		['a new order of rules', chain(rule(22, 1), rule(80, 1)), chain(rule(80, 1), rule(22, 1))],
		['a new order of files', [file('a', 1), file('b', 1)], [file('b', 1), file('a', 1)]],
		['a pair that has another key', ['id=1 a=1 b=2'], ['id=1 a=1 c=2']],
		['one of two equal lines that has gone', ['A:', '  x: 1', '  x: 1'], ['A:', '  x: 1']],
	])('%s', async (_, before, after) => {
		expect(await logOfText(before, after)).not.toEqual([]);
	});

	test('a line that came, went or changed', async () => {
		const line = fc.constantFrom(
			...pod('True', 'False'),
			...link('1: lo', '1', '2'),
			...chain(rule(22, 1), rule(22, 2)),
			...[file('a', 1), file('a', 2), client(1, '', 'get'), client(1, 'w', 'get'), '4 a', '5 a', 'Name: x', ''],
		);
		const words = lines => String(lines.filter(Boolean).toSorted());
		await fc.assert(
			fc.asyncProperty(fc.array(line, {minLength: 1}), fc.nat(), fc.nat(1), line, async (before, at, count, fresh) => {
				const after = before.toSpliced(at % before.length, count, fresh);
				fc.pre(words(before) !== words(after));
				expect(await logOfText(before, after)).not.toEqual([]);
			}),
			{seed: 1, numRuns: 100},
		);
	});
});

test('a counter in a line turns routine though the line slides', async () => {
	const others = count => Array.from({length: count}, (_, at) => `\t\tjump zone${at}`);
	const log = await logOfText(
		...[0, 1, 2, 3, 4].map(poll => chain(...others(poll), rule(22, 100 + poll), rule(80, 1))),
	);
	expect(log.filter(line => line.includes('packets') && !line.startsWith('·'))).toEqual([]);
});

describe('marks', () => {
	test('follow a process that changes its place', async () => {
		const top = (...rows) => ['  PID USER      %CPU COMMAND', ...rows];
		const [init, web, idle] = ['    1 root       0.0 init', '   70 www        5.0 web', '   71 ann        0.0 sleep'];
		expect(await marksOf(top(web, init, idle), top('   71 ann        9.0 sleep', web, init))).toEqual([
			'PID USER %CPU COMMAND',
			'71 ann «9.0» sleep',
			'70 www 5.0 web',
			'1 root 0.0 init',
		]);
	});

	test('are on a value, and not on the same digit in its key', async () => {
		expect(await marksOf(['db1:keys=0,p1=0'], ['db1:keys=1,p1=1'])).toEqual(['db1:keys=«1»,p1=«1»']);
	});
});

describe('the reader', () => {
	test('reads a text once, and keeps the cells that did not change', () => {
		const reader = new TextReader();
		const [first, second] = ['4s', '6s'].map(age =>
			textOf(['NAME   STATUS    AGE', ...['a', 'b', 'c', 'd'].map(name => `${name}      Running   ${age}`)]),
		);
		const rows = reader.rowsOf(first);
		expect(reader.rowsOf(second)[1].cells[1]).toBe(rows[1].cells[1]);
		expect(reader.rowsOf(first)).toBe(rows);
	});

	test('gives the same rows with its shortcuts as without', () => {
		const cells = [
			['web', 'db', 'cache', 'api', 'job'],
			['1/1', '1/1', '0/1'],
			['Running', 'Running', 'Pending', 'Error', 'Completed'],
			['0', '0', '5 (3s ago)', '5 (2h ago)'],
			['4s', '50s', '3m2s', '9d', '<pending>'],
		];
		const row = fc.tuple(...cells.map(values => fc.constantFrom(...values)));
		const edit = fc.tuple(fc.nat(7), fc.constantFrom(0, 1, 2, 3, 4, 4, 4, 5), row);
		fc.assert(
			fc.property(fc.array(row, {minLength: 1, maxLength: 6}), fc.array(edit, {maxLength: 12}), (rows, edits) => {
				const [quick, plain] = [new TextReader(), new TextReader(false)];
				const texts = [];
				for (const [at, column, fresh] of edits) {
					const index = at % rows.length;
					rows = column === 5 ? [...rows, fresh] : rows.with(index, rows[index].with(column, fresh[column]));
					const table = [['NAME', 'READY', 'STATUS', 'RESTARTS', 'AGE'], ...rows];
					const lines = table.map(line => line.map(cell => cell.padEnd(14)).join(''));
					texts.push(textOf([...pod(fresh[2], 'True'), `State: ${fresh[2]}`, '', ...lines]));
					for (const text of texts.slice(-2).reverse()) expect(quick.rowsOf(text)).toEqual(plain.rowsOf(text));
				}
			}),
			{seed: 1, numRuns: 40},
		);
	});
});
