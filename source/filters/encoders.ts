import {createHash} from 'node:crypto';

export function sha256sum(bytes: Buffer): string {
	return createHash('sha256').update(bytes).digest('hex');
}

export function base64(bytes: Buffer): string {
	return bytes.toString('base64');
}

/** Five characters for four bytes, or `z` for four zeros, with no frame and no line breaks. */
export function ascii85(bytes: Buffer): string {
	const padding = -bytes.length & 3;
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
