import {statfsSync, statSync, type Stats} from 'node:fs';
import {dirname} from 'node:path';

/** Undefined if nothing is there, or if the path cannot be looked at. */
export function tryStat(path: string): Stats | undefined {
	try {
		// Many paths that are tried do not exist, and an error for each would be slow.
		return statSync(path, {throwIfNoEntry: false});
	} catch {
		return undefined;
	}
}

/** The numbers by which Linux names the file systems whose files it makes up as they are read. */
const kernelFileSystems = {
	proc: 0x9fa0,
	sysfs: 0x62656572,
	cgroup: 0x27e0eb,
	cgroup2: 0x63677270,
	debugfs: 0x64626720,
	tracefs: 0x74726163,
};

/** Whether this is a file such as /proc/loadavg, which changes with no event, and keeps its size and times. */
export function isKernelFile(path: string): boolean {
	return process.platform === 'linux' && isOnKernelFileSystem(path) && !tryStat(path)?.isDirectory();
}

function isOnKernelFileSystem(path: string): boolean {
	try {
		return Object.values(kernelFileSystems).includes(statfsSync(path).type);
	} catch {
		// A file that is not there yet, such as that of a network device, will be on the file system of its folder.
		return dirname(path) !== path && isOnKernelFileSystem(dirname(path));
	}
}
