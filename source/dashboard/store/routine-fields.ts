// The log gives each routine field one line and updates it in place, so that real changes stay in view:
//
//   12:00:04   web  phase: Running -> Failed     real: a new line
//   12:01:18 · .uptime: 72 -> 74  ×37            routine: one line, with a count
import {createLru} from '../../base/lru.js';
import {isMetric} from '../../fields/metrics.js';
import {mergeSiblings} from '../../summary/merge.js';
import {groupBuckets, type Group} from '../../summary/summarize.js';
import type {Bucket} from '../../summary/tally.js';
import {printPattern, titleOfBucket} from '../../summary/wording.js';
import {sizeOfBucket} from './sizes.js';

/** `count` is how many versions changed it, and `group` is what the last of them did. */
export type RoutineField = {title: string; count: number; time: number; version: number; group: Group; bucket: Bucket};

const maxFields = 200;
/** A field whose examples take more than this counts as several. */
const bytesPerField = 16_384;

export const isDetail = ({bucket}: RoutineField) => bucket.examples[0].terms.isDetail === true;
const minorRankOf = (field: RoutineField) => Number(field.bucket.category === 'clock') + (isDetail(field) ? 2 : 0);

export class RoutineFields {
	readonly #fields = createLru<RoutineField>(maxFields, ({bucket}) => Math.ceil(sizeOfBucket(bucket) / bytesPerField));

	/** The most frequent first, then clocks, and details last. */
	get all(): RoutineField[] {
		return [...this.#fields.values()].sort(
			(a, b) => minorRankOf(a) - minorRankOf(b) || b.count - a.count || a.title.localeCompare(b.title),
		);
	}

	add(buckets: Bucket[], time: number, version: number): void {
		// What an exporter says about itself is only in the list of every change.
		const told = buckets.filter(({examples: [{terms}]}) => !(terms.isDetail && isMetric(terms)));
		for (const bucket of mergeSiblings(told, {objects: 4, keys: 12})) {
			const {pattern, category, count} = bucket;
			const title = category === 'move' ? `${printPattern(pattern.slice(0, -1))} reordered` : titleOfBucket(bucket);
			const name = `${title} ${printPattern(pattern)}`;
			const known = this.#fields.peek(name);
			if (known?.version === version) continue;
			const group: Group =
				count === 1 && category !== 'move' ? groupBuckets([bucket])[0] : {kind: 'many', bucket, skipped: 0, count};
			this.#fields.set(name, {title, count: (known?.count ?? 0) + 1, time, version, group, bucket});
		}
	}
}

/** Each field may have a line, but details share one. */
export const linesWanted = (fields: readonly RoutineField[]) =>
	Math.min(fields.length, fields.filter(field => !isDetail(field)).length + 1);

/** One field on each line, and all that are left on the last. `time` is that of a line's newest change. */
export function onLines(fields: readonly RoutineField[], room: number): Array<{fields: RoutineField[]; time: number}> {
	const lines = Math.min(room, linesWanted(fields));
	return fields.slice(0, lines).map((field, index) => {
		const shared = index < lines - 1 ? [field] : fields.slice(index);
		return {fields: shared, time: Math.max(...shared.map(({time}) => time))};
	});
}
