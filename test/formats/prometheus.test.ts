import {expect, test} from 'vitest';
import {convertPrometheus} from '../../source/formats/prometheus.js';
import {convertOne} from './polls.js';

const convert = text => convertOne(convertPrometheus, text);

test.each([
	['# HELP up Is it up.\n# TYPE up gauge\nup 1\n', 'up', '1'],
	['a{code="200",} 18446744073709551615 1700000000000', 'a{code="200",}', '18446744073709551615'],
	[String.raw`a{p="C:\\x \"} 1 # \n"} 1.5e+09`, String.raw`a{p="C:\\x \"} 1 # \n"}`, '1.5e+09'],
	['a_bucket{le="+Inf"} 17 1520879607.789 # {trace_id="a b"} 0.67 1.5\n# EOF\n', 'a_bucket{le="+Inf"}', '17'],
	['{"http.requests", "a.b"="c"} +.50', '{"http.requests", "a.b"="c"}', '0.50'],
	['  job:a { b = "c" }\t+Inf ', 'job:a { b = "c" }', 'Infinity'],
	['a{} -Inf', 'a{}', '-Infinity'],
	['__proto__ NaN', '__proto__', 'NaN'],
])('%j', (text, series, value) => {
	expect(convert(text)).toBe(`{${JSON.stringify(series)}:${value}}`);
});

test('a repeated series loses no value', () => {
	expect(convert('b 1\na 2\nb 3\n')).toBe('{"b":1,"a":2,"b #2":3}');
});

test.each([
	['a 1\n b{c="d",e="cut', 'line 2, column 10: expected a label'],
	['a 1\nb', 'line 2, column 2: expected a number'],
	['a 1,5', 'line 1, column 3: expected a number, near `a 1,5`'],
	['a 1 x', 'column 5: expected a timestamp'],
	['404 page not found', 'column 1: expected a metric name'],
	['# EOF\na 1', 'line 2, column 1: a sample comes after'],
])('%j fails', (text, message) => {
	expect(() => convert(text)).toThrow(message);
});
