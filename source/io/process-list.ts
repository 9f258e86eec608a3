// The processes of this machine: from /proc on Linux, and from ps on macOS and the BSDs.
import {execFileSync} from 'node:child_process';
import {readdirSync, readFileSync} from 'node:fs';

export type ProcessEntry = {
	pid: number;
	parent: number;
	group: number;
	/** macOS does not tell the session, so there this is the group. */
	session: number;
	/** The id and the start time. Unlike the id alone, no later process has the same. */
	identity: string;
};

/** Leaves out zombies. Undefined if the system does not tell. */
export function listProcesses(): ProcessEntry[] | undefined {
	try {
		if (process.platform === 'win32') return undefined;
		if (process.platform !== 'linux') return listWithPs();
		const entries = readdirSync('/proc').flatMap(name => (Number(name) > 0 ? entriesFromProc(Number(name)) : []));
		return entries.length > 0 ? entries : undefined;
	} catch {
		return undefined;
	}
}

/** Whether another job has our terminal, so that changing its mode would stop us. Only Linux tells. */
export function isInBackground(): boolean {
	const [, , group, , , foregroundGroup] = statusFields('self');
	return Number(foregroundGroup) > 0 && foregroundGroup !== group;
}

/** The fields after the program's name, which may itself hold spaces and brackets. None if the process is gone. */
function statusFields(pid: number | 'self'): string[] {
	try {
		const line = readFileSync(`/proc/${pid}/stat`, 'latin1');
		return line.slice(line.lastIndexOf(')') + 2).split(' ');
	} catch {
		return [];
	}
}

const startTimeField = 19;

function entriesFromProc(pid: number): ProcessEntry[] {
	const fields = statusFields(pid);
	if (fields.length === 0 || fields[0] === 'Z') return [];
	const [parent, group, session] = fields.slice(1, 4).map(Number);
	return [{pid, parent, group, session, identity: `${pid} ${fields[startTimeField]}`}];
}

function listWithPs(): ProcessEntry[] {
	const columns = ['pid', 'ppid', 'pgid', 'stat', 'lstart'].flatMap(name => ['-o', `${name}=`]);
	const table = execFileSync('/bin/ps', ['-A', ...columns], {encoding: 'latin1', stdio: 'pipe', timeout: 5000});
	return table.split('\n').flatMap(line => {
		const [pid, parent, group, state, ...startTime] = line.trim().split(/\s+/);
		if (!state || state.startsWith('Z')) return [];
		const identity = [pid, ...startTime].join(' ');
		return [{pid: Number(pid), parent: Number(parent), group: Number(group), session: Number(group), identity}];
	});
}
