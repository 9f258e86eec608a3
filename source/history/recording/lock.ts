// A lock that the system releases when its holder dies, so that no stale lock is left after a kill.
import {once} from 'node:events';
import {constants, fstatSync} from 'node:fs';
import {open, type FileHandle} from 'node:fs/promises';
import {createServer} from 'node:net';
import {codeOf, Failure} from '../../base/failure.js';

export class LockedFailure extends Failure {
	constructor(path: string) {
		super(`the recording ${path} is in use by another writer`);
	}
}

const hasNamedSockets = ['linux', 'android', 'win32'].includes(process.platform);
/** `O_EXLOCK`, which Node does not export. */
const exclusiveLockFlag = 0x20;

/** macOS and the BSDs lock a file as it is opened. */
export const lockingFlags = hasNamedSockets ? 0 : exclusiveLockFlag | constants.O_NONBLOCK;

/**
 * Elsewhere the lock is a socket named after the file, which only one process can listen on. Returns a function that
 * releases it.
 */
export async function lock(file: FileHandle, path: string): Promise<(() => void) | undefined> {
	if (!hasNamedSockets) return undefined;
	const {dev, ino} = fstatSync(file.fd, {bigint: true});
	const name = `jsonwatch-recording-${dev}-${ino}`;
	const server = createServer(socket => socket.destroy());
	try {
		// Node versions differ in how they pad an abstract name, so this one fills the address.
		server.listen(process.platform === 'win32' ? `\\\\.\\pipe\\${name}` : `\0${name}`.padEnd(108, '-'));
		await once(server, 'listening');
	} catch (error) {
		if (codeOf(error) === 'EADDRINUSE') throw new LockedFailure(path);
		// Where sockets are forbidden, the check of the file's size before each write still notices a second writer.
		return undefined;
	}

	server.unref();
	return () => server.close();
}

/** Opens and locks a path. Returns a function that releases and closes it, or undefined if another process has it. */
export async function tryLock(path: string, flags: number): Promise<(() => Promise<void>) | undefined> {
	let file;
	try {
		const handle = (file = await open(path, flags | lockingFlags, 0o600));
		const unlock = await lock(handle, path);
		return () => {
			unlock?.();
			return handle.close();
		};
	} catch (error) {
		await file?.close();
		if (error instanceof LockedFailure || codeOf(error) === 'EAGAIN') return undefined;
		throw error;
	}
}
