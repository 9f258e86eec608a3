import fc from 'fast-check';
import {expect, test} from 'vitest';
import {parseArguments} from '../../source/cli/arguments/parse.js';

const parse = line => parseArguments(line.split(' '));

test.each([
	['-n 0,5 demo', {interval: 500}],
	[
		'demo --interval=5m --timeout 250ms --max-size 2MiB --history 3kB',
		{interval: 300_000, timeout: 250, maxSize: 2 << 20, history: 3000},
	],
	['-DIvvn0.1 -c3 demo', {noDate: true, noInitialValues: true, verbose: 2, interval: 100, changes: 3}],
	['--no-date --color --no-color -n 1 -n 2 demo', {noDate: true, color: false, noColor: true, interval: 2000}],
	['--no-color --color demo', {color: true, noColor: false}],
	['--jq -.a --ignore a --ignore b demo', {jq: '-.a', ignore: ['a', 'b']}],
	['-c 3 demo', {changes: 3, color: false}],
	['-Dc=3 demo', {changes: 3, color: false}],
	['-c demo', {changes: undefined, color: true}],
	['-dcn1 -c 2 ls', {changes: 2, color: true, interval: 1000}],
	['-c -C ls', {color: false, noColor: true}],
	['localhost:8080 -n 1', {interval: 1000}],
	['ls|wc -n 1', {interval: 1000, shell: true}],
	['-dt demo', {differences: false, noTitle: true}],
	['-d=permanent demo', {differences: true}],
	['--differences=permanent demo', {differences: true}],
	['u http://x -H a:b -H c:d:e -X put', {header: [[['a', 'b']], [['c', 'd:e']]], request: 'PUT'}],
])('%s', (line, settings) => {
	expect(parse(line).settings).toMatchObject(settings);
});

test('all that follows the name of the command is its own', () => {
	expect(parse('-D c ls -n 010 --help -- -v')).toMatchObject({
		command: 'cmd',
		operands: ['ls', '-n', '010', '--help', '--', '-v'],
		settings: {help: false, interval: undefined, verbose: 0},
	});
	expect(parse('command -- -x').operands).toEqual(['-x']);
});

test.each([
	['ls -t | head -n 1', true],
	['true && cd /', true],
	['ls | /bin/cat', true],
	['echo ssh | wc', true],
	['ulimit -n', true],
	['A=1 ls -t', true],
	['ls|wc -l', true],
	['awk -F | NR==2 data', false],
	['grep | ./node_modules/.bin/tsc', false],
	['env ssh host cd logs && ls', false],
	['echo a |', false],
])('whether %j goes to a shell: %s', (line, shell) => {
	const words = line.split(' ');
	expect(parseArguments(words)).toMatchObject({command: 'cmd', operands: words, settings: {shell}});
});

test.each(['-x echo a | wc', 'cmd echo a | wc'])('%j has no shell', line => {
	expect(parse(line)).toMatchObject({operands: ['echo', 'a', '|', 'wc'], settings: {shell: false}});
});

test.each(['localhost', 'localhost:8080/a?b', '[::1]:80', 'db.test:9200/_cat'])('http is assumed for %s', address => {
	expect(parse(address)).toMatchObject({command: 'url', operands: [`http://${address}`]});
});

test('values and operands arrive as they were typed', () => {
	const word = fc.string({unit: fc.constantFrom(...'-="\' 01aetrufls.\n'), minLength: 1}).filter(text => text.trim());
	fc.assert(
		fc.property(word, word, (value, operand) => {
			const {settings, operands} = parseArguments([
				'--jq',
				value,
				`--key=${value}`,
				'--plain',
				'cmd',
				'x',
				operand,
				'',
			]);
			expect([settings.jq, settings.key, operands]).toEqual([value, [value], ['x', operand, '']]);
		}),
	);
});

test('the default command is used only if none is named', () => {
	expect(parseArguments(['-n', '1'], 'demo').command).toBe('demo');
	expect(parseArguments(['url', 'x'], 'demo').command).toBe('url');
});

test.each([
	['--intervl 1 demo', 'Did you mean --interval?'],
	['-plain demo', 'Did you mean --plain?'],
	['-f date', 'To print each change below the last, add --plain.'],
	['--follow date', 'To follow a file that grows'],
	['-Z demo', 'unknown option -Z'],
	['demp', 'Did you mean demo?'],
	['no-such-program get', 'there is no such program or file'],
	['-n 1 zq -a', `program or file. If it is an alias: jsonwatch -n 1 "$SHELL" -ic 'zq -a'`],
	['-n 1 diff -y a b', "To watch the program diff: jsonwatch -n 1 'diff -y a b'"],
	['diff a b --format x', /^(?!.*the program)/],
	['localhost.json', 'there is no file'],
	['db.test:443', 'Try: jsonwatch https://db.test:443'],
	['demo -n', '-n needs a value'],
	['-n -1 demo', '--interval takes a time'],
	['-n 32d demo', 'at most 31 days'],
	['-c 1.5 demo', 'a whole number'],
	['--format json demo', 'Did you mean jsonl?'],
	['--plain=yes demo', 'takes no value'],
	['--encoding klingon demo', '--encoding takes'],
	['cmd', 'cmd needs <command>'],
	['cmd -n 1 ls', 'options go before cmd'],
	['diff a', 'diff needs <new>'],
	['url a b', 'too many arguments'],
	['-H a:b cmd ls', '--header is for url'],
	['url x -H secret', /^(?!.*secret).*X-Foo: bar/],
	['url x -H a:b\r\nc:d', 'line break'],
	['url x -H @/no/such/file', 'no such file'],
])('refuses %j', (line, message) => {
	expect(() => parse(line)).toThrow(message);
});
