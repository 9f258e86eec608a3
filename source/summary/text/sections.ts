// Finds the section that each line of a text is in, from the lines above it that are indented less.
//
//     Containers:
//       app:                  Containers
//         State:  Waiting     Containers, app
//           Reason:  Pulling  Containers, app, State
import {groupBy} from '../../base/group-by.js';
import {splitAtBlanks, titleOf} from './cells.js';

/**
 * `id` has every title, from the outermost in, and `name` has as many as a reader needs. Both are empty for a line that
 * is in no section. `caption` is the last line such as `[main]`, which heads lines that are not indented.
 */
export type Section = {id: string; name: string; caption: string};

export const keyAndValue =
	/^\s*([\p{L}_%][^:=\s]{0,60}(?: [^:=\s]{1,20}){0,5}?)\s*(?::(?!\/\/|(?<=\d:)\d)|\s=\s|=)\s*(\S.{0,200}?)\s*$/u;

const maxTitleWords = 6;
const maxDepth = 8;
/** The innermost titles that a name always has. */
const titlesInName = 2;
const tabWidth = 8;

export const within = (...names: string[]) => names.filter(Boolean).join(' › ');

const indentOf = (line: string) => /^\s*/.exec(line)![0].replaceAll('\t', ' '.repeat(tabWidth)).length;

/** `eth0` for `2: eth0: <UP> mtu 1500`. A title ends before a value or a number, since those may change. */
function titleIn(line: string): string {
	const [start] = line
		.slice(0, 200)
		.replace(/^\s*(\d+:|[-*●○×])\s/, '')
		.split(/:(?:\s|$)|[{=(<[]/, 1);
	const words = splitAtBlanks(start).slice(0, maxTitleWords);
	const end = words.findIndex(word => !/^[./_"]*\p{L}/u.test(word));
	return titleOf(words.slice(0, end < 0 ? undefined : end).join(' '));
}

/** By line, the names of the records in a text where each starts a paragraph with the same key, such as `Name: web`. */
function recordsIn(lines: readonly string[]): Map<number, string> {
	const openers = lines.flatMap((line, index) => {
		const match = /^\S/.test(line) && !lines[index - 1]?.trim() ? keyAndValue.exec(line) : null;
		return match ? {index, key: match[1], value: match[2]} : [];
	});
	const [alike = []] = [...groupBy(openers, ({key}) => key).values()].filter(({length}) => length > 1);
	if (new Set(alike.map(({value}) => value)).size < alike.length) return new Map();
	return new Map(
		alike.map(({index, key, value}) => [index, titleOf(/^\p{L}/u.test(value) ? value : `${key} ${value}`)]),
	);
}

/** By line. The lines of one section share one object. */
export function sectionsOf(lines: readonly string[]): Section[] {
	const records = recordsIn(lines);
	const found = new Map<string, {section: Section; record: string; titles: string[]}>();
	const above: Array<{indent: number; line: string; title?: string}> = [];
	let [record, caption] = ['', ''];
	const sections = lines.map((line, index) => {
		const indent = line.trim() ? indentOf(line) : undefined;
		while (indent !== undefined && above.length > 0 && above.at(-1)!.indent >= indent) above.pop();
		record = records.get(index) ?? record;
		const titles = above.map(parent => (parent.title ??= titleIn(parent.line))).filter(Boolean);
		const id = within(record, ...titles);
		const key = `${id}\0${caption}`;
		if (!found.has(key)) found.set(key, {section: {id, name: id, caption}, record, titles});
		if (indent !== undefined && above.length < maxDepth) above.push({indent, line});
		const captions = /^(?:\[(.+)\]|#+ (.+)|(\S+):)\s*$/.exec(line);
		if (captions) caption = titleOf(captions[1] ?? captions[2] ?? captions[3]);
		return found.get(key)!.section;
	});

	const alike = groupBy(found.values(), ({record, titles}) => within(record, ...titles.slice(-titlesInName)));
	for (const [name, group] of alike)
		if (group.every(({section}) => section.id === group[0].section.id))
			for (const {section} of group) section.name = name;
	return sections;
}
