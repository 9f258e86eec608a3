import {Failure} from '../base/failure.js';
import {maskSecrets} from '../base/mask.js';
import {shorten} from '../base/terminal/escape.js';

export type RefusalKind =
	/** The target is down or busy. The same message is tried again. */
	| 'temporary'
	/** This message will never be accepted, though a shorter one or the next may be. */
	| 'message'
	/** The credentials or the address are wrong, so no message will be accepted until they are corrected. */
	| 'address'
	/** As `address`, and the service asks not to be tried again. */
	| 'gone';

/** Why a target did not accept a message. `retryAfter` is in milliseconds. */
export class Refusal extends Failure {
	constructor(
		message: string,
		readonly kind: RefusalKind,
		readonly retryAfter?: number,
	) {
		super(message);
	}
}

/** Masks and shortens a server's or a program's error text, which may repeat the secrets that it was sent. */
export function withoutSecrets(text: string, secrets: string[]): string {
	const spellings = secrets.filter(secret => secret.length > 2).flatMap(secret => [secret, encodeURIComponent(secret)]);
	const longestFirst = spellings.toSorted((a, b) => b.length - a.length);
	return shorten(maskSecrets(longestFirst.reduce((rest, secret) => rest.replaceAll(secret, '***'), text)), 300);
}
