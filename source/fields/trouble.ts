// Finds a state such as Failed or critical in a record, however deep it is.
import type {Document, Node} from '../document/document.js';
import {wordsOf} from './kinds.js';
import {isKubernetesObject, kubernetesStatus} from './kubernetes.js';
import {isTroubleState} from './meaning.js';
import {looksLikeName} from './records.js';
import {matchWords, nameWords, valueWords} from './vocabulary.js';

const maxStateLength = 48;
const maxNodesSearched = 2000;
const cache = new Map<string, boolean>();

export function isTroubleText(text: string): boolean {
	if (text.length > 200) return isTroubleState(text);
	let isTrouble = cache.get(text);
	if (isTrouble === undefined) {
		if (cache.size > 4096) cache.clear();
		cache.set(text, (isTrouble = isTroubleState(text)));
	}

	return isTrouble;
}

/** Ids, times and most names have a digit, and states do not. That rules out most strings without decoding them. */
function mayBeState({bytes}: Document, start: number, end: number): boolean {
	if (end - start > maxStateLength || end - start < 5) return false;
	for (let at = start; at < end; at++) if (bytes[at] >= 0x30 && bytes[at] <= 0x39) return false;
	return true;
}

/** False for what can never be a state: a number, a time, an id, or no value at all. */
export function mayTellTrouble(document: Document, node: Node): boolean {
	if (node < 0 || document.kind(node) === 'number') return false;
	return document.kind(node) !== 'string' || mayBeState(document, document.start(node), document.end(node));
}

const wordsAt = (document: Document, node: Node) =>
	node > 0 && document.isMember(node) ? wordsOf(document.key(node)) : '';

/** The words for what is wrong, if this member says that something is: `failed`, or for a flag `offline` or `not healthy`. */
export function troubleAt(document: Document, node: Node, container: Node): string | undefined {
	const kind = document.kind(node);
	if (kind === 'literal') {
		const [words, value] = [wordsAt(document, node), document.source(node)];
		if (value === 'true' && nameWords.badFlag.test(words)) return words;
		return value === 'false' && nameWords.goodFlag.test(words) && words !== 'ready' ? `not ${words}` : undefined;
	}

	if (kind !== 'string' || !mayBeState(document, document.start(node), document.end(node))) return undefined;
	const text = document.text(node);
	if (!isTroubleText(text)) return undefined;
	const words = wordsAt(document, node);
	if (nameWords.otherState.test(words) && !words.includes('provisioning')) return undefined;
	// `State.Name`, or a map of states such as `"serverStatus": {"http://10.0.0.1": "DOWN"}`.
	const takesOuterKey =
		/^(name|value|code)$/.test(words) || (document.isMember(node) && looksLikeName(document.key(node)));
	const isState = nameWords.state.test(words) || (takesOuterKey && nameWords.state.test(wordsAt(document, container)));
	// systemd says `"active": "failed"`.
	return isState || matchWords.stateValue.test(words) || valueWords.state.test(words) ? text : undefined;
}

export function troubleIn(document: Document, record: Node): string | undefined {
	if (document.member(record, 'metadata') > 0 && isKubernetesObject(document, record)) {
		const status = kubernetesStatus(document, record);
		if (status !== undefined) return isTroubleState(status) ? status : undefined;
	}

	const stop = record + Math.min(document.size(record), maxNodesSearched);
	const search = (container: Node): string | undefined => {
		const end = Math.min(stop, container + document.size(container));
		for (let node = container + 1; node < end; node += document.size(node)) {
			if (document.size(node) === 1) {
				const found = troubleAt(document, node, container);
				if (found) return found;
			} else {
				const found = search(node);
				if (found && !nameWords.past.test(wordsAt(document, node))) return found;
			}
		}

		return undefined;
	};

	return search(record);
}
