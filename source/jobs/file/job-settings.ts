// Turns a job's keys into Settings, through the same parsers as the command line's options.
import {homedir} from 'node:os';
import {dirname, resolve} from 'node:path';
import {flagList, type FlagKey, type ListedFlag} from '../../options/flags.js';
import {currentHeaders} from '../../options/http-values.js';
import {readSettings, type Settings, type Uses} from '../../options/settings.js';
import {expand, flagFor, isSet, type Fields} from './keys.js';
import type {Value} from './value.js';

/** Paths in a jobs file are relative to that file, since cron may start us in any folder. */
export function pathFrom(value: Value, written = value.text()): string {
	const path = written.replace(/^~(?=$|[\\/])/, () => homedir());
	return resolve(dirname(value.origin.path), path);
}

/** A key's value as it would be typed after its flag. */
function asTyped(flag: ListedFlag, value: Value): string {
	// A glob with a slash inside starts at a folder. One without matches at any depth.
	const glob = (text: string) => (/^(?!\*\*\/).*\/[^/]/.test(text) ? pathFrom(value, text) : text);
	if (flag.key === 'exclude') return glob(value.text());
	if (flag.key === 'onFile' && /^![^(]/.test(value.text())) return `!${glob(value.text().slice(1))}`;
	if (flag.completes === 'file') return pathFrom(value);
	// The shell fills in the variables of an exec: line itself. Pasting their values into it would run them as code.
	const isExpanded = expandsVariables.includes(flag.key) && !/^\s*exec:/i.test(value.text());
	const text = isExpanded ? expand(value.text(), value) : value.text();
	if (flag.key === 'cookie' && text !== '' && !text.includes('=')) return pathFrom(value, text);
	return flag.key === 'header' && /^@(?!-$)/.test(text) ? `@${pathFrom(value, text.slice(1))}` : text;
}

/** Options in whose values `${NAME}` is filled in from the environment. */
const expandsVariables: FlagKey[] = ['cookie', 'header', 'notify', 'proxy', 'userAgent'];

/** Their flags take one value with commas in it, which a job may write as a list. */
const commaSeparated: FlagKey[] = ['acceptExit', 'acceptStatus', 'columns', 'sort'];

/** The command line's options are the defaults. A job's keys count as if they were typed after them. */
export function settingsFor(fields: Fields, defaults: Uses): Settings {
	const uses: Uses = {...defaults};
	const add = (key: FlagKey, at: Value, texts: string[]) => {
		at.check(() => flagList.find(flag => flag.key === key)!.read(texts));
		uses[key] = [...(uses[key] ?? []), ...texts];
	};

	for (const [name, value] of fields) {
		const flag = flagFor(name);
		if (!flag || flag.key === 'data') continue;
		if (value.isList && commaSeparated.includes(flag.key)) {
			add(flag.key, value, [
				value
					.list()
					.map(item => item.text())
					.join(','),
			]);
			continue;
		}

		if (value.isList && !flag.repeats) throw value.fail(`${value.key} takes one value, not a list.`);
		if (flag.key === 'verbose' && !value.isBoolean) {
			uses.verbose = Array<string>(Math.min(2, value.count())).fill('');
		} else if (!flag.operand || (flag.bare !== undefined && value.isBoolean)) {
			uses[flag.key] = value.boolean() ? [''] : [];
		} else {
			for (const item of value.list()) add(flag.key, item, [asTyped(flag, item)]);
		}
	}

	const [method, headers, cookies] = ['method', 'headers', 'cookies'].map(key => fields.get(key));
	if (method) add('request', method, [method.text()]);
	const pairsOf = (value?: Value) => value?.pairs().map(([name, text]) => [name, expand(text, value)]) ?? [];
	if (headers)
		add(
			'header',
			headers,
			pairsOf(headers).map(([name, text]) => (text.trim() ? `${name}: ${text}` : `${name};`)),
		);
	if (cookies) {
		const written = pairsOf(headers).filter(([name]) => name.toLowerCase() === 'cookie');
		const all = [...written.map(([, text]) => text), ...pairsOf(cookies).map(pair => pair.join('='))];
		add('header', cookies, [`Cookie: ${all.join('; ')}`]);
	}

	if (isSet(fields, 'ssl_no_verify')) uses.insecure = [''];
	if (fields.has('url')) uses.timeout ??= ['60'];
	return withBody(withoutOverriddenHeaders(readSettings(uses, 'job')), fields);
}

function withoutOverriddenHeaders(settings: Settings): Settings {
	const lastOfEach = () => [
		...new Map(currentHeaders(settings.header).map(header => [header[0].toLowerCase(), header])).values(),
	];
	const hasFile = settings.header.some(source => typeof source === 'function');
	return {...settings, header: [hasFile ? lastOfEach : lastOfEach()]};
}

function withBody(settings: Settings, fields: Fields): Settings {
	const data = fields.get('data');
	if (!data) return settings;
	const asJson = isSet(fields, 'data_as_json');
	const isText = !data.isMap && !data.isList;
	const body = isText ? data.text() : asJson ? data.json() : new URLSearchParams(data.pairs()).toString();
	const hasContentType = currentHeaders(settings.header).some(([name]) => name.toLowerCase() === 'content-type');
	const header: Settings['header'] =
		asJson && !hasContentType ? [...settings.header, [['Content-Type', 'application/json']]] : settings.header;
	return {...settings, header, data: [Buffer.from(body)]};
}
