import type {Address} from '../address.js';

/** Apprise's five priorities, which it knows by their first letters: low, moderate, normal, high and emergency. */
const initials = ['l', 'm', 'n', 'h', 'e'];

/** Reads `?priority=` as a name or a number. `scale` has the service's number for each name, from low to high. */
export function priorityOf(address: Address, scale = [-2, -1, 0, 1, 2]): number | undefined {
	return address.parsedOption(['priority'], text => {
		if (initials.includes(text[0])) return scale[initials.indexOf(text[0])];
		const number = Number(text);
		return /^-?\d+$/.test(text) && number >= scale[0] && number <= scale.at(-1)! ? number : undefined;
	});
}
