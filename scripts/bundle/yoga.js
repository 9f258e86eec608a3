// Stands in for the entry of yoga-layout, Ink's layout engine. That entry awaits its WebAssembly at the top level, which
// rules out CommonJS, and decodes it with fetch, which loads all of Node's HTTP client. This one loads it at once.
import {readFileSync} from 'node:fs';
import {join} from 'node:path';
import loadYoga from '../../node_modules/yoga-layout/dist/binaries/yoga-wasm-base64-esm.js';
import wrapAssembly from '../../node_modules/yoga-layout/dist/src/wrapAssembly.js';

const assembly = {
	instantiateWasm(imports, done) {
		const code = new WebAssembly.Module(readFileSync(join(__dirname, 'yoga.wasm')));
		const instance = new WebAssembly.Instance(code, imports);
		done(instance);
		return instance.exports;
	},
};
loadYoga(assembly);

export default wrapAssembly(assembly);
