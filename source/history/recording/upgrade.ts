// The last version of a recording may have been read by another release, or in another dialect. The same input can then
// give another document. So the first change is checked: if only the reading differs, the new version is recorded and
// not reported. Any other change carries a caveat.
import {renderText} from '../../base/terminal/render-text.js';
import type {Document} from '../../document/document.js';
import {formats} from '../../formats/formats.js';
import {inputModeFor} from '../../input/input-parser.js';
import type {Changes, Version} from '../../watch/events.js';
import type {Review} from '../../watch/tracker.js';
import type {Watcher} from '../../watch/watcher.js';
import {provenanceOf, releaseOf, type Provenance} from './provenance.js';

const htmlFilter = /^(css|xpath|html2text|element-by-.*)$/;

const textOf = (document: Document) => Array.from(document.children(0), line => `${document.text(line)}\n`).join('');

/** Every release reads JSON alike, unless filters come first. */
function isPlainJson({shape}: Version, {source, settings}: Watcher): boolean {
	const mode = shape.format ?? inputModeFor(settings, source);
	const isConverted = Object.entries(formats).some(([name, {loadConverter}]) => name === mode && loadConverter);
	return !shape.isText && !isConverted && !source.filters;
}

/** Whether the two texts are what two releases make of the same input. */
async function isSameInput(texts: string[], release: string, watcher: Watcher, signal: AbortSignal): Promise<boolean> {
	// Releases differ in which text they draw as a terminal would. Drawing both sides would hide a real change in the
	// part that a carriage return overwrites.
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

		if (old.release === now.release || versions.every(version => isPlainJson(version, watcher))) return outcome;
		const texts = versions.every(({shape}) => shape.isText) && versions.map(({document}) => textOf(document));
		if (texts && (await isSameInput(texts, release, watcher, signal)))
			return {...outcome, count: 0, changes: quietly(outcome.changes)};
		const caveat = `this change may be due to the upgrade alone. The version before it was read by jsonwatch ${release}.`;
		return {...outcome, caveat};
	};
}
