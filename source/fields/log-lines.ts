// A line of a JSON log: a message with a level or a time. It is an event, and no version of any other line.
import {absent, type Document, type Node} from '../document/document.js';
import type {Signal} from './states.js';
import {logWords} from './vocabulary.js';

/** The keys of the parts that it has. */
export type LogKeys = {time?: string; level?: string; message: string};

const maxMembers = 64;

export function logKeysOf(document: Document, record: Node): LogKeys | undefined {
	if (document.kind(record) !== 'object') return undefined;
	const members = document.children(record).slice(0, maxMembers);
	const keys = members.filter(node => !document.isContainer(node)).map(node => document.key(node));
	const [time, level, message] = [logWords.time, logWords.level, logWords.message].map(words =>
		keys.find(key => words.test(key)),
	);
	// `{"status": "ok", "message": "…", "time": …}` is more likely the state of one thing.
	const isEvent = level !== undefined || (time !== undefined && !keys.some(key => logWords.ofState.test(key)));
	return message !== undefined && isEvent ? {time, level, message} : undefined;
}

/** pino and bunyan number their levels. */
const troubleLevels: Record<string, Signal | undefined> = {
	40: {level: 'warning', state: 'warn'},
	50: {level: 'failing', state: 'error'},
	60: {level: 'failing', state: 'fatal'},
};

export function signalOfLevelNumber(document: Document, record: Node): Signal | undefined {
	const level = document.member(record, 'level');
	const signal =
		level !== absent && document.kind(level) === 'number' ? troubleLevels[document.source(level)] : undefined;
	// A tank has a level too.
	const keys = signal && logKeysOf(document, record);
	return keys?.message === 'msg' && keys.time !== undefined ? signal : undefined;
}
