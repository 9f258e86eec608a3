// Replaces a recording by a shorter copy. The copy is locked, written and flushed under another name, and then renamed
// over the recording. So after a kill or a power cut at any point, the path holds one whole file or the other.
import {existsSync, realpathSync, renameSync} from 'node:fs';
import {open, rm} from 'node:fs/promises';
import {basename, dirname, join} from 'node:path';
import {Failure} from '../../base/failure.js';
import {trimSuffix} from '../../options/keep.js';
import {RecordingFile} from './file.js';

/** The copy goes beside the real file, not beside a link to it, since a rename cannot cross file systems. */
const copyPathOf = (realPath: string) => join(dirname(realPath), `.${basename(realPath)}${trimSuffix}`);

/** Removes the copy that a killed trim left. Only the holder of the recording's lock may call this. */
export async function removeLeftover(file: RecordingFile): Promise<void> {
	try {
		const path = file.isRegular && copyPathOf(realpathSync.native(file.path));
		if (path && existsSync(path)) await rm(path, {force: true});
	} catch {
		// The next trim will report it, if it is in the way.
	}
}

/** `write` fills the copy, and returns a function that is called in the same tick as the rename. This closes `old`. */
export async function replaceFile(
	old: RecordingFile,
	write: (copy: RecordingFile) => Promise<() => void>,
	platform = process.platform,
): Promise<void> {
	// Windows refuses to rename over a file that is open.
	const closesFirst = platform === 'win32';
	const realPath = realpathSync(old.path);
	await removeLeftover(old);
	const copy = await RecordingFile.open(copyPathOf(realPath), 'create');
	try {
		// A run by root must not take the recording away from its owner.
		const {uid, gid, mode} = await old.handle.stat();
		await copy.handle.chown(uid, gid).catch(() => undefined);
		await copy.handle.chmod(mode & 0o777).catch(() => undefined);
		const onRenamed = await write(copy);
		await copy.handle.sync();
		if (old.outsideChange() ?? copy.outsideChange()) throw new Failure('another program changed it meanwhile');
		const rename = () => {
			renameSync(copy.path, realPath);
			copy.path = old.path;
			onRenamed();
		};

		if (closesFirst) await old.closeFor(rename);
		else rename();
	} catch (error) {
		await rm(copyPathOf(realPath), {force: true});
		await copy.close();
		throw error;
	}

	await syncFolder(dirname(realPath));
	await (closesFirst ? old.close() : invalidateAndClose(old));
}

/** Without this, a power cut could undo the rename, and with it all that is appended later. */
async function syncFolder(path: string): Promise<void> {
	try {
		const folder = await open(path);
		await folder.sync().finally(() => folder.close());
	} catch {
		// Not every system can sync a folder.
	}
}

/**
 * An older jsonwatch that opened the file just before the rename would get its lock now, and record to a file with no
 * name. A line with no seal makes it stop with an error. Readers that already have the file open stop before that line.
 */
async function invalidateAndClose(old: RecordingFile): Promise<void> {
	const {nlink, size} = await old.handle.stat();
	if (nlink === 0) await old.handle.write('replaced\n', size).catch(() => undefined);
	await old.close();
}
