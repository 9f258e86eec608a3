// `run --list` and `run --test`, which record nothing and send nothing.
import {escapeLine} from '../../base/terminal/escape.js';
import {toUtf8} from '../../document/encoding.js';
import {say, write} from '../../io/write.js';
import {wantsColor} from '../../options/settings.js';
import {formatDocument, formatLine} from '../../print/text.js';
import {Watcher} from '../../watch/watcher.js';
import type {JobEntry} from '../file/load.js';
import type {Job} from '../job.js';
import {Pool} from './pool.js';
import {withRetries} from './retries.js';

export async function listJobs(entries: readonly JobEntry[], jobs: readonly Job[], signal: AbortSignal): Promise<void> {
	const width = String(entries.at(-1)?.number).length;
	const lines = entries.map(({number, name, address, tags, isEnabled, problem}) => {
		const parts = [
			`${String(number).padStart(width)}: ${name}`,
			address !== name && address,
			tags.length > 0 && `[${tags.join(', ')}]`,
			!isEnabled && '(disabled)',
			problem !== undefined && '(cannot run)',
		];
		return `${escapeLine(parts.filter(Boolean).join('  ').replaceAll('\n', ' '))}\n`;
	});
	await write(process.stdout, lines, signal);
	if (!jobs.some(job => job.needsDialect)) return;
	// On stderr, since programs read the list.
	for (const dialect of new Set(jobs.map(({settings}) => settings.dialect))) {
		const numbers = jobs.filter(({settings}) => settings.dialect === dialect).map(({label}) => label.number);
		const which =
			numbers.length > 1 && numbers.length === entries.length
				? 'all jobs'
				: `job${numbers.length > 1 ? 's' : ''} ${numbers.join(', ')}`;
		await say(`the dialect of ${which} is ${dialect}.`, signal);
	}
}

/** Prints what each job's filters make of its source now. Returns the exit status. */
export async function testJobs(jobs: readonly Job[], signal: AbortSignal): Promise<number> {
	const pool = new Pool();
	const runs = jobs.map(job => pool.run(job, signal, () => pollOnce(job, signal)));
	// A signal rejects them all. Without a handler, those that are not yet awaited would be unhandled rejections.
	for (const run of runs) run.catch(() => undefined);
	let status = 0;
	for (const [index, {name}] of jobs.entries()) {
		const {lines, messages, hasFailed} = await runs[index];
		const heading = jobs.length > 1 ? [`${index > 0 ? '\n' : ''}==> ${escapeLine(name)} <==\n`] : [];
		await write(process.stdout, [...heading, ...lines], signal);
		for (const message of messages) await say(`${name}: ${message}`, signal);
		if (hasFailed) status = 2;
	}

	return status;
}

async function pollOnce(job: Job, signal: AbortSignal) {
	const {source, settings} = job;
	const watcher = new Watcher(withRetries(job), {...settings, once: true, until: undefined, failIf: undefined});
	const result = {lines: [] as string[], messages: [] as string[], hasFailed: false};
	const color = wantsColor(settings);
	let filtered: Buffer;
	watcher.subscribe(event => {
		if (event.type === 'input') filtered = event.bytes;
		if (event.type === 'notice' || event.type === 'error') result.messages.push(event.message);
		result.hasFailed ||= event.type === 'error';
		if (event.type !== 'initial') return;
		// The filters' own text is shown, though it may be read as JSON afterwards.
		const showsFilterOutput = source.isDecoded && !settings.jq && !settings.input && !event.version.shape.isText;
		const lines = showsFilterOutput && toUtf8(filtered).toString().replace(/\n$/, '').split(/\r?\n/);
		result.lines = lines ? lines.map(line => formatLine(line, color)) : [...formatDocument(event.version, color)];
	});
	await watcher.run(signal);
	return result;
}
