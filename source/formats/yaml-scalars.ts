// Writes YAML's unquoted scalars as JSON, by the core schema of YAML 1.2. Numbers never pass through a double.

/** `+.50` becomes `0.50`. Undefined if the text is not a decimal number. */
export function decimalToJson(source: string): string | undefined {
	const parts = /^([+-]?)0*(\d*)(?:\.(\d*))?(e[+-]?\d+)?$/i.exec(source);
	if (!parts) return undefined;
	const [, sign, whole, fraction, power = ''] = parts;
	return `${sign === '-' ? '-' : ''}${whole || '0'}${fraction ? `.${fraction}` : ''}${power}`;
}

const keywords = new Map(
	Object.entries({
		null: ['', '~', 'null', 'Null', 'NULL'],
		true: ['true', 'True', 'TRUE'],
		false: ['false', 'False', 'FALSE'],
	}).flatMap(([json, spellings]) => spellings.map(spelling => [spelling, json])),
);

/** The JSON for a null or a boolean. */
export const keywordToJson = (source: string) => (source.length > 5 ? undefined : keywords.get(source));

/** Undefined if the scalar is not a number. */
export function numberToJson(source: string): string | undefined {
	// No number starts with a letter, and most strings do.
	if (source.charCodeAt(0) > 0x39) return undefined;
	if (/^[1-9]\d*$/.test(source)) return source;
	if (/^(?:[+-]?\d+|0o[0-7]+|0x[\da-fA-F]+)$/.test(source)) return String(BigInt(source));
	if (/^[+-]?(?:\.\d+|\d+(?:\.\d*)?)(?:[eE][+-]?\d+)?$/.test(source)) return decimalToJson(source);
	if (/^[+-]?\.(?:inf|Inf|INF)$/.test(source)) return source.startsWith('-') ? '-Infinity' : 'Infinity';
	return /^\.(?:nan|NaN|NAN)$/.test(source) ? 'NaN' : undefined;
}
