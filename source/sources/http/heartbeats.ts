// Recognises the messages that a stream sends only to keep its connection open.

const heartbeatName = /^((server|stream|sse)[._:-])?(ping|pong|keep[-_ ]?alive|heart[-_ ]?beat)$/i;
const typeKey = /^(type|event|kind|method|op)$/i;
/** A message with any other member, such as `{"type": "ping", "host": "db", "ms": 12}`, is data. */
const bookkeepingKey = /^(id|seq|sequence|t|ts|time|timestamp|date|topic|jsonrpc)$/i;
const maxHeartbeatSize = 512;

/** `name` is the `event:` field of a server-sent event. */
export function isHeartbeat(data: Buffer, name = ''): boolean {
	if (heartbeatName.test(name.trim())) return true;
	if (data.length > maxHeartbeatSize) return false;
	const text = data.toString().trim();
	if (text === '' || heartbeatName.test(text.replaceAll(/^(:\s*|")|"$/g, ''))) return true;
	if (!text.startsWith('{') || !/ping|pong|alive|beat/i.test(text)) return false;
	try {
		const members = Object.entries(JSON.parse(text) as object).filter(([key]) => !bookkeepingKey.test(key));
		const namesHeartbeat = ([key, value]: [string, unknown]) =>
			typeKey.test(key) && typeof value === 'string' && heartbeatName.test(value);
		return members.length > 0 && members.every(namesHeartbeat);
	} catch {
		return false;
	}
}
