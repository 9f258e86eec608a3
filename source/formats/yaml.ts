// Converts YAML to JSON text. A fast parser reads the YAML that programs usually print. Whatever it declines, errors
// included, goes to a complete but slow one. Both must give the same text, since recordings hold it.
import {foreignInputFailure} from '../document/syntax-message.js';
import type {Converter} from './converter.js';
import {convertInChunks} from './yaml-chunks.js';
import {convertFully} from './yaml-full.js';

export const convertYaml: Converter = bytes => ({json: yamlToJson(bytes)});

/** Turns YAML into JSON text, a line for each of its documents. Numbers keep their exact value. */
export function yamlToJson(bytes: Buffer): string {
	const foreign = foreignInputFailure(bytes, 'YAML');
	if (foreign) throw foreign;

	// YAML counts a lone carriage return as a line break; the `yaml` package does not.
	const text = bytes.includes('\r') ? bytes.toString().replaceAll(/\r\n?/g, '\n') : bytes.toString();
	return convertInChunks(text) ?? convertFully(text, bytes.length);
}
