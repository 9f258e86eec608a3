// Edits to libraries as they are bundled. None changes what they do; each removes a cost that they pay on import or on every frame.
import {readFileSync} from 'node:fs';

function yogaWithoutAwait(_, path) {
	const loader = readFileSync(path.replace(/src.index\.js$/, 'binaries/yoga-wasm-base64-esm.js'), 'utf8');
	return `const bytes = Buffer.from('${/base64,([\w+/=]{100,})/.exec(loader)[1]}', 'base64');
		const assembly = {
			instantiateWasm(imports, done) {
				const instance = new WebAssembly.Instance(new WebAssembly.Module(bytes), imports);
				done(instance);
				return instance.exports;
			},
		};
		loadYoga(assembly);
		const Yoga = wrapAssembly(assembly);`;
}

const patches = [
	// Most of meow finds and tidies a package.json, and sorts a table of licences to do so. We hand it ours.
	[
		/meow.build.dependencies\.js$/,
		/^(var \w+ = |const \w+ = )(?=require(Normalize|Lib\$1)\(\);|getDefaultExportFromCjs\(normalize)/gm,
		head => `${head}/* @__PURE__ */ `,
	],
	[/meow.build.options\.js$/, /\b(readPackageUpSync|normalizePackageData)(?=\()/g, () => 'Object'],
	// Touching this global loads Node's whole HTTP client. We give ofetch a class of our own.
	[/ofetch.dist.index\.mjs$/, '_globalThis.Headers', () => 'Map'],
	// A top-level await rules out CommonJS. This one would also load Node's whole HTTP client, to decode a data URL.
	[/yoga-layout.dist.src.index\.js$/, 'const Yoga = wrapAssembly(await loadYoga());', yogaWithoutAwait],
	[/yoga-wasm-base64-esm\.js$/, /(?<=base64,)[\w+/=]{100,}/, () => ''],
	// DEV=true is meant for the user's own project. It would make Ink look for React's developer tools.
	[/ink.build.utils\.js$/, "process.env['DEV'] === 'true'", () => 'false'],
	// These two serve only React's developer tools.
	[/ink.build.reconciler\.js$/, /await (import\('.\/devtools.js'\)|loadPackageJson\(\))/g, () => 'undefined'],
	// Ink splits each line into styled cells and joins them again. A line that has its row to itself needs neither.
	[
		/ink.build.output\.js$/,
		/const characters = this.caches.getStyledChars\(line\);[^]*\.map\(line => \{/,
		body => `if (x === 0 && this.operations.every(other => other === operation || (other.y !== y && !other.text?.includes('\\n')))) {
				output[y + offsetY++] = line;
				continue;
			}
			${body} if (typeof line === 'string') return line.trimEnd();`,
	],
	// Ink asks this of every two cells next to each other, and nearly all have the same style.
	[
		/ansi-tokenize.build.diff\.js$/,
		'export function diffAnsiCodes(from, to) {',
		head => `${head} if (from.length === to.length && from.every((code, index) => code === to[index])) return [];`,
	],
];

export const patchLibraries = {
	name: 'patch-libraries',
	setup(build) {
		for (const [filter, text, replace] of patches) {
			build.onLoad({filter}, ({path}) => {
				const source = readFileSync(path, 'utf8');
				const contents = source.replace(text, found => replace(found, path));
				if (contents === source) throw new Error(`${path} has changed, and its patch no longer applies`);
				return {contents};
			});
		}
	},
};
