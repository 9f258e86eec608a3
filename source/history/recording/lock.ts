// A lock that the system releases when its holder dies, so that no stale lock is left after a kill.
import {once} from 'node:events';
import {constants, fstatSync} from 'node:fs';
import type {FileHandle} from 'node:fs/promises';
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
