import {deadlineStatus, Interrupt} from '../base/failure.js';
import type {Watcher} from './watcher.js';

/** If the error is the deadline's, the same with what each wait last saw. A job's wait goes by its name. */
export async function withLastSeen(error: unknown, waits: Array<{watcher: Watcher; name?: string}>): Promise<unknown> {
	if (!(error instanceof Interrupt && error.status === deadlineStatus)) return error;
	const sentences: string[] = [];
	for (const {watcher, name} of waits) {
		const lastSeen = await watcher.describeWait();
		if (lastSeen) sentences.push(name === undefined ? lastSeen : `${name}: ${lastSeen}`);
	}

	return sentences.length > 0 ? new Interrupt(deadlineStatus, `${error.message}. ${sentences.join(' ')}`) : error;
}
