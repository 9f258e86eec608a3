// Looks for a key of several fields, for lists in which no single field is unique:
//
//     host   mount   used
//     a      /       61
//     a      /var    12
//     b      /       40
//
// `host` and `mount` both repeat, but together they identify a record.
import type {Work} from '../../base/slices.js';
import type {Field} from '../../fields/match-field.js';
import {countValues} from './counts.js';
import type {SampleColumn, Sample} from './sample.js';

const maxColumnsTried = 12;
// A field can be part of the key only if this share of its values is in both versions of the list.
const minOverlap = 2 / 3;

/** `overlap` is the share of values that are in both lists. `distinct` counts the different values in the old list. */
function* measure({matching, gap}: Sample, fields: Field[]): Work<{overlap: number; distinct: number}> {
	const counts = yield* countValues(matching, gap, (side, index) => side.fieldHash(index, fields));
	let shared = 0;
	let distinct = 0;
	for (let value = 0; counts.old.counts[value] > 0; value++) {
		shared += Math.min(counts.old.counts[value], counts.new.counts[value]);
		distinct++;
	}

	return {overlap: shared / Math.min(gap.olds.length, gap.news.length), distinct};
}

/** Adds each field in turn to the key, if the key then tells more records apart and still has enough overlap. */
function* combine(sample: Sample, parts: Array<{fields: Field[]}>): Work<{fields: Field[]; distinct: number}> {
	let chosen = {fields: [] as Field[], distinct: 0};
	for (const next of parts) {
		const fields = [...chosen.fields, ...next.fields];
		const {overlap, distinct} = yield* measure(sample, fields);
		if (overlap >= minOverlap && distinct > chosen.distinct) chosen = {fields, distinct};
		if (chosen.distinct === sample.gap.olds.length) break;
	}

	return chosen;
}

/** Finds the fields of a composite key, and adds them to the sample as one column. */
export function* findComposite(sample: Sample): Work<SampleColumn | undefined> {
	const {olds} = sample.gap;
	const stableFields = [];
	const columns = sample.columns.filter(({kind}) => kind !== 'state' && kind !== 'clock' && kind !== 'measure');
	for (const {fields} of columns.slice(0, maxColumnsTried)) {
		const measured = yield* measure(sample, fields);
		if (measured.overlap >= minOverlap && measured.distinct > 1) stableFields.push({fields, ...measured});
	}

	const steadiestFirst = stableFields.toSorted((a, b) => b.overlap - a.overlap || b.distinct - a.distinct);
	let chosen = yield* combine(sample, steadiestFirst);
	// In a long list, a measurement with few possible values has all of them on both sides, so it seems steadier than a
	// real part of the key. Try again with the most distinct fields first.
	if (chosen.distinct < olds.length) {
		const other = yield* combine(
			sample,
			stableFields.toSorted((a, b) => b.distinct - a.distinct),
		);
		if (other.distinct > chosen.distinct) chosen = other;
	}

	return chosen.fields.length > 1 ? sample.addColumn(chosen.fields, 'text') : undefined;
}
