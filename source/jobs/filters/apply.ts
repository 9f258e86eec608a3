import {shapeOf, type Filter} from './table.js';

/** A filter whose row has `run`. */
export type PureFilter = Filter;

/** Runs a filter that needs nothing but its input. */
export async function applyPureFilter(bytes: Buffer, filter: PureFilter): Promise<string> {
	return shapeOf(filter).run!(bytes, filter);
}
