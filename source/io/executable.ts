import {accessSync, constants, lstatSync, statSync} from 'node:fs';
import {join} from 'node:path';

/** In the order that cmd.exe tries them. */
const windowsExtensions = ['.com', '.exe', '.bat', '.cmd'];

/**
 * Finds a program's file from its name or path. On Windows only the extension makes a file a program: Node's folder
 * there has both `npm`, a script for other systems, and `npm.cmd`.
 */
export function findProgram(
	name: string,
	platform = process.platform,
	path = process.env.PATH ?? '',
): string | undefined {
	const isWindows = platform === 'win32';
	const needsExtension = isWindows && !windowsExtensions.some(extension => name.toLowerCase().endsWith(extension));
	const names = needsExtension ? windowsExtensions.map(extension => name + extension) : [name];
	const folders = (isWindows ? path.replaceAll('"', '').split(';') : path.split(':')).filter(Boolean);
	const paths = /[\\/]/.test(name) ? names : folders.flatMap(folder => names.map(file => join(folder, file)));
	return paths.find(file => isExecutable(file) || (isWindows && isStoreAlias(file)));
}

/** A program from the Microsoft Store, such as winget, is on the PATH as a link that can be run but not followed. */
function isStoreAlias(path: string): boolean {
	try {
		statSync(path, {throwIfNoEntry: false});
		return false;
	} catch {
		return isFileOrLink(path);
	}
}

function isFileOrLink(path: string): boolean {
	try {
		return !lstatSync(path).isDirectory();
	} catch {
		return false;
	}
}

/** Whether the path leads to a file that this user may run. */
export function isExecutable(path: string): boolean {
	try {
		// Most paths that are tried do not exist, and asking this way throws no error for them.
		if (!statSync(path, {throwIfNoEntry: false})?.isFile()) return false;
		accessSync(path, constants.X_OK);
		return true;
	} catch {
		return false;
	}
}
