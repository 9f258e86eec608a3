// Which kinds of input each release reads differently from the release before it. When a release changes how an input
// becomes a document, add a row here, so that the first change after the upgrade carries a caveat (see upgrade.ts).
import {isAscii} from 'node:buffer';
import {formats} from '../../formats/formats.js';
import {inputModeFor} from '../../input/input-parser.js';
import type {Version} from '../../watch/events.js';
import type {Watcher} from '../../watch/watcher.js';

/** `versions` are the recorded one and the new one, and `modes` are the formats that they were read in. */
type Input = Pick<Watcher, 'source' | 'settings'> & {versions: Version[]; modes: string[]};

const hasText = ({versions}: Input) => versions.some(({shape}) => shape.isText);

const isConverted = ({modes}: Input) =>
	Object.entries(formats).some(([name, {loadConverter}]) => loadConverter && modes.includes(name));

/** The filter reads the environment, or the time zone that the environment sets. */
const readsEnvironment = (filter = '') => /\$ENV\b|(?<![.$\w])(env|localtime|strflocaltime)\b/.test(filter);

const changedReadings: Record<string, Array<(input: Input) => boolean | undefined>> = {
	'1.1': [
		// One poll of stdin is all of its lines, and not only the first.
		({source, settings, versions}) => source.kind === 'stream' && settings.once && versions[1].shape.isSequence,
		// A charset that the server names wrongly is ignored. ASCII is the same in either.
		({source, versions}) => source.kind === 'url' && versions.every(({document}) => !isAscii(document.bytes)),
		({settings}) => readsEnvironment(settings.jq),
	],
	'1.2': [
		hasText,
		isConverted,
		({source}) => source.filters !== undefined,
		// Heartbeats, opening bursts and deleted records.
		({source, settings}) => settings.collect || (source.kind === 'url' && source.isStreaming?.()),
	],
	'1.3': [
		({modes}) => modes.some(mode => ['csv', 'tsv', 'table'].includes(mode)),
		// Whether a shell runs the line, and whether its output is text or a stream of values.
		input => input.source.kind === 'command' && input.source.isShortForm && hasText(input),
		// A Kubernetes watch that ends at once is still a stream.
		({source, settings}) => settings.collect && source.kind === 'url',
	],
};

export const isEarlier = (release: string, other: string) => release.localeCompare(other, 'en', {numeric: true}) < 0;

/** Whether a release after `release` has changed how this watch's input is read. */
export function hasReadingChanged(release: string, versions: Version[], {source, settings}: Watcher): boolean {
	const modes = versions.map(({shape}) => shape.format ?? inputModeFor(settings, source));
	return Object.entries(changedReadings).some(
		([changedIn, tests]) =>
			isEarlier(release, changedIn) && tests.some(test => test({source, settings, versions, modes})),
	);
}
