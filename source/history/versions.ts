import {interleave} from '../base/slices.js';
import {Document} from '../document/document.js';
import {scan} from '../document/scan.js';
import type {Version} from '../watch/events.js';

/** The versions that the user can step through, numbered from `first` to `last`. Both are 0 while there are none. */
export type Versions = {
	readonly first: number;
	readonly last: number;
	versionAt: (number: number) => Promise<Version>;
};

/** `near` is a similar document, whose index saves most of the work. */
export async function restoreDocument(bytes: Buffer, near?: Document): Promise<Document> {
	return bytes.length === 0 ? Document.none : interleave(scan(bytes, {previous: near}));
}

/** A cache of the most recently rebuilt versions. Stepping through time asks for each of them twice. */
export class RecentVersions {
	#versions: Version[] = [];

	get all(): readonly Version[] {
		return this.#versions;
	}

	add(version: Version): Version {
		this.#versions = [version, ...this.#versions.filter(({number}) => number !== version.number)].slice(0, 3);
		return version;
	}

	clear(): void {
		this.#versions = [];
	}
}
