import fc from 'fast-check';
import {expect, test} from 'vitest';
import {Failure} from '../../source/base/failure.js';
import {dialectOfFile} from '../../source/jobs/dialect.js';
import {readJobs} from '../../source/jobs/file/load.js';
import {splitWords} from '../../source/jobs/file/words.js';
import {parseYaml} from '../../source/jobs/file/yaml-file.js';
import {compilePython} from '../../source/jobs/filters/text/python-regex.js';
import {damaged, randomFrom} from '../helpers/values.js';

function parse(text, defaults = {}) {
	const entries = readJobs(parseYaml(text, '/etc/jobs.yaml', 'a job'), defaults);
	const all = key => entries.flatMap(entry => entry[key] ?? []);
	return {jobs: all('job'), problems: all('problem'), warnings: all('warnings'), deferredChecks: all('deferredChecks')};
}

test('any long option is a key, after those of the command line', () => {
	const text =
		'file: a.json\ninterval: 5m\nignore: [n, "*_at"]\nignore-order: yes\nlabels: no\ntolerance: 0.10\non_file: src';
	const [{settings, source}] = parse(text, {interval: ['1'], ignore: ['age'], labels: [''], noDate: ['']}).jobs;
	expect(settings).toMatchObject({
		interval: 300_000,
		ignore: ['age', 'n', '*_at'],
		ignoreOrder: true,
		labels: false,
		noDate: true,
		tolerance: '0.10',
		onFile: ['/etc/src'],
	});
	expect(source.path).toBe('/etc/a.json');
});

test('aliases and merges work, and empty or disabled jobs are passed over', () => {
	const {jobs, problems} = parse(
		'---\n<<: {name: a, timeout: 1}\ntimeout: 2\nuser_agent: &u x\nurl: http://h\nheaders: {B: *u}\n---\nnavigate: x\nenabled: off\n---\n',
	);
	expect(problems).toEqual([]);
	expect(jobs).toMatchObject([{name: 'a', settings: {timeout: 2000, header: [[['B', 'x']]]}}]);
});

test('a JSON body and cookies are sent as they were written', () => {
	const data = '{y: n, id: 12345678901234567890, on: [yes, 1.10, 0x10, "1", ~, 2026-01-01]}';
	const text = `url: http://h\ndata_as_json: true\ndata: ${data}\nheaders: {cookie: a=1}\ncookies: {b: 2}`;
	const [{settings}] = parse(text).jobs;
	expect(String(settings.data)).toBe('{"y":"n","id":12345678901234567890,"on":[true,1.10,16,"1",null,"2026-01-01"]}');
	expect(settings.header[0]).toEqual([['Cookie', 'a=1; b=2']]);
});

test('filters come in list and in old string form', () => {
	const filtersOf = text => parse(`url: http://h\n${text}`).deferredChecks.map(({id}) => JSON.parse(id));
	expect(filtersOf('filter: css:a:hover,html2text')).toEqual(
		filtersOf('filter:\n- css: {selector: "a:hover"}\n- html2text'),
	);
	expect(filtersOf('filters:\n- format-json: 2')).toEqual([
		{name: 'format-json', dialect: 'webchanges', options: {indentation: 2}},
	]);
});

test.each([
	['url: http://h\n---\nurl: http://i\nintervall: 2', 'line 4: unknown key "intervall". Did you mean interval?'],
	['url: http://h\ninterval: soon', 'line 2: interval takes a time'],
	['url: http://h\ninterval: [1, 2]', 'line 2: interval takes one value'],
	['url: http://h\nssl_no_verify: maybe', 'line 2: ssl_no_verify takes true or false'],
	['url: http://h\n---\nurl: http://h', 'line 3: a duplicate of the job at /etc/jobs.yaml, line 1'],
	['url: http://h\ncommand: ls', 'line 2: a job has one of'],
	['name: x', 'line 1: a job needs a url'],
	['- url: http://h', 'jobs are not a list'],
	['url: [', 'line 1: not YAML'],
	['url: http://h/${NO_SUCH_VARIABLE}', 'NO_SUCH_VARIABLE, which is not set'],
	['url: http://h\nfilter:\n- strip\n- html2txt', 'line 4: unknown filter "html2txt". Did you mean html2text?'],
	['url: http://h\nfilter:\n- css:\n    selektor: a', 'line 4: css has no option "selektor". Did you mean selector?'],
	['url: http://h\nfilter:\n- css:\n  selector: a', 'Indent its options'],
	['url: http://h\nfilter: grep', 'grep needs re'],
	['url: http://h\nnotify: slack://secret', /^(?!.*secret).*line 2: notify takes Slack as/],
	['url: http://h\nignore_http_error_codes: 4x', 'takes statuses'],
	['navigate: http://h\nwait_until: soon', /line 2: wait_until takes .*networkidle/],
	['navigate: http://h\nwait_untill: load', /line 2: unknown key "wait_untill".*wait_until/],
	['navigate: h', 'navigate takes an address'],
	['navigate: http://h\nurl: http://h', 'a job has one of'],
	['navigate: http://h\nblock_elements: [picture]', 'line 2: block_elements takes'],
	['navigate: http://h\nwait_for_selector: {state: hidden}', 'wait_for_selector needs selector'],
	['navigate: http://h\ninitialization_js: go()', 'needs initialization_url'],
	['navigate: http://h\nswitches: [lang]', 'switches takes switches'],
	['url: http://h\nuse_browser: true\npaginate: true', 'line 3: paginate does not work in a browser job'],
	['url: http://h\nwait_for: p', 'line 2: wait_for is for browser jobs'],
	['command: ls\nkind: browser', 'a browser job needs a url'],
	['url: http://h\nfilter: &f [strip]\n---\nurl: http://i\nfilter: *f', 'line 5: there is no &f'],
	['*job', 'line 1: a job takes keys'],
	['url: http://h\ndata_as_json: true\ndata: &d [*d]', 'line 3: data is too large, or holds itself'],
])('refuses %j', (text, message) => {
	expect(parse(text).problems.join()).toMatch(message);
});

