// Becomes dist/bytecode.js: the cache of V8's bytecode for a bundle.
//
// V8 trusts the bytecode that it is given. It compares only its own version and flags and the length of the source, and
// crashes on bytecode that is damaged or comes from another Node with the same V8. So each file starts with a line that
// says what it was made from and by, with a checksum, and the file is used only if all of that line is right.
const fs = require('node:fs');
const {dirname, isAbsolute, join} = require('node:path');
const {cachedDataVersionTag} = require('node:v8');
const {crc32} = require('node:zlib');

/** The tag stands for V8's flags and the processor's features. */
const engineName = () => [process.version, process.platform, process.arch, cachedDataVersionTag()].join('-');

function headerFor(source, bytecode) {
	// The executable's size tells two builds of one version apart, such as a distribution's and the official one.
	const facts = [engineName(), fs.statSync(process.execPath).size];
	return `${[...facts, source.length, crc32(source), bytecode.length, crc32(bytecode)].join(' ')}\n`;
}

const isOurs = ({uid}) => !process.geteuid || uid === process.geteuid();
const isPrivate = stats => isOurs(stats) && (!process.geteuid || (stats.mode & 0o022) === 0);

/** Where the user's cache keeps a bundle's bytecode, or undefined if the environment names no such folder. */
function userCachePath(name, env = process.env, platform = process.platform) {
	const inHome = env.HOME && join(env.HOME, platform === 'darwin' ? 'Library/Caches' : '.cache');
	const folders = platform === 'win32' ? [env.LOCALAPPDATA] : [env.XDG_CACHE_HOME, inHome];
	const folder = folders.find(path => path && isAbsolute(path));
	return folder && join(folder, 'jsonwatch', `${name}-${engineName()}.bytecode`);
}

/** Returns undefined unless the file holds intact bytecode that this very Node made from `source`. */
function readBytecode(path, source, {mustBePrivate = false} = {}) {
	let file;
	try {
		file = fs.openSync(path, fs.constants.O_RDONLY | fs.constants.O_NONBLOCK);
		// Bytecode is code, so a file that another user could have written must not run.
		if (mustBePrivate && !isPrivate(fs.fstatSync(file))) return undefined;
		const bytes = fs.readFileSync(file);
		const start = bytes.indexOf('\n') + 1;
		const bytecode = bytes.subarray(start);
		return bytes.toString('latin1', 0, start) === headerFor(source, bytecode) ? bytecode : undefined;
	} catch {
		return undefined;
	} finally {
		if (file !== undefined) fs.closeSync(file);
	}
}

/** Makes a folder only inside one of our own: under sudo, HOME may be another user's, who could not remove it. */
function makeOwnFolder(path, mayMakeParent = true) {
	if (fs.existsSync(path)) {
		if (!isOurs(fs.statSync(path))) throw new Error(`${path} belongs to another user`);
		return;
	}

	// The parent is such a folder as ~/.cache. A home folder that does not exist is not made.
	const parent = dirname(path);
	if (mayMakeParent || fs.existsSync(parent)) makeOwnFolder(parent, false);
	fs.mkdirSync(path, {mode: 0o700});
}

/** Replaces the file in one step. A failure is ignored, since it only makes the next start slower. */
function writeBytecode(path, source, script, mode) {
	const temporary = `${path}.${process.pid}`;
	try {
		makeOwnFolder(dirname(path));
		const file = fs.openSync(temporary, 'wx', mode);
		try {
			const bytecode = script.createCachedData();
			fs.writeFileSync(file, Buffer.concat([Buffer.from(headerFor(source, bytecode)), bytecode]));
			fs.renameSync(temporary, path);
		} finally {
			fs.closeSync(file);
			fs.rmSync(temporary, {force: true});
		}
	} catch {
		// The folder is read-only or full, or not ours.
	}
}

module.exports = {readBytecode, userCachePath, writeBytecode};
