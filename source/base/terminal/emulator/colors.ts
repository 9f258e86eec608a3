// Tracks which colours and attributes are in force, from the parameters of SGR sequences (`ESC [ … m`).
import {withCache} from '../../lru.js';

// The codes that start an extended colour: `38;5;n` from the palette, or `38;2;r;g;b`.
const foreground = 38;
const background = 48;
const underlineColor = 58;
const validExtendedColor = /^\d\d[;:](?:5[;:]\d{1,3}|2(?::\d?)?(?:[;:]\d{1,3}){3})$/;

/** The attributes that each code switches off. For example, 22 ends both bold (1) and dim (2). */
const switchedOff: Record<number, number[] | undefined> = {
	22: [1, 2],
	23: [3],
	24: [4],
	25: [5],
	27: [7],
	28: [8],
	29: [9],
	39: [foreground],
	49: [background],
};

const simplified = withCache(10_000, parameters => simplify(parameters.split(';')));

/**
 * The colours and attributes in force after a colour code, as the parameters of one code: `1;31` and then `32` give
 * `1;32`. The result is always short enough for `splitColors`.
 */
export function applyColorCode(colors: string, parameters: string): string {
	return simplified(`${colors};${parameters}`);
}

function simplify(parameters: string[]): string {
	// Each colour is kept under `foreground` or `background`, and each attribute under its own code.
	const active = new Map<number, string>();
	for (let index = 0; index < parameters.length; index++) {
		let parameter = parameters[index];
		const code = Number(parameter.split(':')[0]);
		if (code === foreground || code === background || code === underlineColor) {
			// In the form with colons, the arguments are already part of this parameter.
			if (!parameter.includes(':')) {
				const argumentCount = Number(parameters[index + 1]) === 2 ? 4 : 2;
				parameter = parameters.slice(index, index + argumentCount + 1).join(';');
				index += argumentCount;
			}

			if (code !== underlineColor && validExtendedColor.test(parameter)) active.set(code, parameter);
		} else if (code === 0) active.clear();
		else if (parameter === '4:0') active.delete(4);
		else if (code <= 9) active.set(code, String(code));
		else if ((code >= 30 && code <= 37) || (code >= 90 && code <= 97)) active.set(foreground, String(code));
		else if ((code >= 40 && code <= 47) || (code >= 100 && code <= 107)) active.set(background, String(code));
		else for (const key of switchedOff[code] ?? []) active.delete(key);
	}

	return [...active]
		.sort(([a], [b]) => a - b)
		.map(([, parameter]) => parameter)
		.join(';');
}
