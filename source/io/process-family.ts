// Ends a program together with what it started. One signal to its process group is not enough: `timeout`, and a shell
// with `set -m`, put their children in new groups. Those stay in the program's session, which nothing else can join.
import {spawn} from 'node:child_process';
import {unlessAborted, withTimeLimit} from '../base/timers.js';
import {sleep} from '../base/wake.js';
import {listProcesses, type ProcessEntry} from './process-list.js';

/** How a program is ended: it gets `signal`, and SIGKILL after `timeout` milliseconds or once `hurry` aborts. */
export type StopOptions = {signal: NodeJS.Signals; timeout: number; hurry?: AbortSignal};

const briefStop: StopOptions = {signal: 'SIGTERM', timeout: 500};
const checkInterval = 50;
/** An id that was in use this many milliseconds ago is taken not to have gone to another process yet. */
const idLifetime = 1000;

const unfinished = new Set<ProcessFamily>();

process.on('exit', () => {
	for (const family of unfinished) family.signal('SIGKILL');
});

/** Call before exiting. Stops what the runs of `--restart` have left behind. */
export async function endLeftovers(): Promise<void> {
	await Promise.all([...unfinished].filter(family => family.isLeftOver).map(family => family.endLeftovers()));
}

export class ProcessFamily {
	/** Whether the program has ended by itself, and left processes that are to be stopped later. */
	isLeftOver = false;

	readonly #leader: number;
	readonly #stop: StopOptions | undefined;
	#members: ProcessEntry[] = [];
	#seenAt = 0;

	/**
	 * `leader` leads a session. Only with `stop` does the family include children in sessions of their own, and
	 * outlast the program: any other program may start a daemon on purpose.
	 */
	constructor(leader: number, stop?: StopOptions) {
		this.#leader = leader;
		this.#stop = stop;
		unfinished.add(this);
	}

	/** Call when the program has ended by itself. */
	release(): void {
		this.isLeftOver = this.#stop !== undefined && this.#findMembers().length > 0;
		if (!this.isLeftOver) unfinished.delete(this);
	}

	/** `closed` resolves when the program has let go of its output. With `leaderStays`, the leader is not waited for. */
	async end(closed: Promise<unknown>, {leaderStays = false, hurry = this.#stop?.hurry} = {}): Promise<void> {
		const {signal, timeout} = this.#stop ?? briefStop;
		const isAwaited = ({pid}: ProcessEntry) => !leaderStays || pid !== this.#leader;
		const limits = {signal: hurry ?? new AbortController().signal, milliseconds: timeout};
		this.signal(signal);
		await withTimeLimit({...limits, timedOut: () => new Error('timed out')}, async limit => {
			// A server that prints to a file has let go of our pipes long before it ends.
			while (this.#stop && this.#findMembers().some(isAwaited)) await sleep(checkInterval, limit);
			await unlessAborted(closed, limit);
		}).catch(() => undefined);
		this.signal('SIGKILL');
		unfinished.delete(this);
	}

	async endLeftovers(hurry = new AbortController().signal): Promise<void> {
		if (this.isLeftOver && unfinished.has(this)) await this.end(Promise.resolve(), {hurry});
	}

	signal(signal: NodeJS.Signals): void {
		if (process.platform === 'win32') {
			spawn('taskkill', ['/pid', String(this.#leader), '/t', '/f'], {stdio: 'ignore'}).on('error', () => {});
			return;
		}

		const groups = new Set(this.#findMembers().map(({group}) => group));
		if (!this.isLeftOver) groups.add(this.#leader);
		for (const group of groups) signalGroup(group, signal);
	}

	#findMembers(): ProcessEntry[] {
		const all = listProcesses();
		if (!all) return this.#groupAsMember();
		const identities = new Set(this.#members.map(({identity}) => identity));
		const isRecent = Date.now() - this.#seenAt < idLifetime;
		const known = isRecent ? this.#members : all.filter(({identity}) => identities.has(identity));
		const sessions = new Set(known.map(({session}) => session));
		// Long after the program has ended, its id may be a stranger's.
		if (!this.isLeftOver) sessions.add(this.#leader);
		const sessionOf = new Map(all.map(({pid, session}) => [pid, session]));
		// A set's loop also visits what is added meanwhile, so this reaches children at any depth.
		for (const session of this.#stop ? sessions : []) {
			for (const entry of all) if (sessionOf.get(entry.parent) === session) sessions.add(entry.session);
		}

		this.#seenAt = Date.now();
		this.#members = all.filter(({session}) => sessions.has(session));
		return this.#members;
	}

	/** Without a list of processes, all that can be told is whether the program's own group still has any. */
	#groupAsMember(): ProcessEntry[] {
		const group = this.#leader;
		const isAlive = process.platform !== 'win32' && !this.isLeftOver && signalGroup(group, 0);
		return isAlive ? [{pid: group, parent: process.pid, group, session: group, identity: ''}] : [];
	}
}

/** Returns false if the group has ended already. */
function signalGroup(group: number, signal: NodeJS.Signals | 0): boolean {
	try {
		return process.kill(-group, signal);
	} catch {
		return false;
	}
}
