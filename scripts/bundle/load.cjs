// Becomes dist/load.js. It loads a bundle with its bytecode, which spares V8 most of the compiling.
// A clone has the bytecode that the build wrote. A package has none, and saves its own in the user's cache folder.
const {readFileSync} = require('node:fs');
const {basename, join} = require('node:path');
const {debuglog} = require('node:util');
const {Script} = require('node:vm');
const {readBytecode, userCachePath, writeBytecode} = require('./bytecode.js');

/** By file name, as in `./main.js`. */
const bundles = new Map();

function load(name) {
	if (!name.startsWith('./')) return require(name);
	if (!bundles.has(name)) {
		const path = join(__dirname, name);
		const source = readFileSync(path);
		const cachePath = userCachePath(basename(name));
		const cachedData =
			readBytecode(`${path}.bytecode`, source) ?? (cachePath && readBytecode(cachePath, source, {mustBePrivate: true}));
		const wrapped = `(function (exports, require, module, __filename, __dirname) {${source}\n})`;
		const script = new Script(wrapped, {filename: path, cachedData});
		const isCached = cachedData && !script.cachedDataRejected;
		debuglog('module')('load %j %s bytecode', path, isCached ? 'with' : 'without');
		const module = {exports: {}};
		bundles.set(name, {path, source, script, module});
		script.runInThisContext()(module.exports, load, module, path, __dirname);
		// Saved now and not at exit: by then the program may have changed V8's flags, and a kill would skip it.
		if (cachePath && !isCached) writeBytecode(cachePath, source, script, 0o600);
	}

	return bundles.get(name).module.exports;
}

module.exports = {load, bundles};
