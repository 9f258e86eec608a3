import {constants, fstatSync, ftruncateSync, readSync, statSync, writeSync} from 'node:fs';
import {open, type FileHandle} from 'node:fs/promises';
import {crc32} from 'node:zlib';
import {codeOf, Failure, reasonOf} from '../../base/failure.js';
import {newline} from '../../document/bytes.js';
import type {Entry} from './entries.js';
import {lock, lockingFlags, LockedFailure} from './lock.js';
import {bodyOf, headerBody, sealLength, sealOf} from './seal.js';
import {checkHeader, verify} from './verify.js';

const chunkLength = 1 << 20;
/** Reading a file this small takes less time than a trip to the thread pool would. */
const maxBlockingRead = 1 << 15;
const syncInterval = 1000;

const openFlags = {
	read: constants.O_RDONLY,
	append: constants.O_RDWR | constants.O_CREAT | lockingFlags,
	create: constants.O_RDWR | constants.O_CREAT | constants.O_EXCL | lockingFlags,
};

type Mode = keyof typeof openFlags;

export type Line = {bytes: Buffer; start: number; end: number};

/** What another program can do to a recording that we have open. */
export type OutsideChange = 'deleted' | 'moved' | 'replaced' | 'truncated' | 'written to';

/**
 * The lines of a recording. Each ends in the checksum of the whole file up to there, so one fast checksum pass
 * verifies all of them, and only the last few need to be parsed.
 */
export class RecordingFile {
	/** `create` is `append` for a file that must not exist yet. */
	static async open(path: string, mode: Mode): Promise<RecordingFile> {
		for (let triesLeft = 3; ; triesLeft--) {
			let file: RecordingFile | undefined;
			try {
				file = new RecordingFile(path, await open(path, openFlags[mode], 0o600));
				if (mode !== 'read') file.#unlock = await lock(file.handle, path);
				await file.load(mode);
				if (mode !== 'read' && file.outsideChange()) throw new LockedFailure(path);
				return file;
			} catch (error) {
				// A writer that trims may have renamed a new file over the one that we had just opened.
				const isReplaced = file !== undefined && file.#pathChange() !== undefined;
				await file?.close();
				if (isReplaced && triesLeft > 0) continue;
				if (codeOf(error) === 'EAGAIN') throw new LockedFailure(path);
				if (codeOf(error) === 'EEXIST') throw new Failure(`${path} exists already. Name a new file.`);
				throw error instanceof Failure ? error : new Failure(`cannot open the recording ${path}: ${reasonOf(error)}`);
			}
		}
	}

	/** Where the last whole line ends. Any bytes after it are a partly written entry. */
	end = 0;
	/** False for a device, such as /dev/null. */
	isRegular = true;

	#unlock: (() => void) | undefined;
	#crc = 0;
	#size = 0;
	#isDirty = false;
	#syncedAt = Date.now();

	private constructor(
		public path: string,
		public handle: FileHandle,
	) {}

	/** Whether the system keeps other writers out. */
	get isLocked(): boolean {
		return lockingFlags !== 0 || this.#unlock !== undefined;
	}

