// The keys that say how a job's changes are told: `differ`, `diff_tool` and `contextlines`.
import {suggest} from '../../options/suggest.js';
import type {Fields} from '../file/keys.js';
import type {Value} from '../file/value.js';
import {splitWords} from '../file/words.js';
import type {Dialect} from '../filters/filter.js';

export type JobDiffer = {
	/**
	 * Undefined if the job names none. Its stdout is then in the usual format, and only its messages have context lines.
	 */
	name?: 'unified' | 'wdiff' | 'table' | 'deepdiff' | 'command';
	contextLines?: number;
	showsRanges: boolean;
	command?: string[];
	/** urlwatch reports what a `diff_tool` prints even after status 0. To webchanges, that status means no change. */
	reportsAnyOutput: boolean;
	/** For deepdiff: the format of the text, and what is no difference. */
	dataType?: 'yaml' | 'xml';
	ignoresOrder?: boolean;
	ignoresCase?: boolean;
	digits?: number;
};

const names = ['unified', 'wdiff', 'table', 'deepdiff', 'command'] as const;
const unsupported = ['image', 'ai_google'];

/** The options of the job's differ, with the configuration's `differ_defaults` for those that it leaves out. */
export function differOptions(fields: Fields, defaults?: Value): Fields {
	const value = fields.get('differ');
	const own: Fields = new Map(value?.isMap ? value.entries().map(option => [option.key, option]) : []);
	if (value && !value.isMap) own.set('name', value);
	const name = own.get('name')?.text() ?? (own.has('command') ? 'command' : 'unified');
	const inherited = defaults?.get(name)?.entries() ?? [];
	const all = [...inherited.map((option): [string, Value] => [option.key, option]), ...own];
	return new Map(all.filter(([, option]) => !option.isNull));
}

function impliedName(fields: Fields, command: Value | undefined): string | undefined {
	if (command) return 'command';
	// The only `diff_tool` that is not a command.
	if (fields.has('diff_tool')) return 'deepdiff';
	return fields.has('differ') ? 'unified' : undefined;
}

export function readDiffer(
	fields: Fields,
	options: Fields,
	dialect: Dialect,
	warn: (message: string) => void,
): JobDiffer {
	const tool = fields.get('diff_tool');
	const command = options.get('command') ?? (tool?.text().startsWith('deepdiff') ? undefined : tool);
	const written = options.get('name');
	let name = written?.text() ?? impliedName(fields, command);
	if (written && !names.some(known => known === name)) {
		const hint = unsupported.includes(name!) ? '' : suggest(name!, names);
		warn(`${written.place}: there is no ${name} differ here, so the usual diff is shown.${hint}`);
		name = undefined;
	}

	if (name === 'command' && !command) throw written!.fail('the command differ needs a command.');
	const dataType = options.get('data_type')?.text();
	return {
		name: name as JobDiffer['name'],
		contextLines: (options.get('context_lines') ?? fields.get('contextlines'))?.count(),
		showsRanges: options.get('range_info')?.boolean() ?? name === 'unified',
		command: name === 'command' ? command!.check(() => splitWords(command!.text())) : undefined,
		reportsAnyOutput: dialect === 'urlwatch' && !options.has('command'),
		dataType: dataType === 'yaml' || dataType === 'xml' ? dataType : undefined,
		ignoresOrder: options.get('ignore_order')?.boolean(),
		ignoresCase: options.get('ignore_string_case')?.boolean(),
		digits: options.get('significant_digits')?.count(),
	};
}
