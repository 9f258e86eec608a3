import {expect, test} from 'vitest';
import {finish} from '../../source/base/slices.js';
import {toUtf8} from '../../source/document/encoding.js';
import {parseJson} from '../../source/document/parse.js';
import {print} from '../../source/document/print.js';

const read = (text, syntax = 'lenient') => print(finish(parseJson(Buffer.from(text), syntax)).document, 0);

test.each([
	['// note\n{"a":1 /* x */,"b":"//"}', '{"a":1,"b":"//"}'],
	['{"a":[1,2,],/*,*/}', '{"a":[1,2]}'],
	['[NaN,Infinity,-Infinity]', '[NaN,Infinity,-Infinity]'],
	['{"a":1}\r\n{"a":2}\r\n', '[{"a":1},{"a":2}]'],
	['{"a":1}{"a":"}"} 3 "x"', '[{"a":1},{"a":"}"},3,"x"]'],
	['\u001E{"a":1}\n', '{"a":1}'],
	['\u001E1\n\u001E2\n', '[1,2]'],
])('auto reads %j', (text, expected) => {
	expect(read(text)).toBe(expected);
});

test('a sequence is a list however many values it has', () => {
	expect(['', '1', '[1]', '1\n2'].map(text => read(text, 'sequence'))).toEqual(['[]', '[1]', '[[1]]', '[1,2]']);
});

test.each([
	['{\n  "é": tru\n}', 'lenient', 'line 2, column 8: expected a value, near `"é": tru`'],
	['{"a":1}\n{"a":}\n', 'lenient', 'line 2, column 6'],
	['{"a":[1,', 'lenient', 'the input ends early'],
	['[,]', 'lenient', 'line 1, column 2'],
	['1,2 3', 'lenient', 'line 1, column 2'],
	['{},{}', 'lenient', 'line 1, column 3'],
	['{} /* x', 'lenient', 'a comment is never closed'],
	['404 Not Found', 'lenient', '--input text'],
	['name: web\n', 'lenient', '--input yaml'],
	['{"a":1,}', 'strict', '--input auto'],
	['{}\n{}', 'strict', '--input jsonl'],
	['<!DOCTYPE html><title>Sign in</title>', 'lenient', 'got HTML ("Sign in"), not JSON'],
	['```json\n{}\n```', 'lenient', 'code fence'],
	['{\0}\0', 'lenient', '--encoding utf-16le'],
])('says what is wrong with %j', (text, syntax, message) => {
	expect(() => read(text, syntax)).toThrow(message);
});

const text = '{"a":"é€😀"}';
const utf16 = Buffer.from(`\uFEFF${text}`, 'utf16le');
const utf32 = Buffer.from(Uint32Array.from([...`\uFEFF${text}`], character => character.codePointAt(0)).buffer);

test.each([
	['UTF-8', Buffer.from(`\uFEFF${text}`)],
	['UTF-16LE', utf16],
	['UTF-16BE', Buffer.from(utf16).swap16()],
	['UTF-32LE', utf32],
	['UTF-32BE', Buffer.from(utf32).swap32()],
])('a %s mark wins over any label', (_, bytes) => {
	expect(toUtf8(bytes, 'latin1').toString()).toBe(text);
});

test('a label names the encoding, and bad bytes are never guessed at', () => {
	expect(toUtf8(Buffer.from([0x80, 0x93, 0xe9]), 'windows-1252').toString()).toBe('€“é');
	expect(toUtf8(Buffer.from([0x93, 0xfa]), 'shift_jis').toString()).toBe('日');
	expect(() => toUtf8(Buffer.from([0x22, 0xc3, 0xa9, 0xe9, 0x22]))).toThrow(/offset 3 .*--encoding/);
	expect(() => toUtf8(utf16.subarray(0, -1))).toThrow('not valid utf-16le');
});
