const entities: Record<string, string> = {'&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;'};

/** Writes each `special` character of a text as an HTML or XML entity. */
export function escapeMarkup(text: string, special = /[&<>]/g): string {
	// Most texts have none, and a search is quicker than a replacement.
	if (text.search(special) === -1) return text;
	return text.replaceAll(special, character => entities[character] ?? `&#${character.codePointAt(0)};`);
}
