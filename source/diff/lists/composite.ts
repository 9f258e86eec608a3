import type {Work} from '../../work/slices.js';
import type {Field} from '../fields.js';
import {countValues} from './counts.js';
import type {Column, Sample} from './sample.js';

const maxTried = 12;
const maxFields = 4;
const minOverlap = 2 / 3;

/** `overlap`: what share of the values is there on both sides. `distinct`: how many different ones the old side has. */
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

/** Takes the fields in turn, and keeps each that tells more records apart while the values still last. */
function* combine(sample: Sample, parts: Array<{fields: Field[]}>): Work<{fields: Field[]; distinct: number}> {
	let chosen = {fields: [] as Field[], distinct: 0};
	for (const next of parts) {
		const fields = [...chosen.fields, ...next.fields];
		const {overlap, distinct} = yield* measure(sample, fields);
		if (overlap >= minOverlap && distinct > chosen.distinct) chosen = {fields, distinct};
		if (chosen.distinct === sample.gap.olds.length || chosen.fields.length === maxFields) break;
	}

	return chosen;
}

/** Fields that tell the records apart only together, as a host and a mount point do. Their values outlast the poll. They are added to the sample as one column. */
export function* findComposite(sample: Sample): Work<Column | undefined> {
	const {olds} = sample.gap;
	const lasting = [];
	const columns = sample.columns.filter(({kind}) => kind !== 'state' && kind !== 'clock' && kind !== 'measure');
	for (const {fields} of columns.slice(0, maxTried)) {
		const measured = yield* measure(sample, fields);
		if (measured.overlap >= minOverlap && measured.distinct > 1) lasting.push({fields, ...measured});
	}

	const steadiestFirst = lasting.toSorted((a, b) => b.overlap - a.overlap || b.distinct - a.distinct);
	let chosen = yield* combine(sample, steadiestFirst);
	// In a long list every value of a small gauge is there on both sides, so it seems steadier than a real part of the key.
	if (chosen.distinct < olds.length) {
		const other = yield* combine(
			sample,
			lasting.toSorted((a, b) => b.distinct - a.distinct),
		);
		if (other.distinct > chosen.distinct) chosen = other;
	}

	return chosen.fields.length > 1 ? sample.addColumn(chosen.fields, 'text') : undefined;
}
