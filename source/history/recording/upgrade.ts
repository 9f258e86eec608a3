// The last version of a recording may have been read by another release, or in another dialect. The same input can then
// give another document. So the first change is checked: if only the reading differs, the new version is recorded and
// not reported. Any other change carries a caveat, if changed-readings.ts lists the input.
import {renderText} from '../../base/terminal/render-text.js';
import type {Document} from '../../document/document.js';
import type {Changes} from '../../watch/events.js';
import type {Review} from '../../watch/tracker.js';
import type {Watcher} from '../../watch/watcher.js';
import {hasReadingChanged, isEarlier} from './changed-readings.js';
import {provenanceOf, releaseOf, type Provenance} from './provenance.js';

const htmlFilter = /^(css|xpath|html2text|element-by-.*)$/;

const textOf = (document: Document) => Array.from(document.children(0), line => `${document.text(line)}\n`).join('');

/** Whether the two texts are what two releases make of the same input. */
async function isSameInput(texts: string[], release: string, watcher: Watcher, signal: AbortSignal): Promise<boolean> {
	if (!isEarlier(release, '1.2')) return false;
	// Until 1.2, releases differed in which text they drew as a terminal would. Drawing both sides would hide a real
	// change in the part that a carriage return overwrites.
	const draw = (text: string) => renderText(text, {keepColors: watcher.settings.ansi, signal});
	const [before, after] = texts;
	if ((await draw(before)) === after || before === (await draw(after))) return true;
	if (release !== '1.0' || !watcher.source.filters?.some(({name}) => htmlFilter.test(name))) return false;
	// The HTML filters of 1.0 wrote entities and white space differently.
	const {decodeHTML} = await import('entities/lib/decode.js');
	const normalize = (text: string) => decodeHTML(text).replaceAll(/\s+/g, ' ').replaceAll('> <', '><').trim();
	return normalize(before) === normalize(after);
}

/** Only a patch has these changes, since it must be complete. */
const quietly = (changes: Changes): Changes =>
	function* (options) {
		if (options?.quiet) for (const change of changes(options)) yield {...change, quiet: true};
	};

export function upgradeReviewFor(old: Provenance, watcher: Watcher, recordingPath: string): Review {
	return async (outcome, signal) => {
		const now = provenanceOf(watcher, recordingPath);
		const release = releaseOf(old);
		const versions = [watcher.version!, outcome.version];
		if (old.dialect && old.dialect !== now.dialect && watcher.source.filters) {
			const caveat = `this change may be due to the dialect alone, which was ${old.dialect} and is now ${now.dialect}.`;
			return {...outcome, caveat};
		}

		// How a later release reads its input is not known here.
		const isDowngrade = isEarlier(releaseOf(now), release);
		if (!isDowngrade && !hasReadingChanged(release, versions, watcher)) return outcome;
		const texts = versions.every(({shape}) => shape.isText) && versions.map(({document}) => textOf(document));
		if (texts && (await isSameInput(texts, release, watcher, signal)))
			return {...outcome, count: 0, changes: quietly(outcome.changes)};
		const caveat = `this change may be due to the upgrade alone. The version before it was read by jsonwatch ${release}.`;
		return {...outcome, caveat};
	};
}
