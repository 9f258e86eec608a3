// What a Kubernetes watch by URL needs in order to connect again. There are two sorts of watch:
//
//     ?watch=1                      opens with every object that exists, so each connection starts afresh
//     ?watch=1&resourceVersion=7    sends what changed after version 7, so the next resumes after the last event
//
// When the server no longer has the version (410), the second sort becomes the first. The first never resumes, because
// its opening objects do not come in the order of their versions.
import {excerptOf} from '../../base/excerpt.js';
import {reasonOf} from '../../base/failure.js';
import {withTimeLimit} from '../../base/timers.js';
import {PollFailure, type FailureDetails} from '../../io/poll-failure.js';
import {timeLimitOf, type Settings} from '../../options/settings.js';
import type {PollContext, Reading} from '../source.js';
import {readReply} from './reply.js';
import type {Session} from './session.js';

type KubernetesObject = {
	kind?: string;
	metadata?: {resourceVersion?: unknown};
	code?: unknown;
	message?: unknown;
	items?: unknown[] | null;
};

const versionParameters = ['resourceVersion', 'resourceVersionMatch', 'sendInitialEvents'];
const watchParameters = ['watch', 'allowWatchBookmarks', 'timeoutSeconds', ...versionParameters];
/** The older way to ask for a watch: `/api/v1/watch/pods`. */
const watchInPath = /(?<=\/api\/v\w+|\/apis\/[^/]+\/v\w+)\/watch(?=\/)/;

export const isWatchUrl = ({searchParams, pathname}: URL) =>
	!/^(0|false)$/i.test(searchParams.get('watch') ?? 'false') || watchInPath.test(pathname);

/** Whether a watch sends only changes, and not the objects that exist. */
export function sendsOnlyChanges({searchParams}: URL): boolean {
	const sendsInitialEvents = searchParams.get('sendInitialEvents');
	return sendsInitialEvents ? sendsInitialEvents === 'false' : /^[1-9]/.test(searchParams.get('resourceVersion') ?? '');
}

/** The type of the watch event with which a reply starts, if it starts with one. */
export const firstEventType = (head: Buffer) =>
	/^\s*\{\s*"type":\s*"([A-Z]+)",\s*"object":/.exec(head.toString('latin1', 0, 512))?.[1];

function parse(bytes: Buffer): (KubernetesObject & {type?: unknown; object?: KubernetesObject}) | undefined {
	try {
		return JSON.parse(bytes.toString()) as KubernetesObject | undefined;
	} catch {
		return undefined;
	}
}

export class KubernetesWatch {
	/** The address of the next connection. */
	readonly url: URL;
	/** The kinds of the objects that the watch has sent since it was last known to have none. */
	readonly #kinds = new Set<string | undefined>();
	#hasWarned = false;

	constructor(
		url: URL,
		readonly settings: Settings,
	) {
		this.url = new URL(url);
	}

	/** Takes note of a value of the stream. Returns a failure if it says that the version has expired. */
	see(bytes: Buffer): PollFailure | undefined {
		const value = parse(bytes);
		const {kind, metadata, code, message} = value?.object ?? value ?? {};
		if (code === 410 && (value?.type === 'ERROR' || kind === 'Status'))
			return this.expire(`the stream sent an ERROR event (410)${typeof message === 'string' ? `: ${message}` : ''}`);
		if (!value?.object || value.type === 'ERROR') return undefined;
		if (value.type !== 'BOOKMARK') this.#kinds.add(kind);
		const version = metadata?.resourceVersion;
		if (typeof version === 'string' && /^[1-9]/.test(version) && sendsOnlyChanges(this.url))
			this.url.searchParams.set('resourceVersion', version);
		return undefined;
	}

	/** Makes the next connection start afresh. Changes may have been missed, so this is a failed poll. */
	expire(reason: string, details?: FailureDetails): PollFailure {
		for (const name of versionParameters) this.url.searchParams.delete(name);
		return new PollFailure(excerptOf(reason, 300), details, {hints: ['The watch starts afresh.']});
	}

	/**
	 * If no object is left, the reading that removes those sent earlier. `head` is the start of a new connection. A
	 * server that is slow is just as silent as one that has no objects, so this asks for the list.
	 */
	async emptied(head: Buffer, session: Session, {signal, onNotice}: PollContext): Promise<Reading | undefined> {
		const isSilent = head.length === 0 || firstEventType(head) === 'BOOKMARK';
		if (!isSilent || this.#kinds.size === 0 || sendsOnlyChanges(this.url)) return undefined;
		const milliseconds = Math.min(timeLimitOf(this.settings, 30_000) / 3, 10_000);
		const limit = {signal, milliseconds, timedOut: () => new PollFailure('timed out')};
		try {
			if (await withTimeLimit(limit, limited => this.#hasObjects(session, limited))) return undefined;
		} catch (error) {
			signal.throwIfAborted();
			const reason = error instanceof PollFailure ? error.reason : reasonOf(error);
			if (!this.#hasWarned) await onNotice?.(`cannot list the objects, so those shown may be gone: ${reason}`);
			this.#hasWarned = true;
			return undefined;
		}

		const completeKinds = new Set(this.#kinds);
		this.#kinds.clear();
		return {bytes: Buffer.from('[]'), status: 'HTTP 200', completeKinds};
	}

	async #hasObjects({first, fetch}: Session, signal: AbortSignal): Promise<boolean> {
		const url = new URL(first.url);
		url.pathname = url.pathname.replace(watchInPath, '');
		for (const name of watchParameters) url.searchParams.delete(name);
		url.searchParams.set('limit', '1');
		const {response} = await fetch({...first, url, signal});
		const items = parse((await readReply(response, {...this.settings, acceptStatus: undefined})).bytes)?.items;
		if (items === undefined) throw new PollFailure('the reply is not a list');
		return items !== null && items.length > 0;
	}
}
