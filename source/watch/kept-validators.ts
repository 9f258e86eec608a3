// Keeps `ETag` and `Last-Modified` in the recording, so that a job under cron can make a conditional request. A 304
// says only that the body is the same. So they are sent only if the last version, the filters and the rules are the
// same too.
import {createHash} from 'node:crypto';
import manifest from '../../package.json' with {type: 'json'};
import {dependsOnTime} from '../input/jq/jq.js';
import type {ReplyValidators} from '../sources/source.js';
import {hasCondition} from '../options/settings.js';
import type {Watcher} from './watcher.js';

/** `basis` is a digest of what the body was compared with, and how. */
export type KeptValidators = ReplyValidators & {basis: string};

/** Undefined if the watch needs the body itself, or if the same body could give a different result. */
function basisOf({source, settings, options, tracker}: Watcher): string | undefined {
	const {once, collect, verbose, jq, input, encoding, allowEmpty, maxSize} = settings;
	// A watch that keeps running may display the document, and then needs the current values of ignored fields.
	if (!options.keepsValidators || !once || hasCondition(settings) || verbose > 1 || !tracker.version) return undefined;
	if (collect || (jq && dependsOnTime(jq))) return undefined;
	const reading = [source.filters, jq, input, options.inputMode, encoding, allowEmpty, maxSize];
	const comparing = [tracker.version.time, tracker.differ.rules, options.comparedVersions];
	const text = JSON.stringify([manifest.version, reading, comparing]);
	return createHash('sha256').update(text).digest('hex').slice(0, 8);
}

export function validatorsToKeep(watcher: Watcher): KeptValidators | undefined {
	const basis = watcher.validators && basisOf(watcher);
	return basis ? {...watcher.validators!, basis} : undefined;
}

export function validatorsToSend(kept: KeptValidators | undefined, watcher: Watcher): ReplyValidators | undefined {
	const {failures, isDown} = watcher.health;
	if (!kept || failures > 0 || isDown) return undefined;
	const {basis, ...validators} = kept;
	return basis === basisOf(watcher) ? validators : undefined;
}
