import {dependsOnTime} from '../../input/jq/jq.js';
import {textOption, type Filter} from '../filters/filter.js';
import {runsCommand} from '../filters/table.js';
import type {Job} from '../job.js';

/** Whether the same body always gives the same result. A program can be edited, or can read more than its input. */
export function hasRepeatableFilters({source}: Job): boolean {
	const filters = (source.filters ?? []) as readonly Filter[];
	return !filters.some(
		filter => runsCommand(filter) || (filter.name === 'jq' && dependsOnTime(textOption(filter, 'query'))),
	);
}
