import {absent, type Document, type Node} from '../document/document.js';
import {escapeLine} from '../terminal/escape.js';
import {findField, readField} from './fields.js';

/** One segment of a path. Without the element itself, `[name=web]` cannot match. */
export type Segment = {key: string | number; document?: Document; node?: Node};

/** A place in a pattern. */
export type State = {
	isEnd: boolean;
	edges: Array<{matches: (segment: Segment) => boolean; next: State}>;
	/** Places that this one also stands for, as `**` may match no segment at all. */
	skips: State[];
};

const quoted = String.raw`"(?:[^"\\]|\\.)*"`;
const quotedKey = new RegExp(String.raw`^(?:\.(${quoted})|\.?\[(${quoted})\])`);
const anyIndex = /^\.?\[(\d*|\*)\]/;
const label = new RegExp(String.raw`^\.?\[(${quoted}|[^=\]"]+)=(${quoted}|[^\]]*)\]`);
const part = String.raw`(${quoted}|[^=,\]"]+)=(${quoted}|[^,\]]*)`;
const labelPart = new RegExp(part, 'g');
const compositeLabel = new RegExp(String.raw`^\.?\[(${part}(?:,${part})+)\]`);

/**
 * Printed paths do not quote their keys, so `.a.b` may be two keys or one. A pattern therefore becomes a small
 * automaton over its own text, in which every reading is an edge.
 */
export function compilePattern(pattern: string): State {
	const text = pattern.startsWith('.') ? pattern : `.**${pattern.startsWith('[') ? '' : '.'}${pattern}`;
	const boundaries = [...text.matchAll(/[.[]|$/g)].map(match => match.index);
	const states = new Map<number, State>(boundaries.map(at => [at, {isEnd: at === text.length, edges: [], skips: []}]));
	for (const [at, state] of states) {
		const rest = text.slice(at);
		const connect = (length: number, matches: (segment: Segment) => boolean) => {
			const next = states.get(at + length);
			if (next) state.edges.push({matches, next});
		};

		const isAnyDepth = /^\.\*\*([.[]|$)/.test(rest);
		if (isAnyDepth) {
			connect(0, () => true);
			state.skips.push(states.get(at + 3)!);
		}

		for (const end of rest.startsWith('.') ? boundaries.filter(boundary => boundary > at) : []) {
			const token = text.slice(at + 1, end);
			const parts = isAnyDepth ? [token] : token.split('*');
			connect(end - at, ({key}) => matchesKey(parts, String(key)));
		}

		connectBrackets(rest, connect);
	}

	return states.get(0)!;
}

function connectBrackets(rest: string, connect: (length: number, matches: (segment: Segment) => boolean) => void) {
	const key = quotedKey.exec(rest);
	if (key) {
		const name = unquote(key[1] ?? key[2]);
		connect(key[0].length, segment => segment.key === name);
	}

	const index = anyIndex.exec(rest);
	if (index) connect(index[0].length, segment => !/\d/.test(index[1]) || segment.key === Number(index[1]));

	// `[a=1,b=2]` may be two fields, or one whose value has a comma.
	const single = label.exec(rest);
	if (single) connect(single[0].length, matcherFor(single[1], single[2]));
	const several = compositeLabel.exec(rest);
	if (several) {
		const matchers = [...several[1].matchAll(labelPart)].map(([, name, value]) => matcherFor(name, value));
		connect(several[0].length, segment => matchers.every(matches => matches(segment)));
	}
}

/** Whether a list element has this value in the field of this name. */
function matcherFor(writtenName: string, writtenValue: string): (segment: Segment) => boolean {
	const name = unquote(writtenName);
	const parts = writtenValue.startsWith('"') ? [unquote(writtenValue)] : writtenValue.split('*');
	return ({key, document, node}) => {
		if (typeof key !== 'number' || !document || node === undefined) return false;
		const field = findField(document, node, name, true);
		const value = field ? readField(document, node, field) : absent;
		return value !== absent && matchesGlob(parts, document.text(value));
	};
}

function unquote(text: string): string {
	try {
		return text.startsWith('"') ? (JSON.parse(text) as string) : text;
	} catch {
		return text;
	}
}

function matchesKey(parts: string[], key: string): boolean {
	return matchesGlob(parts, key) || (parts.some(part => part.includes('\\u{')) && matchesGlob(parts, escapeLine(key)));
}

/** `parts` is a pattern split at its stars. A regular expression could backtrack for ever; this cannot. */
function matchesGlob(parts: string[], text: string): boolean {
	if (parts.length === 1) return text === parts[0];
	const last = parts[parts.length - 1];
	if (!text.startsWith(parts[0]) || !text.endsWith(last)) return false;
	let position = parts[0].length;
	for (const part of parts.slice(1, -1)) {
		position = text.indexOf(part, position);
		if (position < 0) return false;
		position += part.length;
	}

	return position <= text.length - last.length;
}

/** The states, with all that they also stand for. */
export function expand(states: Iterable<State>): State[] {
	const all = new Set(states);
	for (const state of all) for (const skip of state.skips) all.add(skip);
	return [...all];
}

export function advance(states: readonly State[], segment: Segment): State[] {
	const reached: State[] = [];
	for (const state of states) {
		for (const edge of state.edges) if (edge.matches(segment)) reached.push(edge.next);
	}

	return reached.length > 0 ? expand(reached) : reached;
}
