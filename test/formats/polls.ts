/** Converts one poll after another, with the memory passed on, and gives each one's JSON text. */
export function convertAll(converter, texts) {
	let memory = [];
	return texts.map(text => {
		const converted = converter(Buffer.from(text), memory);
		memory = converted.memory ?? [];
		return converted.json;
	});
}

export const convertOne = (converter, text) => convertAll(converter, [text])[0];
