// ETag and Last-Modified are kept in a recording, so that a job under cron can make a conditional request. A 304 says
// only that the body is the same. So they are sent only if the last version, the filters and the rules are the same too.
import {createHash} from 'node:crypto';
import {dependsOnTime} from '../input/jq/jq.js';
import {hasCondition} from '../options/settings.js';
import type {ReplyValidators} from '../sources/source.js';
import type {Poller} from './poller.js';

/** `basis` is a digest of what the body was compared with, and how. */
export type KeptValidators = ReplyValidators & {basis: string};

/** The last release that changed what a reply becomes. When another does, name it here, so that the body is read again. */
const lastChangeOfReading = (input = '') => (['csv', 'tsv', 'table'].includes(input) ? '1.3.0' : '1.2.0');

/** Undefined if the watch needs the body itself, or if the same body could give a different result. */
function basisOf({source, settings, tracker}: Poller): string | undefined {
	const {once, collect, verbose, jq, input, encoding, allowEmpty, maxSize} = settings;
	// A watch that keeps running may display the document, and then needs the current values of ignored fields.
	if (!source.validatorBasis || !once || hasCondition(settings) || verbose > 1 || !tracker.version) return undefined;
	if (collect || (jq && dependsOnTime(jq))) return undefined;
	const reading = [source.filters, jq, input, source.inputMode, encoding, allowEmpty, maxSize];
	const comparing = [tracker.version.time, tracker.differ.rules, source.validatorBasis];
	const text = JSON.stringify([lastChangeOfReading(input), reading, comparing]);
	return createHash('sha256').update(text).digest('hex').slice(0, 8);
}

export function validatorsToKeep(poller: Poller): KeptValidators | undefined {
	const basis = poller.validators && basisOf(poller);
	return basis ? {...poller.validators!, basis} : undefined;
}

export function validatorsToSend(kept: KeptValidators | undefined, poller: Poller): ReplyValidators | undefined {
	if (!kept) return undefined;
	const {basis, ...validators} = kept;
	return basis === basisOf(poller) ? validators : undefined;
}
