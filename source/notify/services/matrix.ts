import {fitMessage} from '../message.js';
import {byteLengthOf, selfHostedOrigin, withoutMentions, type Service} from '../service.js';

// The limit of 65,536 bytes is for the whole event, to which the server adds.
const maxLength = 60_000;

export const matrix: Service = {
	name: 'Matrix',
	form: "matrix[s]://TOKEN@HOST/!ROOM, with an access token and the room's id",
	hasSecureForm: true,
	limits: {maxLength},
	read(address) {
		const {user, password} = address;
		// With both a user and a password, Apprise logs in. That password must not be sent as a token.
		const token = address.option('token') ?? (user && password ? '' : user || password);
		const rooms = address.recipients(/^!./, 0, 'to');
		if (!address.host || !token || rooms.length === 0) return undefined;
		address.choice('mode', ['off']);
		// Bots do not answer a notice, so that two of them cannot start a loop.
		const type = address.choice('msgtype', ['notice', 'text']) ?? 'notice';
		return {
			server: selfHostedOrigin(address),
			recipients: rooms,
			secrets: [token],
			build: (message, room, id) => ({
				path: `/_matrix/client/v3/rooms/${encodeURIComponent(room)}/send/m.room.message/${id}`,
				method: 'PUT',
				headers: {authorization: `Bearer ${token}`},
				body: {
					msgtype: `m.${type}`,
					body: fitMessage(
						message,
						maxLength,
						body => withoutMentions(`${message.title}\n${body}`),
						text => byteLengthOf(JSON.stringify(text)),
					),
					'm.mentions': {},
				},
			}),
			explain({status, json}) {
				const isAddress = status === 400 && (json.errcode === 'M_INVALID_PARAM' || /room/i.test(String(json.error)));
				return {kind: isAddress ? 'address' : undefined, detail: json.error ?? json.errcode};
			},
		};
	},
};
