import {Failure} from '../base/failure.js';
import {unitLengths} from '../base/units.js';
import {size} from './values.js';

/** How much of a recording to keep: an age in milliseconds, or a size in bytes. */
export type Keep = {age: number} | {size: number};

/** The end of the name of the copy that trimming writes. File triggers ignore such files. */
export const trimSuffix = '.jsonwatch-trim';

const {m: min, ...plainUnits} = unitLengths;
const ageUnits = new Map(Object.entries({...plainUnits, min, w: 7 * unitLengths.d, y: 366 * unitLengths.d}));

/** Versions past the limit are deleted, so a missing or ambiguous unit is an error. */
export function parseKeep(text: string): Keep {
	const [, digits = '', unit = ''] = /^(\d+(?:\.\d+)?) ?([a-z]*)$/i.exec(text.trim()) ?? [];
	if (/^m$/i.test(unit)) {
		throw new Failure(
			`cannot tell whether "${text}" means minutes, months or megabytes. Write ${digits}min, ${Math.ceil(Number(digits) * 31)}d or ${digits}MB.`,
		);
	}

	const milliseconds = ageUnits.get(unit);
	if (!milliseconds && !/^(b|[kg]|[kmg]i?b)$/i.test(unit))
		throw new Failure(`takes a time such as 12h or 30d, or a size such as 50MB, not "${text}".`);
	if (Number(digits) === 0) throw new Failure(`takes a limit above 0, not "${text}". To keep all, leave it out.`);
	return milliseconds ? {age: Number(digits) * milliseconds} : {size: size(text)};
}