test('execute splits its words as a shell would', () => {
	expect(splitWords(String.raw`a 'b c'"d\"$e" f\ g ''`)).toEqual(['a', 'b cd"$e', 'f g', '']);
	expect(() => splitWords('a "b')).toThrow('never closed');
});

test('a damaged jobs file gives jobs, or complaints with a line', () => {
	const text =
		'url: http://h\nheaders: &h {A: b}\ndata: *h\nfilter:\n- css: {selector: a, skip: 1}\n- re.sub: x\n---\ncommand: ls\nfilters: grep:a,sort\nmax_tries: 2\n';
	fc.assert(
		fc.property(fc.nat(), seed => {
			for (const problem of parse(damaged(text, randomFrom(seed), '{}[]:,-&*!\n "#<~1')).problems) {
				expect(problem).toMatch(
					/^\/etc\/jobs\.yaml, line \d+: (?!.*(is not a function|of undefined|of null|is not iterable))/,
				);
			}
		}),
	);
});

test('any text is a regular expression or a Failure', () => {
	fc.assert(
		fc.property(fc.string({unit: fc.constantFrom(...'()[]{}?*+|\\^$.-,<>=!:#PiabwWd1 é')}), pattern => {
			try {
				expect(compilePython(pattern).regex).toBeInstanceOf(RegExp);
			} catch (error) {
				expect(error).toBeInstanceOf(Failure);
				expect(error.message).not.toMatch(/undefined|null|iterable/);
			}
		}),
	);
});

test.each([
	['a repeated key', 'file: a\nname: one\nname: two', 'two'],
	['a quoted string that goes on with no indentation', 'name: "one\ntwo\n\nthree"\nfile: a', 'one two\nthree'],
	['the same in single quotes, further in', "filter:\n  - grep: 'a\n  b'\nname: 'it''s\n x'\nfile: a", "it's x"],
	['a bracketed list that does', 'tags: [a,\nb,\n]\nname: n\nfile: a', 'n'],
])('%s is read as PyYAML reads it', (_, text, name) => {
	expect(parse(`${text}\n---\nfile: b`)).toMatchObject({problems: [], jobs: [{name}, {name: 'b'}]});
});

test.each([
	['```yaml\nfile: a\n```\n', [/line 1: .* code fence/]],
	['~~~\nfile: a\n~~~', [/line 1: .* code fence/]],
	['  ```\n  file: a\n  ```', [/line 1: .* code fence/]],
	[
		'```yml\nfile: a\n---\nfile: b\n---\nfile: c\nfilter:\n- strip\n```\n',
		[/line 1: .* code fence/, /line 9: .* code fence/],
	],
	['file:\u00A0a', [/line 1: .* no-break space/]],
	['name: a\nfile:\u00A0a\ninterval: 1', [/line 2: .* no-break space/]],
	['file: a\n---\nfile: b\nfilter:\n\u00A0\u00A0- strip', [/line 5: .* no-break space/]],
	['file: a\nfilter:\n-\u00A0strip', [/line 3: .* no-break space/]],
	['file: a\nfilter:\n  - grep:\u202Fx', [/line 3: .* no-break space/]],
	['file: a\n\u00A0\nname: b', [/line 2: .* no-break space/]],
	['file: a\nfilter: [strip,\u00A0sort]', [/line 2: unknown filter.* no-break space/]],
	['jobs:\n  - file: a\n  - file: b', [/line 1: jobs do not go under "jobs:"/]],
	['# Mine\njobs:\n  first: {file: a}', [/line 2: jobs do not go under "jobs:"/]],
])('the message for %j names the cause', (text, messages) => {
	expect(parse(text).problems).toEqual(messages.map(message => expect.stringMatching(message)));
});

test('a fence or a no-break space in a value is allowed, and is not blamed for another mistake', () => {
	const text = 'file: a\nname: 5\u00A0kg\nnote: |\n  ```\n  \u00A0x\n  ```\n';
	expect(parse(text)).toMatchObject({problems: [], jobs: [{name: '5\u00A0kg'}]});
	expect(parse(`${text}colour: red`).problems).toEqual([expect.stringMatching(/line 7: unknown key[^(]*$/)]);
});

test('a quote that is never closed costs only its own job', () => {
	expect(parse('file: a\nname: "one\n---\nfile: b\nname: "two"')).toMatchObject({
		problems: [expect.stringContaining('not YAML')],
		jobs: [{name: 'two'}],
	});
});

test.each([
	['file: a', undefined, 'urlwatch'],
	['file: a\nnote: x', undefined, 'webchanges'],
	['file: a\nfilter: [keep_lines_containing: x]', undefined, 'webchanges'],
	['file: a\nnote: x\ntags: [y]', undefined, 'urlwatch'],
	['file: a', 'webchanges', 'webchanges'],
])('the dialect of %j with a configuration of %s is %s', (text, ofConfig, dialect) => {
	expect(dialectOfFile(parseYaml(`file: b\nfilter: [strip]\n---\n${text}`, 'jobs.yaml', 'a job'), ofConfig)).toBe(
		dialect,
	);
});

test('a repeated location is read, with a warning that a job may be missing', () => {
	expect(parse('url: http://h\nurl: http://i')).toMatchObject({
		jobs: [{name: 'http://i'}],
		warnings: [expect.stringContaining('line 2: only the last url of a job counts')],
	});
});
