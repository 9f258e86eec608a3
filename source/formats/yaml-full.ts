// Converts any YAML to JSON text with the `yaml` package, which is complete but slow. Its results and error messages
// are the reference for the fast path in yaml-fast.ts.
import {
	Composer,
	isScalar,
	Lexer,
	Pair,
	Parser,
	Scalar,
	visit,
	YAMLMap,
	type CST,
	type Document as YamlDocument,
	type Node,
	type YAMLError,
} from 'yaml';
import {near} from '../base/excerpt.js';
import {Failure, reasonOf} from '../base/failure.js';
import {formatSize} from '../base/units.js';
import {maxDepth, tooDeep} from '../document/scan.js';
import {decimalToJson} from './yaml-scalars.js';

/** A scalar that is already JSON text, and is written as it is. */
class RawJson {
	constructor(readonly json: string) {}
}

/** Returns a line of JSON for each document. `byteLength` is the size of the input, which limits that of the result. */
export function convertFully(text: string, byteLength: number): string {
	const composer = new Composer({intAsBigInt: true, merge: true, uniqueKeys: false, logLevel: 'error'});
	// Aliases can make a few lines stand for gigabytes.
	const writer = new JsonWriter(Math.max(8 << 20, byteLength * 32));
	for (const document of composer.compose(tokensOf(text))) {
		if (document.errors.length > 0) throw failureFor(document.errors[0], text);
		const value = valueOf(document);
		// A stray `---` at the end starts a document that holds nothing.
		if (isScalar(document.contents) && document.contents.source === '' && document.contents.type === 'PLAIN') continue;
		writer.write(value, 0);
		writer.add('\n');
	}

	return writer.text;
}

/** Checks the depth while parsing. The library would build all of a very deep nesting in memory before it fails. */
function* tokensOf(text: string): Generator<CST.Token, void, void> {
	const parser = new Parser();
	for (const lexeme of new Lexer().lex(text)) {
		yield* parser.next(lexeme);
		// The document and a scalar are on the stack too.
		if (parser.stack.length > maxDepth + 2) throw new Failure(`refused: ${tooDeep}`);
	}

	yield* parser.end();
}

function failureFor({code, message, pos: [at]}: YAMLError, text: string): Failure {
	if (code === 'RESOURCE_EXHAUSTION') return new Failure(`refused: ${tooDeep}`);
	// The library reads on past such a key, and then blames something else.
	const lineStart = text.lastIndexOf('\n', at - 1) + 1;
	const noBreak = /^([^\n"'#]*?:|[ -]*)[\u00A0\u2007\u202F]/.exec(text.slice(lineStart, lineStart + 4096));
	const offset = noBreak ? lineStart + noBreak[1].length : at;
	const lines = text.slice(0, offset).split('\n');
	const column = lines[lines.length - 1].length;
	const excerpt = near(text.slice(0, offset), text.slice(offset));
	// The library's message may quote a few characters, which could not be recognised as part of a secret.
	const said = excerpt.includes('***') ? code.toLowerCase().replaceAll('_', ' ') : message;
	const reason = noBreak ? 'a no-break space in place of a space' : said;
	return new Failure(`not YAML: ${reason} at line ${lines.length}, column ${column + 1}${excerpt}`);
}

function valueOf(document: YamlDocument.Parsed): unknown {
	try {
		visit(document, {
			Scalar(role, scalar) {
				const json = exactJsonOf(scalar);
				if (json !== undefined) scalar.value = role === 'key' ? scalar.source : new RawJson(json);
			},
		});
		wrapTagged(document);
		return document.toJS({mapAsMap: true, maxAliasCount: -1});
	} catch (error) {
		throw new Failure(error instanceof RangeError ? `refused: ${tooDeep}` : `not YAML: ${reasonOf(error)}`);
	}
}

const standardTag = /^(!|tag:yaml\.org,2002:(str|int|float|bool|null|map|seq|set|omap|pairs|binary|timestamp|merge))$/;

/** A tag such as CloudFormation's is part of the value: `!Ref x` becomes `{"!Ref": "x"}`. */
function wrapTagged(document: YamlDocument.Parsed): void {
	visit(document, {
		Value(role, node): Node | undefined {
			if (node.tag === undefined || standardTag.test(node.tag)) return undefined;
			const tag = node.tag.replace('tag:yaml.org,2002:', '!!');
			const wrapper = role === 'key' && isScalar(node) ? new Scalar(`${tag} ${node.source}`) : new YAMLMap();
			if (wrapper instanceof YAMLMap) wrapper.items.push(new Pair(new Scalar(tag), node));
			// An alias must give the value with its tag.
			wrapper.anchor = node.anchor;
			node.anchor = node.tag = undefined;
			return wrapper;
		},
	});
}

/** The JSON for a scalar that JSON.stringify would round or mangle. */
function exactJsonOf({value, source = ''}: Scalar): string | undefined {
	if (value instanceof Date || value instanceof Uint8Array) return JSON.stringify(source);
	if (typeof value === 'bigint') return String(value);
	return typeof value === 'number' ? (decimalToJson(source) ?? String(value)) : undefined;
}

class JsonWriter {
	text = '';

	constructor(readonly maxLength: number) {}

	add(text: string): void {
		this.text += text;
		if (this.text.length > this.maxLength) {
			throw new Failure(`refused: the YAML aliases expand to more than ${formatSize(this.maxLength)}`);
		}
	}

	write(value: unknown, depth: number): void {
		const isList = Array.isArray(value) || value instanceof Set;
		if (!isList && !(value instanceof Map)) {
			this.add(value instanceof RawJson ? value.json : JSON.stringify(value ?? null));
			return;
		}

		if (depth >= maxDepth) throw new Failure(`refused: ${tooDeep}`);
		let separator = '';
		this.add(isList ? '[' : '{');
		for (const [key, member] of (value as Map<unknown, unknown>).entries()) {
			this.add(separator + (isList ? '' : `${JSON.stringify(this.#keyText(key, depth))}:`));
			this.write(member, depth + 1);
			separator = ',';
		}

		this.add(isList ? ']' : '}');
	}

	#keyText(key: unknown, depth: number): string {
		if (typeof key === 'string') return key;
		const writer = new JsonWriter(this.maxLength - this.text.length);
		writer.write(key, depth + 1);
		return writer.text;
	}
}
