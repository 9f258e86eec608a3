// The last version of a recording may have been read by another release, or in another dialect. The same input can then
// give another document. So the first change is checked: if only the reading differs, the new version is recorded and
// not reported. Any other change carries a caveat, if changed-readings.ts lists the input.
import {renderText} from '../../base/terminal/render-text.js';
import type {Document, Node} from '../../document/document.js';
import type {Changes, Version} from '../../watch/events.js';
import type {Review} from '../../watch/tracker.js';
import type {Watcher} from '../../watch/watcher.js';
import {hasReadingChanged, isEarlier} from './changed-readings.js';
import {digest, provenanceOf, releaseOf, type Provenance} from './provenance.js';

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

/** A table's heading and then its rows, each as the text of its cells. Empty unless it is a list of objects. */
function linesOfTable(document: Document): string[] {
	const rows = document.root === 0 && document.kind(0) === 'list' ? document.children(0) : [];
	if (rows.length === 0 || rows.some(row => document.kind(row) !== 'object')) return [];
	const line = (row: Node, read: (cell: Node) => string) => JSON.stringify(document.children(row).map(read));
	return [line(rows[0], cell => document.key(cell)), ...rows.map(row => line(row, cell => document.text(cell)))];
}

/** Release 1.2 took some CSV headers for titles, and so the first row for the header. */
function hasRegainedHeader([old, fresh]: Version[]): boolean {
	const [before, after] = [linesOfTable(old.document), linesOfTable(fresh.document)];
	return before.length > 0 && before.join() === after.slice(1).join();
}

/** Release 1.2 gave some commands to a shell by mistake. What it recorded is then the output of another command. */
function ranInShell({digests}: Provenance, {source}: Watcher): boolean {
	const asShellLine = source.title.replaceAll("'", '');
	return source.isShortForm === true && asShellLine !== source.title && digests?.source[0] === digest(asShellLine);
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
		const wasMisread = release.startsWith('1.2') && (hasRegainedHeader(versions) || ranInShell(old, watcher));
		if (wasMisread || (texts && (await isSameInput(texts, release, watcher, signal))))
			return {...outcome, count: 0, changes: quietly(outcome.changes)};
		const caveat = `this change may be due to the upgrade alone. The version before it was read by jsonwatch ${release}.`;
		return {...outcome, caveat};
	};
}
