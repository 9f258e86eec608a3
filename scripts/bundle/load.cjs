// Becomes dist/load.js. It loads a bundle with the bytecode that V8 compiled during the build, which halves the time
// of a start. Node does this itself from version 22.8 on. V8 ignores bytecode from another version of itself.
const {readFileSync} = require('node:fs');
const {join} = require('node:path');
const {debuglog} = require('node:util');
const {Script} = require('node:vm');

/** By file name, as in `./main.js`. */
const bundles = new Map();

function bytecodeOf(path) {
	try {
		return readFileSync(`${path}.bytecode`);
	} catch {
		return undefined;
	}
}

function load(name) {
	if (!name.startsWith('./')) return require(name);
	if (!bundles.has(name)) {
		const path = join(__dirname, name);
		debuglog('module')('load %j', path);
		const source = `(function (exports, require, module, __filename, __dirname) {${readFileSync(path, 'utf8')}\n})`;
		const script = new Script(source, {filename: path, cachedData: bytecodeOf(path)});
		const module = {exports: {}};
		bundles.set(name, {path, script, module});
		script.runInThisContext()(module.exports, load, module, path, __dirname);
	}

	return bundles.get(name).module.exports;
}

module.exports = {load, bundles};
