// The fast path for large objects, such as metrics. It skips whole runs of equal bytes and decodes no key. It holds for
// as long as the members keep their order, and only a few come or go.
import {repeat, type Work} from '../base/slices.js';
import {commonLength} from '../document/bytes.js';
import {absent, type Document, type Node} from '../document/document.js';
import {stepTo, type Pair, type Step} from './step.js';

/**
 * Each key that comes or goes is looked for in all of the other object's text. Searching so many bytes takes about as long
 * as decoding one key, and a long key is found sooner.
 */
const searchedBytesPerMember = 2000;
const usualKeyLength = 16;

const textOf = (document: Document, object: Node) =>
	document.bytes.subarray(document.start(object), document.end(object));

function keyBytesOf(document: Document, member: Node): Buffer {
	const end = document.keyEnd(member);
	return document.bytes.subarray(document.keyStart(end), end);
}

/** Only `\u` and `\/` can spell a character that has another spelling. */
const hasOneSpelling = (document: Document, object: Node) =>
	!document.hasEscapedKeys || ['\\u', '\\/'].every(escape => !textOf(document, object).includes(escape));

/** The same steps as `differingMembersByKey` gives, or undefined if that is needed after all. */
export function* differingInLargeObject(parent: Step, {before, after}: Pair): Work<Step[] | undefined> {
	const olds = before.children(parent.before);
	const [steps, additions]: Step[][] = [[], []];
	const news: Node[] = [];
	const addedKeys = new Set<string>();
	const newStop = parent.after + after.size(parent.after);
	let [old, fresh] = [parent.before + 1, parent.after + 1];
	let [oldEnd, newEnd] = [before.start(parent.before), after.start(parent.after)];
	// The old text is known to equal the new one up to here.
	let sameUntil = 0;
	// Where a removed member would have been: after the last one that has stayed.
	let position = 0;
	let bytesLeft = olds.length * searchedBytesPerMember;
	let canSearch: boolean | undefined;

	function isMissing(key: Buffer, document: Document, object: Node): boolean {
		const text = textOf(document, object);
		bytesLeft -= text.length / Math.max(1, key.length / usualKeyLength);
		if (bytesLeft < 0) return false;
		canSearch ??= hasOneSpelling(before, parent.before) && hasOneSpelling(after, parent.after);
		return canSearch && !text.includes(key);
	}

	function passOld(): void {
		oldEnd = before.end(old);
		old += before.size(old);
	}

	function passNew(): void {
		news.push(fresh);
		newEnd = after.end(fresh);
		fresh += after.size(fresh);
	}

	function takeIfAdded(): boolean {
		const key = keyBytesOf(after, fresh);
		if (addedKeys.has(key.toString()) || !isMissing(key, before, parent.before)) return false;
		addedKeys.add(key.toString());
		additions.push(stepTo(parent, false, absent, fresh, -1, news.length));
		passNew();
		return true;
	}

	function hasSameKey(): boolean {
		if (fresh === newStop) return false;
		if (sameUntil <= oldEnd)
			sameUntil = oldEnd + commonLength(before.bytes, oldEnd, after.bytes, newEnd, before.end(parent.before) - oldEnd);
		if (before.start(old) <= sameUntil && before.start(old) - oldEnd === after.start(fresh) - newEnd) return true;
		sameUntil = 0;
		return keyBytesOf(before, old).equals(keyBytesOf(after, fresh));
	}

	function visit(index: number): boolean {
		// The old object repeats a key.
		if (olds[index] !== old) return false;
		while (!hasSameKey()) {
			if (fresh < newStop && takeIfAdded()) continue;
			if (!isMissing(keyBytesOf(before, old), after, parent.after)) return false;
			steps.push(stepTo(parent, false, old, absent, index, position));
			passOld();
			return true;
		}

		if (before.end(old) >= sameUntil) {
			sameUntil = 0;
			if (!before.sameSource(old, after, fresh)) steps.push(stepTo(parent, false, old, fresh, index, news.length));
		}

		passOld();
		passNew();
		position = news.length;
		return true;
	}

	let holds = true;
	yield* repeat(olds.length, index => (holds &&= visit(index)));
	while (holds && fresh < newStop) holds = takeIfAdded();
	if (!holds) return undefined;
	after.noteMembers(parent.after, news);
	return [...steps, ...additions];
}
