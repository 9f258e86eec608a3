// The units in which programs print sizes and durations, each with what one of it is in bytes, seconds or plain numbers.

const prefixes = ['k', 'M', 'G', 'T', 'P', 'E'];

/** Units that follow a single number: `128Mi`, `1.5 GB`, `250m`, `45%`. */
export const scaleUnits: Record<string, number> = {
	...{'': 1, '%': 1, B: 1, byte: 1, bytes: 1, n: 1e-9, u: 1e-6, m: 1e-3, K: 1e3, KB: 1e3},
	...Object.fromEntries(
		prefixes.flatMap((prefix, index): Array<[string, number]> => [
			[prefix, 1000 ** (index + 1)],
			[`${prefix}B`, 1000 ** (index + 1)],
			[`${prefix.toUpperCase()}i`, 1024 ** (index + 1)],
			[`${prefix.toUpperCase()}iB`, 1024 ** (index + 1)],
		]),
	),
};

const spellings = (seconds: number, words: string) => words.split(' ').map(word => [word, seconds] as const);

/** Units of time, several of which may be added up: `5d17h`, `1h 30min`. A lone `m` is taken from `scaleUnits`. */
export const timeUnits: Record<string, number> = Object.fromEntries([
	...spellings(1e-9, 'ns'),
	...spellings(1e-6, 'us µs μs'),
	...spellings(1e-3, 'ms'),
	...spellings(1, 's sec second seconds'),
	...spellings(60, 'm min minute minutes'),
	...spellings(3600, 'h hour hours'),
	...spellings(86_400, 'd day days'),
	...spellings(7 * 86_400, 'w week weeks'),
	...spellings(30 * 86_400, 'month months'),
	...spellings(365 * 86_400, 'y year years'),
]);
