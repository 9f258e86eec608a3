// The filters that turn any bytes into text: hashes, a hex dump, base64 and ascii85.
import {createHash} from 'node:crypto';
import type {Filter} from '../filter.js';

export function hexdump(bytes: Buffer, {dialect}: Filter): string {
	const rows = Array.from({length: Math.ceil(bytes.length / 16)}, (_, row) => bytes.subarray(row * 16, row * 16 + 16));
	const format = (row: Buffer) => {
		const hex = row.toString('hex').replaceAll(/..(?!$)/g, '$& ');
		return `${dialect === 'webchanges' ? hex.padEnd(47) : hex}  ${row.toString('latin1').replaceAll(/[^ -~]/g, '.')}`;
	};

	return rows.map(format).join('\n');
}

export function sha1sum(bytes: Buffer): string {
	return createHash('sha1').update(bytes).digest('hex');
}

export function sha256sum(bytes: Buffer): string {
	return createHash('sha256').update(bytes).digest('hex');
}

export function base64(bytes: Buffer): string {
	return bytes.toString('base64');
}

/** Five characters for four bytes, or `z` for four zeros, with no `<~ ~>` around them and no line breaks. */
export function ascii85(bytes: Buffer): string {
	const padding = (4 - (bytes.length % 4)) % 4;
	const padded = Buffer.concat([bytes, Buffer.alloc(padding)]);
	const encoded = Buffer.alloc((padded.length / 4) * 5);
	let length = 0;
	for (let at = 0; at < padded.length; at += 4) {
		let group = padded.readUInt32BE(at);
		if (group === 0 && at + 4 <= bytes.length) {
			length += encoded.write('z', length);
			continue;
		}

		for (let digit = 4; digit >= 0; digit--, group = Math.floor(group / 85))
			encoded[length + digit] = 33 + (group % 85);
		length += 5;
	}

	return encoded.toString('latin1', 0, length - padding);
}
