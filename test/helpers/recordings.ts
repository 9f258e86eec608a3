import {Archive} from '../../source/history/recording/archive.js';
import {RecordingFile} from '../../source/history/recording/file.js';
import {Recording} from '../../source/history/recording/recording.js';
import {scratch} from './files.js';
import {eventsOf, run} from './program.js';

/** Runs `--once --record` on each value in turn. */
export function recorder(...args) {
	const folder = scratch();
	const record = (value, {flags = [], ...options} = {}) => {
		folder.write('data', value);
		return run(['-D', '--once', '--record', 'rec', ...args, ...flags, 'file', 'data'], {cwd: folder.cwd, ...options});
	};

	return {
		...folder,
		record,
		/** Records `counter(from)` to `counter(to)` in one run. */
		count: (from, to, ...flags) =>
			run(['-DI', '--record', 'rec', ...args, ...flags, 'file', '-'], {
				...folder,
				input: counters(from, to).join('\n'),
			}),
		replay: (...flags) => run(['replay', 'rec', ...flags], folder),
		entries: (name = 'rec') => eventsOf(folder.read(name)).slice(1),
	};
}

export const range = (from, to) => Array.from({length: to - from + 1}, (_, index) => from + index);

/** Long enough for each delta to copy from the version before. */
export const counter = n => JSON.stringify({service: 'the checkout service of the eastern region', n});
export const counters = (from, to) => range(from, to).map(n => counter(n));

export async function versionsIn(path) {
	const file = await RecordingFile.open(path, 'read');
	try {
		const archive = await Archive.read(new Recording(file));
		const texts = [];
		for (const number of archive.last > 0 ? range(archive.first, archive.last) : [])
			texts.push((await archive.versionAt(number)).document.bytes.toString());
		return texts;
	} finally {
		await file.close();
	}
}

export async function appendTo(path, entries) {
	const file = await RecordingFile.open(path, 'append');
	file.append(entries);
	await file.close();
}
