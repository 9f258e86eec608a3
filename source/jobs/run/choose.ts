import {Failure} from '../../base/failure.js';
import type {Settings} from '../../options/settings.js';
import {suggest} from '../../options/suggest.js';
import type {JobEntry} from '../file/load.js';

/** The jobs that `--job` or `--tag` names, or all if neither is given. A name comes before a number or an address. */
export function chooseJobs(entries: readonly JobEntry[], {job: names, tag: tags}: Settings): JobEntry[] {
	if (names.length + tags.length === 0) return [...entries];
	const chosen = new Set<JobEntry>();
	for (const word of names) {
		const named = entries.filter(({name}) => name === word);
		const found =
			named.length > 0 ? named : entries.filter(({number, address}) => word === `${number}` || word === address);
		const known = entries.map(({name}) => name);
		if (found.length === 0)
			throw new Failure(`there is no job "${word}".${suggest(word, known) || ' See run --list.'}`);
		if (!found.some(({isEnabled}) => isEnabled)) throw new Failure(`the job "${found[0].name}" has enabled: false.`);
		for (const entry of found) chosen.add(entry);
	}

	for (const tag of tags) {
		const found = entries.filter(entry => entry.tags.includes(tag));
		const known = entries.flatMap(entry => entry.tags);
		if (found.length === 0)
			throw new Failure(`no job has the tag "${tag}".${known.length > 0 ? suggest(tag, known) : ''}`);
		for (const entry of found) chosen.add(entry);
	}

	return entries.filter(entry => chosen.has(entry));
}
