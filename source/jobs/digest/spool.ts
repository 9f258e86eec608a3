// Keeps a digest's sections on disk, one file each, until every reporter has accepted them.
import {constants} from 'node:fs';
import {mkdir, open, readdir, readFile, rename, rm} from 'node:fs/promises';
import {join} from 'node:path';
import {codeOf, Failure, reasonOf} from '../../base/failure.js';
import {tryLock} from '../../history/recording/lock.js';
import {shortHash} from '../../notify/ids.js';
import {causeOf} from '../../watch/events.js';
import type {Section} from './section.js';

/** `deliveredTo` has the ids of the recipients that have accepted it. */
export type Spooled = {file: string; section: Section; deliveredTo: string[]};

const format = 1;

export class Spool {
	constructor(readonly folder: string) {}

	/**
	 * The file's name is a hash, so a change that is added twice is stored once. So is an error that repeats while
	 * delivery is down.
	 */
	async add(section: Section): Promise<void> {
		const {kind, number, name, address, time, lines, diff} = section;
		let content: unknown = [time, lines, diff];
		if (kind === 'error') content = causeOf(lines.join());
		if (kind === 'unchanged') content = '';
		// The name and the address are masked, so two jobs can have the same ones. Their numbers differ.
		await mkdir(this.folder, {recursive: true, mode: 0o700});
		await this.#write({file: `${shortHash([kind, number, name, address, content])}.json`, section, deliveredTo: []});
	}

	async list(warn: (message: string) => Promise<void>): Promise<Spooled[]> {
		const items: Spooled[] = [];
		for (const file of (await readdir(this.folder)).filter(name => name.endsWith('.json'))) {
			const path = join(this.folder, file);
			try {
				const stored = JSON.parse(await readFile(path, 'utf8')) as Spooled & {format: number};
				if (stored.format !== format || !Array.isArray(stored.section.lines)) throw new Failure('unknown format');
				items.push({file, section: stored.section, deliveredTo: stored.deliveredTo});
			} catch (error) {
				await warn(`cannot read the unsent digest section ${path}: ${reasonOf(error)}. To skip it, remove the file.`);
			}
		}

		return items;
	}

	/** Stores who has got the item, or removes it if `isDone`. */
	async update(item: Spooled, isDone: boolean): Promise<void> {
		await (isDone ? rm(join(this.folder, item.file), {force: true}) : this.#write(item));
	}

	/** Runs the task under the spool's lock, if there is a spool. Returns false if another run holds the lock. */
	async whileLocked(task: () => Promise<void>): Promise<boolean> {
		let release;
		try {
			release = await tryLock(join(this.folder, 'lock'), constants.O_CREAT | constants.O_RDWR);
		} catch (error) {
			if (codeOf(error) === 'ENOENT') return true;
			throw new Failure(`cannot use ${this.folder}: ${reasonOf(error)}`);
		}

		if (release) await task().finally(release);
		return release !== undefined;
	}

	async #write({file, section, deliveredTo}: Spooled): Promise<void> {
		const path = join(this.folder, file);
		const temporary = `${path}.${process.pid}.part`;
		const handle = await open(temporary, 'w', 0o600);
		try {
			await handle.writeFile(JSON.stringify({format, section, deliveredTo}));
			// Once this returns, the job's recording counts the change as delivered.
			if (section.kind === 'changed') await handle.datasync();
		} finally {
			await handle.close();
		}

		await rename(temporary, path);
	}
}
