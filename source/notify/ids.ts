// A recording stores, under each recipient's id, the position up to which that recipient has accepted its reports. A
// target with no list of recipients has a hash of its address as its id. A recipient from a list has `WHO-ACCOUNT`: a
// hash of its own name, and a hash of the rest of the address.
import {createHash} from 'node:crypto';
import type {Recorder} from '../history/recording/recorder.js';
import type {Address} from './address.js';
import type {Target} from './target.js';

export function shortHash(parts: unknown[]): string {
	return createHash('sha256').update(JSON.stringify(parts)).digest('hex').slice(0, 16);
}

export function recipientId(address: Address, service: string, recipient: string): string {
	return `${shortHash([service, recipient])}-${shortHash(address.identityWithoutRecipients())}`;
}

/** The id of a second position, from which a recipient's later messages are read while an earlier one waits. */
export const lookAheadId = (id: string) => `${id}+`;

/**
 * A recipient that is new to the recording inherits the position that it had under an older id: that of its whole
 * target, as version 1.0 stored it, or its own from before a token or an option was changed.
 */
export function migratePositions(recorder: Recorder, targets: Target[]): void {
	const positions = {...recorder.deliveries.accepted};
	const current = new Set(targets.flatMap(({recipients}) => recipients.map(({id}) => id)));
	const unused = Object.keys(positions).filter(id => !current.has(id));
	const migrated = new Set<string>();
	for (const target of targets) {
		for (const {id} of target.recipients) {
			const sameRecipient = unused.filter(other => other.startsWith(`${id.split('-')[0]}-`));
			const former = target.id in positions ? target.id : sameRecipient.length === 1 ? sameRecipient[0] : undefined;
			if (!(id in positions) && former !== undefined) {
				positions[id] = positions[former];
				migrated.add(former);
			}

			if (target.runsCommand && id in positions) positions[lookAheadId(id)] = positions[id];
		}
	}

	// The old ids are removed, or `recordedOutboxes` would give their positions to any new target.
	recorder.deliveries.accepted = Object.fromEntries(Object.entries(positions).filter(([id]) => !migrated.has(id)));
}
