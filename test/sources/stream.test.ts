import fc from 'fast-check';
import {expect, test} from 'vitest';
import {finish} from '../../source/base/slices.js';
import {parseJson} from '../../source/document/parse.js';
import {print} from '../../source/document/print.js';
import {yamlToJson} from '../../source/formats/yaml.js';
import {readSettings} from '../../source/options/settings.js';
import {streamSource} from '../../source/sources/stream.js';
import {damaged, randomFrom, smallJson} from '../helpers/values.js';

/** The pieces of a stream that is cut at these offsets. */
async function piecesOf(bytes, cuts, input = 'auto') {
	async function* chunks() {
		const offsets = [0, ...cuts.map(cut => cut % (bytes.length + 1)).sort((a, b) => a - b), bytes.length];
		for (let index = 1; index < offsets.length; index++) yield bytes.subarray(offsets[index - 1], offsets[index]);
	}

	const source = streamSource(chunks(), readSettings({input: [input]}));
	const {signal} = new AbortController();
	const pieces = [];
	while (await source.ready(signal)) pieces.push((await source.read()).bytes.toString());
	return pieces;
}

const readAlone = text => print(finish(parseJson(Buffer.from(text), 'lenient')).document, 0);

const cuts = fc.array(fc.nat(), {maxLength: 60});
const comments = [' // 5" disk }\n', '/* ] " \n { */', '/**/', '/***/'];

/** A value as people write it: with comments and trailing commas. */
function loosely(value, random) {
	const gap = () => ['', '', ' ', '\n', '\r\n\t', ...comments][random(9)];
	if (value === null || typeof value !== 'object') return value === 2 ? 'NaN' : JSON.stringify(value);
	const isList = Array.isArray(value);
	const members = Object.entries(value).map(
		([key, member]) => `${isList ? '' : `${gap()}${JSON.stringify(key)}:`}${gap()}${loosely(member, random)}`,
	);
	const body = members.join(',') + (members.length > 0 && random(2) ? ',' : '') + gap();
	return isList ? `[${body}]` : `{${body}}`;
}

const encodings = [
	text => Buffer.from(text),
	text => Buffer.from(`\uFEFF${text}`),
	text => Buffer.from(`\uFEFF${text}`, 'utf16le'),
];

test('a stream, cut anywhere, gives the versions that its values give one by one', async () => {
	await fc.assert(
		fc.asyncProperty(fc.array(smallJson, {maxLength: 6}), fc.nat(), cuts, async (values, seed, offsets) => {
			const random = randomFrom(seed);
			const texts = values.map(value => loosely(value, random));
			const stream = texts.map(text => text + [' ', '\n', '\r\n', '\n\u001E', ...comments][random(8)]).join('');
			const pieces = await piecesOf(encodings[random(3)](stream), offsets);
			expect(pieces.map(readAlone)).toEqual(texts.map(readAlone));
		}),
	);
});

test('a damaged stream gives the same pieces wherever it is cut', async () => {
	await fc.assert(
		fc.asyncProperty(fc.array(smallJson, {maxLength: 6}), fc.nat(), cuts, async (values, seed, offsets) => {
			const random = randomFrom(seed);
			const lines = values.map(value => `${damaged(loosely(value, random), random)}${random(4) ? '' : ' started'}`);
			const bytes = Buffer.from(lines.join('\n'));
			expect(await piecesOf(bytes, offsets)).toEqual(await piecesOf(bytes, []));
		}),
	);
});

test('a YAML stream, cut anywhere, gives the documents that a file of it holds', async () => {
	const document = fc.constantFrom(
		'---\na: 1\n',
		'--- # note\na: 2\n',
		'--- {a: 3}\n',
		'--- |\n  text\n  --- not a marker\n',
		'---\r\n# only a comment\r\n',
		'--- !Tag\nb: 1\n... # end\n',
		'---\n---x: 1\n...\n%YAML 1.1\n---\nc: yes\n...\n',
	);
	const read = text => yamlToJson(Buffer.from(text));
	await fc.assert(
		fc.asyncProperty(fc.array(document, {maxLength: 5}), cuts, async (documents, offsets) => {
			const pieces = await piecesOf(Buffer.from(documents.join('')), offsets, 'yaml');
			expect(pieces.map(piece => read(piece).trim())).toEqual(read(documents.join('')).split('\n').slice(0, -1));
		}),
	);
});
