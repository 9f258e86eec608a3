// Compiles the path patterns of `--ignore` and `--only`, such as `.items[name=web].status.*`.
//
// Printed paths do not quote their keys, so `.a.b` may be two keys, or the one key `a.b`. A pattern therefore becomes a
// nondeterministic automaton. It has a state at each `.` and `[` of its text and one at the end, and an edge for every
// way to read the text between two states:
//
//     start --a--> middle --b--> end
//     start --------a.b--------> end
//
// A path matches if its segments lead from the start to the end.
import {escapeLine} from '../base/terminal/escape.js';
import {absent, type Document, type Node} from '../document/document.js';
import {findField, readField} from '../fields/match-field.js';

/**
 * One key or index of a path. A pattern such as `[name=web]` can match only if `document` and `node` give the element.
 */
export type PathSegment = {key: string | number; document?: Document; node?: Node};

/** A state of the automaton, which is a position in the pattern's text. */
export type PatternState = {
	isEnd: boolean;
	edges: Array<{matches: (segment: PathSegment) => boolean; next: PatternState}>;
	/** States that are reached without reading a segment, because `**` may match none. */
	skips: PatternState[];
};

const quoted = String.raw`"(?:[^"\\]|\\.)*"`;
const quotedKey = new RegExp(String.raw`^(?:\.(${quoted})|\.?\[(${quoted})\])`);
const anyIndex = /^\.?\[(\d*|\*)\]/;
const label = new RegExp(String.raw`^\.?\[(${quoted}|[^=\]"]+)=(${quoted}|[^\]]*)\]`);
const part = String.raw`(${quoted}|[^=,\]"]+)=(${quoted}|[^,\]]*)`;
const labelPart = new RegExp(part, 'g');
const compositeLabel = new RegExp(String.raw`^\.?\[(${part}(?:,${part})+)\]`);

/** Returns the start state. A pattern with no leading dot matches at any depth. */
export function compilePattern(pattern: string): PatternState {
	const text = pattern.startsWith('.') ? pattern : `.**${pattern.startsWith('[') ? '' : '.'}${pattern}`;
	const boundaries = [...text.matchAll(/[.[]|$/g)].map(match => match.index);
	const states = new Map<number, PatternState>(
		boundaries.map(at => [at, {isEnd: at === text.length, edges: [], skips: []}]),
	);
	for (const [at, state] of states) {
		const rest = text.slice(at);
		const connect = (length: number, matches: (segment: PathSegment) => boolean) => {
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

/**
 * Adds the edges for a quoted key (`["a.b"]`), an index (`[3]`, `[*]`) or a label (`[name=web]`) at the start of
 * `rest`.
 */
function connectBrackets(rest: string, connect: (length: number, matches: (segment: PathSegment) => boolean) => void) {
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
function matcherFor(writtenName: string, writtenValue: string): (segment: PathSegment) => boolean {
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

/** The states, and all that their `skips` lead to. */
export function withSkips(states: Iterable<PatternState>): PatternState[] {
	const all = new Set(states);
	for (const state of all) for (const skip of state.skips) all.add(skip);
	return [...all];
}

/** The states that are reached from these by reading one segment. */
export function advance(states: readonly PatternState[], segment: PathSegment): PatternState[] {
	const reached: PatternState[] = [];
	for (const state of states) {
		for (const edge of state.edges) if (edge.matches(segment)) reached.push(edge.next);
	}

	return reached.length > 0 ? withSkips(reached) : reached;
}