	/** Finds the end of the file, and checks all that comes before. */
	async load(mode: Mode): Promise<void> {
		const stats = fstatSync(this.handle.fd);
		this.isRegular = stats.isFile();
		checkHeader(this.path, (await this.read(0, Math.min(stats.size, 1 << 16))).toString('latin1'), mode !== 'read');
		this.end = (await this.#lastIndexOf('\n', stats.size)) + 1;
		this.#crc = this.end > 0 ? await verify(this) : 0;
		this.#size = stats.size;
		if (mode !== 'read' && this.isRegular && stats.mode & 0o077) await this.handle.chmod(0o600).catch(() => undefined);
	}

	/** What another program has done to the file since we last wrote it, if anything. */
	outsideChange(): OutsideChange | undefined {
		if (!this.isRegular) return undefined;
		// Nothing may be appended during `closeFor`.
		if (this.handle.fd < 0) return 'replaced';
		const stats = fstatSync(this.handle.fd, {bigint: true});
		const size = Number(stats.size);
		return this.#pathChange(stats) ?? (size < this.#size ? 'truncated' : size > this.#size ? 'written to' : undefined);
	}

	/** Writes the entries, or leaves the file as it was. A buffer is the body of a line. */
	append(entries: ReadonlyArray<Entry | Buffer>): void {
		const {fd} = this.handle;
		if (this.isRegular && fstatSync(fd).size !== this.#size)
			throw new Failure(`the recording ${this.path} was changed by another program`);

		let crc = this.#crc;
		let end = this.end;
		const parts = (this.end === 0 ? [headerBody, ...entries] : entries).flatMap(entry => {
			const body = Buffer.isBuffer(entry) ? entry : bodyOf(entry, end);
			const seal = Buffer.from(sealOf((crc = crc32(body, crc))));
			crc = crc32(seal, crc);
			end += body.length + sealLength;
			return [body, seal];
		});
		const bytes = Buffer.concat(parts);
		try {
			if (this.#size > this.end) ftruncateSync(fd, this.end);
			for (let done = 0; done < bytes.length;) done += writeSync(fd, bytes, done, undefined, this.end + done);
		} catch (error) {
			if (this.isRegular) ftruncateSync(fd, this.end);
			this.#size = this.end;
			const message = `cannot write to the recording ${this.path}: ${reasonOf(error)}. What it held is intact.`;
			throw new Failure(message, {cause: error});
		}

		this.#crc = crc;
		this.end = this.#size = end;
		this.#isDirty = true;
		// A kill loses nothing that was written. This bounds what a power cut can lose.
		if (Date.now() - this.#syncedAt > syncInterval) void this.flush();
	}

	/** The whole lines from this offset on. */
	async *lines(from: number): AsyncGenerator<Line> {
		let start = from;
		let parts: Buffer[] = [];
		for (let position = from; position < this.end;) {
			const chunk = await this.read(
				position,
				Math.min(this.end, position + (parts.length > 0 ? chunkLength : 1 << 16)),
			);
			let taken = 0;
			for (let cut = chunk.indexOf(newline); cut >= 0; cut = chunk.indexOf(newline, taken)) {
				const last = chunk.subarray(taken, cut + 1);
				const bytes = parts.length > 0 ? Buffer.concat([...parts, last]) : last;
				yield {bytes, start, end: (start += bytes.length)};
				parts = [];
				taken = cut + 1;
			}

			if (taken < chunk.length) parts.push(chunk.subarray(taken));
			position += chunk.length;
		}
	}

	/** The first offset from this one on at which a line starts, or else the end. */
	async nextLineStart(offset: number): Promise<number> {
		if (offset <= 0) return 0;
		for await (const {end} of this.lines(offset - 1)) return end;
		return this.end;
	}

	/** Where the last entry of this type before that line starts, or undefined if there is none. */
	async lastEntryOf(type: Entry['type'], before = this.end): Promise<number | undefined> {
		const found = await this.#lastIndexOf(`\n{"type":"${type}"`, before);
		return found < 0 ? undefined : found + 1;
	}

	async read(from: number, to: number, buffer = Buffer.allocUnsafe(to - from)): Promise<Buffer> {
		// Only in a small file, since a long series of blocking reads would delay key presses.
		const bytesRead =
			Math.max(to, this.#size) <= maxBlockingRead
				? readSync(this.handle.fd, buffer, 0, to - from, from)
				: (await this.handle.read(buffer, 0, to - from, from)).bytesRead;
		if (bytesRead === 0 && to > from) throw new Failure(`the recording ${this.path} was cut short while in use`);
		return buffer.subarray(0, bytesRead);
	}

	/** Syncs written data to the disk. */
	async flush(): Promise<void> {
		if (!this.#isDirty) return;
		this.#isDirty = false;
		this.#syncedAt = Date.now();
		await this.handle.datasync().catch(() => undefined);
	}

	/** Runs an action with the file closed, but still locked. If the action fails, the file is opened again. */
	async closeFor(action: () => void): Promise<void> {
		await this.flush();
		await this.handle.close();
		try {
			action();
		} catch (error) {
			this.handle = await open(this.path, openFlags.append, 0o600);
			throw error;
		}
	}

	async close(): Promise<void> {
		await this.flush();
		// Unlock before closing. The lock is named after the inode, which a new file can get once a deleted one is closed.
		this.#unlock?.();
		await this.handle.close();
	}

	#pathChange(ours = fstatSync(this.handle.fd, {bigint: true})): OutsideChange | undefined {
		try {
			const {dev, ino} = statSync(this.path, {bigint: true});
			return dev === ours.dev && ino === ours.ino ? undefined : 'replaced';
		} catch (error) {
			if (ours.nlink === 0n) return 'deleted';
			// A folder that has become unreadable does not keep us from writing to the open file.
			return codeOf(error) === 'ENOENT' ? 'moved' : undefined;
		}
	}

	async #lastIndexOf(text: string, end: number): Promise<number> {
		let buffer = Buffer.allocUnsafe(Math.min(end, 1 << 16) + text.length);
		for (let to = end; to > 0;) {
			const from = Math.max(0, to + text.length - buffer.length);
			const found = (await this.read(from, Math.min(end, to + text.length), buffer)).lastIndexOf(text);
			if (found >= 0) return from + found;
			to = from;
			if (to > 0 && buffer.length < chunkLength) buffer = Buffer.allocUnsafe(chunkLength);
		}

		return -1;
	}
}
