// The entities that a DOCTYPE declares. Only those that stand for plain text are expanded, and only up to a limit, so
// a document can neither read a file or URL nor grow to gigabytes.
import {formatSize} from '../base/units.js';

const declaration = /<!--[^]*?(?:-->|$)|<!ENTITY\s+([^\s%"'<>]+)\s+(?:"([^"]*)"|'([^']*)'|SYSTEM|PUBLIC)/g;
const reference = /&(?:#(\d{1,7})|#x([\da-fA-F]{1,6})|(amp|lt|gt|quot|apos));/g;

/** Adds to the parser's table of entities. One that is declared but never used does no harm, and is not refused. */
export function declareEntities(
	doctype: string,
	entities: Record<string, string>,
	maxLength: number,
	refuse: (reason: string) => Error,
): void {
	let expanded = 0;
	for (const match of doctype.matchAll(declaration)) {
		const name = match.at(1);
		// The first declaration of a name is the one that counts.
		if (name === undefined || name in entities) continue;
		const declaredValue = match.at(2) ?? match.at(3);
		const isPlain = declaredValue !== undefined && !/[<&]/.test(declaredValue.replaceAll(reference, ''));
		const text = isPlain ? expandReferences(declaredValue, entities) : undefined;
		Object.defineProperty(entities, name, {
			get() {
				if (declaredValue === undefined) throw refuse(`&${name}; is an external entity, and those are never read`);
				if (text === undefined) throw refuse(`&${name}; holds markup or other entities, and those are never expanded`);
				expanded += text.length;
				if (expanded > maxLength) throw refuse(`the entities expand to more than ${formatSize(maxLength)}`);
				return text;
			},
		});
	}
}

function expandReferences(text: string, entities: Record<string, string>): string {
	return text.replaceAll(reference, (whole, decimal?: string, hex?: string, name?: string) => {
		if (name) return entities[name];
		const code = Number(decimal ?? `0x${hex}`);
		return code <= 0x10_ff_ff ? String.fromCodePoint(code) : whole;
	});
}
