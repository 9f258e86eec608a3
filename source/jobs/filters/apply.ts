import {asBuffer} from '../../document/bytes.js';
import {shapeOf, type Filter} from './table.js';

/** Runs a filter that needs nothing but its input: one whose row has `run`. */
export async function applyPureFilter({bytes, filter}: {bytes: Uint8Array; filter: Filter}): Promise<string> {
	return shapeOf(filter).run!(asBuffer(bytes), filter);
}
