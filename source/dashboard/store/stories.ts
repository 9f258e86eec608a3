// What has happened to each record, for the `v` key. It has only real changes.
import {createLru} from '../../base/lru.js';
import type {Path} from '../../fields/paths.js';
import type {Terms} from '../../fields/profiles.js';
import {condense, type Condensed} from '../../summary/condense.js';
import type {Told} from '../../summary/told.js';
import {sizeOfChanges} from './sizes.js';

/** What one version changed in a record. */
export type Chapter = {time: number; version: number; changes: Condensed[]};

/** `hasGaps`: some chapters were dropped to make room. */
export type Story = {chapters: Chapter[]; hasGaps: boolean; size: number};

const maxBytes = 6 << 20;
const maxChapters = 300;
const maxChangesPerChapter = 12;

export const isState = ({terms}: Told) => terms.role === 'state' && !terms.isDetail;

const sizeOf = ({changes}: Chapter) => 100 + sizeOfChanges(changes);

/** A record is known by its list and its name. What tells repeats apart is part of that. */
export function storyKey(path: Path, {record, depth}: Terms): string | undefined {
	return (
		record &&
		`${path
			.slice(0, Math.max(0, depth! - 1))
			.join('.')
			.slice(0, 200)}\0${record}`
	);
}

export class Stories {
	readonly #stories = createLru<Story>(maxBytes, ({size}) => size);

	get(key: string): Story | undefined {
		return this.#stories.peek(key);
	}

	add(change: Told, time: number, version: number): void {
		const key = storyKey(change.path, change.terms);
		if (!key || change.op === 'move' || change.terms.isLogLine) return;
		const {chapters = [], size: oldSize = key.length * 2 + 200, hasGaps = false} = this.get(key) ?? {};
		const story = {chapters, size: oldSize, hasGaps};
		if (chapters.at(-1)?.version === version) story.size -= sizeOf(chapters.at(-1)!);
		else chapters.push({time, version, changes: []});
		const {changes} = chapters.at(-1)!;
		if (changes.length < maxChangesPerChapter || isState(change)) changes.push(condense(change));
		story.size += sizeOf(chapters.at(-1)!);
		if (chapters.length > maxChapters) {
			// A change of state is what the story is for, so it is the last to go.
			const [dropped] = chapters.splice(
				Math.max(
					0,
					chapters.slice(0, -1).findIndex(old => !old.changes.some(isState)),
				),
				1,
			);
			story.size -= sizeOf(dropped);
			story.hasGaps = true;
		}

		this.#stories.set(key, story);
	}
}
