import {createHash} from 'node:crypto';

const md5 = (...parts) => createHash('md5').update(Buffer.concat(parts)).digest();

function rc4(key, data) {
	const box = Array.from({length: 256}, (_, index) => index);
	const swap = (a, b) => ([box[a], box[b]] = [box[b], box[a]]);
	for (let i = 0, j = 0; i < 256; i++) swap(i, (j = (j + box[i] + key[i % key.length]) & 255));
	let j = 0;
	return Buffer.from(data).map((byte, at) => {
		const i = (at + 1) & 255;
		swap(i, (j = (j + box[i]) & 255));
		return byte ^ box[(box[i] + box[j]) & 255];
	});
}

/** The first kind of PDF encryption: RC4 with a key of 40 bits. */
function encryption(password) {
	const padding = Buffer.from('28bf4e5e4e758a4164004e56fffa01082e2e00b6d0683e802f0ca9fe6453697a', 'hex');
	const padded = Buffer.concat([Buffer.from(password), padding], 32);
	const owner = rc4(md5(padded).subarray(0, 5), padded);
	const key = md5(padded, owner, Buffer.alloc(4, 255), Buffer.from('id')).subarray(0, 5);
	const hashes = `/O<${owner.toString('hex')}>/U<${rc4(key, padding).toString('hex')}>`;
	return {
		trailer: `/ID[(id)(id)]/Encrypt<</Filter/Standard/V 1/R 2/P -1${hashes}>>`,
		encrypt: (text, number) =>
			rc4(md5(key, Buffer.from([number, 0, 0, 0, 0])).subarray(0, 10), text).toString('latin1'),
	};
}

/** A PDF whose pages are lists of `[x, y, text]`, in type of 10 points. */
export function makePdf(pages, {password, matrix = '1 0 0 1 0 0'} = {}) {
	const {trailer = '', encrypt = text => text} = password ? encryption(password) : {};
	const objects = [
		'<</Type/Catalog/Pages 2 0 R>>',
		`<</Type/Pages/Count ${pages.length}/Kids[${pages.map((_, index) => `${4 + index * 2} 0 R`).join(' ')}]>>`,
		'<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>',
	];
	for (const pieces of pages) {
		const number = objects.length + 2;
		const stream = `${matrix} cm\n${pieces.map(([x, y, text]) => `BT /F 10 Tf ${x} ${y} Td (${text}) Tj ET`).join('\n')}`;
		objects.push(
			`<</Type/Page/Parent 2 0 R/MediaBox[0 0 800 800]/Resources<</Font<</F 3 0 R>>>>/Contents ${number} 0 R>>`,
			`<</Length ${stream.length}>>\nstream\n${encrypt(stream, number)}\nendstream`,
		);
	}

	let body = '%PDF-1.4\n%\u00E2\u00E3\n';
	let table = `xref\n0 ${objects.length + 1}\n0000000000 65535 f \n`;
	for (const [index, object] of objects.entries()) {
		table += `${String(body.length).padStart(10, '0')} 00000 n \n`;
		body += `${index + 1} 0 obj\n${object}\nendobj\n`;
	}

	const end = `trailer\n<</Size ${objects.length + 1}/Root 1 0 R${trailer}>>\nstartxref\n${body.length}\n%%EOF\n`;
	return Buffer.from(body + table + end, 'latin1');
}

/** Each letter's bars as `[left, top, width, height]`. */
const letters = {
	H: [
		[0, 0, 5, 36],
		[21, 0, 5, 36],
		[0, 15, 26, 5],
	],
	E: [
		[0, 0, 5, 36],
		[0, 0, 25, 5],
		[0, 15, 23, 5],
		[0, 31, 26, 5],
	],
	F: [
		[0, 0, 5, 36],
		[0, 0, 25, 5],
		[0, 15, 22, 5],
	],
	L: [
		[0, 0, 5, 36],
		[0, 31, 24, 5],
	],
	T: [
		[0, 0, 27, 5],
		[11, 0, 5, 36],
	],
	' ': [],
};

/** A grey image, in the PGM format, of a text made of these letters. */
export function makeImage(text) {
	const [width, height] = [text.length * 33 + 60, 96];
	const pixels = Buffer.alloc(width * height, 255);
	for (const [index, letter] of [...text].entries()) {
		for (const [left, top, across, down] of letters[letter]) {
			const corner = (30 + top) * width + 30 + index * 33 + left;
			for (let row = 0; row < down; row++) pixels.fill(0, corner + row * width, corner + row * width + across);
		}
	}

	return Buffer.concat([Buffer.from(`P5\n${width} ${height}\n255\n`), pixels]);
}
