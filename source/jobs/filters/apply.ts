import {asBuffer} from '../../document/bytes.js';
import type {Filter} from './filter.js';
import {shapeOf} from './table.js';

/** Runs a filter that needs nothing but its input: one whose row has `run`. */
export async function applyPureFilter({bytes, filter}: {bytes: Uint8Array; filter: Filter}): Promise<string> {
	return shapeOf(filter).run!(asBuffer(bytes), filter);
}
