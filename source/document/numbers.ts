/** A number's exact value: `digits` × 10 ^ `exponent`. */
export type Decimal = {digits: bigint; exponent: number};

const plainNumber = /^(?:0|-?[1-9]\d*|-?(?:0|[1-9]\d*)\.\d*[1-9])$/;
const numberParts = /^(-?)(\d*)\.?(\d*)(?:e([+-]?\d+))?$/i;

/** A number this long or shorter, with no exponent and no needless zero, is its own canonical form. */
export const plainLength = 24;

/** One spelling for each exact value, so that `1.0`, `1` and `10e-1` compare equal and nothing is rounded. */
export function canonicalNumber(source: string): string {
	if (source.length <= plainLength && plainNumber.test(source)) return source;
	const parts = numberParts.exec(source);
	if (!parts) return source;
	const [, sign, whole, fraction, power] = parts;
	const padded = (whole + fraction).replace(/^0+/, '');
	let length = padded.length;
	while (padded[length - 1] === '0') length--;
	if (length === 0) return '0';

	const digits = padded.slice(0, length);
	const shift = padded.length - length - fraction.length;
	const exponent = power ? BigInt(power) + BigInt(shift) : shift;
	if (exponent >= -plainLength && exponent <= plainLength) {
		const plain = sign + withPoint(digits, Number(exponent));
		if (plain.length <= plainLength) return plain;
	}

	return `${sign}${digits}e${exponent}`;
}

function withPoint(digits: string, exponent: number): string {
	if (exponent >= 0) return digits + '0'.repeat(exponent);
	const padded = digits.padStart(1 - exponent, '0');
	return `${padded.slice(0, exponent)}.${padded.slice(exponent)}`;
}

/** Undefined for NaN, the infinities and numbers too large to calculate with. */
export function toDecimal(source: string): Decimal | undefined {
	const parts = source.length <= 1000 ? numberParts.exec(source) : undefined;
	if (!parts) return undefined;
	const [, sign, whole, fraction, power = '0'] = parts;
	const exponent = Number(power) - fraction.length;
	return Math.abs(exponent) > 2000 ? undefined : {digits: BigInt(sign + whole + fraction), exponent};
}

export function subtract(a: Decimal, b: Decimal): Decimal {
	const exponent = Math.min(a.exponent, b.exponent);
	const scaled = (value: Decimal) => value.digits * 10n ** BigInt(value.exponent - exponent);
	return {digits: scaled(a) - scaled(b), exponent};
}

export function magnitude({digits, exponent}: Decimal): Decimal {
	return {digits: digits < 0n ? -digits : digits, exponent};
}

export function formatDecimal({digits, exponent}: Decimal): string {
	return canonicalNumber(`${digits}e${exponent}`);
}
