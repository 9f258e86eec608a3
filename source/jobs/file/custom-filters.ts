// A filter that is not built in is an executable of that name in `filters/` beside the jobs file.
import {readdirSync} from 'node:fs';
import {dirname, join, resolve} from 'node:path';
import {codeOf, reasonOf} from '../../base/failure.js';
import {rememberIfSecret} from '../../base/mask.js';
import {isExecutable} from '../../io/executable.js';
import {suggest} from '../../options/suggest.js';
import type {Dialect, Filter} from '../filters/filter.js';
import {filterShapes} from '../filters/table.js';
import {findWritableByOthers} from './permissions.js';
import type {Value} from './value.js';

function namesIn(folder: string, at: Value): string[] {
	try {
		return readdirSync(folder);
	} catch (error) {
		if (codeOf(error) === 'ENOENT' || codeOf(error) === 'ENOTDIR') return [];
		throw at.fail(`unknown filter "${at.key}", and ${folder} cannot be read: ${reasonOf(error)}.`);
	}
}

function findExecutable(at: Value, folder: string): string {
	const name = at.key;
	// The name is looked up in the listing, so no path that it spells, such as `../x`, is ever followed.
	const names = namesIn(folder, at);
	if (!names.includes(name)) {
		throw at.fail(
			`unknown filter "${name}".${suggest(name, [...Object.keys(filterShapes), ...names], true)} ` +
				`A filter of your own is an executable of that name in ${folder}, from stdin to stdout. This replaces hooks.py.`,
		);
	}

	const file = join(folder, name);
	if (!isExecutable(file)) throw at.fail(`the filter ${file} is not an executable file (chmod +x makes a script one).`);
	const permissionProblem = findWritableByOthers(file);
	if (permissionProblem) throw at.fail(`not run, since the filter ${name} is a command and ${permissionProblem}.`);
	return file;
}

export function readCustomFilter(at: Value, dialect: Dialect, jobsPath: string): Filter {
	const file = findExecutable(at, resolve(dirname(jobsPath), 'filters'));
	const isScalar = (value: Value) => !value.isMap && !value.isList && !value.isNull;
	const hasKeys = at.isMap || at.isNull;
	for (const option of hasKeys ? at.entries() : []) if (isScalar(option)) rememberIfSecret(option.key, option.text());
	const options = hasKeys
		? Object.fromEntries(at.entries().map(option => [option.key, option.json()]))
		: {value: at.json()};
	const optionsJson = at.isNull ? '{}' : at.isMap ? at.json() : `{"value":${at.json()}}`;
	return {name: at.key, dialect, options, executable: {file, args: isScalar(at) ? [at.text()] : [], optionsJson}};
}
