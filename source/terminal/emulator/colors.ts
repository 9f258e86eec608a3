const switchedOff: Record<number, number[] | undefined> = {
	22: [1, 2],
	23: [3],
	24: [4],
	25: [5],
	27: [7],
	28: [8],
	29: [9],
	39: [38],
	49: [48],
};

const known = new Map<string, string>();

/**
 * The colours and attributes in force after a colour code, as the parameters of one code: `1;31` and then `32` give
 * `1;32`. The result is always short enough for `splitColors`.
 */
export function applyColorCode(colors: string, parameters: string): string {
	const joined = `${colors};${parameters}`;
	let result = known.get(joined);
	if (result === undefined) {
		result = simplify(joined.split(';'));
		if (known.size < 10_000 && joined.length < 128) known.set(joined, result);
	}

	return result;
}

function simplify(parameters: string[]): string {
	// The foreground is kept under 38, the background under 48, and each attribute under its own number.
	const active = new Map<number, string>();
	for (let index = 0; index < parameters.length; index++) {
		let parameter = parameters[index];
		const code = Number(parameter.split(':')[0]);
		if (code === 38 || code === 48 || code === 58) {
			const count = parameter.includes(':') ? 0 : Number(parameters[index + 1]) === 2 ? 4 : 2;
			parameter = parameters.slice(index, index + count + 1).join(';');
			index += count;
			if (code !== 58 && /^\d\d[;:](?:5[;:]\d{1,3}|2(?::\d?)?(?:[;:]\d{1,3}){3})$/.test(parameter))
				active.set(code, parameter);
		} else if (code === 0) active.clear();
		else if (parameter === '4:0') active.delete(4);
		else if (code <= 9) active.set(code, String(code));
		else if ((code >= 30 && code <= 37) || (code >= 90 && code <= 97)) active.set(38, String(code));
		else if ((code >= 40 && code <= 47) || (code >= 100 && code <= 107)) active.set(48, String(code));
		else for (const key of switchedOff[code] ?? []) active.delete(key);
	}

	return [...active]
		.sort(([a], [b]) => a - b)
		.map(([, parameter]) => parameter)
		.join(';');
}
