// CSV, tables and XML have only text. This decides which text is a number, and names the fields of a record.
//
// The decision looks at one value and its name, never at other rows. Otherwise one new row could change the type of a
// whole column, and every row would be reported as changed.

// An exponent needs a point or a sign, since `1234e56` is more often a commit or a container's id.
const plainNumber = /^-?(?:0|[1-9]\d*)(?:\.\d+(?:[eE][+-]?\d{1,3})?|[eE][+-]\d{1,3})?$/;
const textFieldName =
	/(^|[^a-z])(versions?|ver|release|revision|tag|(tele)?phone|tel|mobile|fax|zip|(zip|post|postal)code|postal)($|[^a-z])/;
// eslint-disable-next-line no-control-regex
const needsEscape = /["\\\u0000-\u001F]/;

/** Whether a field of this name holds text even where it looks like a number. Version `1.10` is not version `1.1`. */
export function isTextField(name: string): boolean {
	return textFieldName.test(name.replaceAll(/([a-z])([A-Z])/g, '$1 $2').toLowerCase());
}

export function stringJson(text: string): string {
	return needsEscape.test(text) ? JSON.stringify(text) : `"${text}"`;
}

/** A number keeps its digits as they are written. */
export function valueJson(text: string, isText: boolean): string {
	return !isText && plainNumber.test(text) ? text : stringJson(text);
}

/** JSON for a decimal number that may be written as `+1`, `007`, `.5` or `5.`. */
export function decimalJson(text: string): string | undefined {
	const parts = /^(?:\+|(-))?(?=\.?\d)(\d*)(?:\.(\d*))?(e[+-]?\d+)?$/i.exec(text);
	if (!parts) return undefined;
	const [, sign = '', whole, fraction, exponent = ''] = parts;
	return `${sign}${whole.replace(/^0+/, '') || '0'}${fraction ? `.${fraction}` : ''}${exponent}`;
}

/** `key` is the JSON that goes before the value. */
export type Field = {key: string; isText: boolean; isUnnamed: boolean};

/** An empty name becomes `column3`, and a second `name` becomes `name_2`, so that no value hides another. */
export function fieldsOf(header: readonly string[]): Field[] {
	const usedNames = new Set(header);
	const counts = new Map<string, number>();
	return header.map((name, index) => {
		const base = name || `column${index + 1}`;
		let count = counts.get(base) ?? 0;
		let unique: string;
		do unique = ++count === 1 ? base : `${base}_${count}`;
		while (unique !== name && usedNames.has(unique));
		counts.set(base, count);
		usedNames.add(unique);
		return {key: `${JSON.stringify(unique)}:`, isText: isTextField(name), isUnnamed: name === ''};
	});
}

export function recordJson(fields: readonly Field[], cells: readonly string[], toJson = valueJson): string {
	const members: string[] = [];
	for (let index = 0; index < fields.length; index++) {
		const {key, isText, isUnnamed} = fields[index];
		const cell = cells[index] ?? '';
		// Spreadsheets save empty columns to the right of the data.
		if (cell !== '' || !isUnnamed) members.push(key + toJson(cell, isText));
	}

	return `{${members.join(',')}}`;
}
