// Notices a recording that is resumed with another source, `--jq` or `--input`. An address, a command line or a
// filter may hold a secret, so only digests are stored: they are 32 bits long, too short to single out a secret among
// billions of guesses.
import {createHash} from 'node:crypto';
import {realpathSync} from 'node:fs';
import {basename, dirname, relative, resolve} from 'node:path';
import manifest from '../../../package.json' with {type: 'json'};
import type {Watcher} from '../../watch/watcher.js';
import type {SettingsEntry} from './entries.js';

export type Provenance = Pick<SettingsEntry, 'source' | 'digests' | 'input' | 'release' | 'dialect'>;

export const digest = (text: string) => createHash('sha256').update(text).digest('hex').slice(0, 8);

function realPathOf(path: string): string {
	try {
		return realpathSync(path);
	} catch {
		return resolve(path);
	}
}

export function provenanceOf({source, settings}: Watcher, recordingPath: string): Provenance {
	const {path, title, origin} = source;
	// A file stays the same source through a link, when its link is swapped, and when it moves along with the recording.
	const names = path ? [resolve(path), realPathOf(path), relative(dirname(recordingPath), path)] : [title];
	const digests = {
		source: [...new Set(names)].map(name => digest(name)),
		jq: settings.jq && digest(settings.jq.trim()),
	};
	const dialect = source.filters?.at(0)?.dialect ?? settings.dialect;
	return {source: origin, digests, input: settings.input ?? 'auto', release: manifest.version, dialect};
}

/** Release 1.0 wrote no digests. */
export const releaseOf = ({release, digests}: Provenance) => release ?? (digests ? '1.1' : '1.0');

/** Names the setting that differed when the last version was recorded, or returns undefined if none did. */
export function describeMismatch(old: Provenance, now: Provenance, {source}: Watcher): string | undefined {
	const differences: string[] = [];
	const isSameSource = old.digests
		? old.digests.source.some(name => now.digests?.source.includes(name))
		: [now.source, source.path && basename(realPathOf(source.path))].includes(old.source);
	if (!isSameSource) {
		const detail = old.source === now.source ? `also ${old.source}, but not` : `${old.source}, not`;
		differences.push(`another source (${detail} ${source.title})`);
	}

	const [oldFilter, filter] = [old.digests?.jq, now.digests?.jq];
	if (old.digests && oldFilter !== filter)
		differences.push(oldFilter ? (filter ? 'another --jq filter' : 'a --jq filter (now none)') : 'no --jq filter');
	if (old.input && old.input !== now.input) differences.push(`--input ${old.input} (now ${now.input})`);
	return differences.length > 0 ? differences.join(' and ') : undefined;
}
