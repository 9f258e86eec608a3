// Whether one value says that something is wrong, by its own words and those of its key.
//
//     status: CREATE_FAILED        failing
//     STATUS: Exited (137)         failing
//     READY: 0/1                   warning
//     desiredStatus: FAILED        nothing, since it is not the present state
import {withCache} from '../base/lru.js';
import {notReady, type Level} from './finding.js';
import {troubleWords, matchWords, nameWords, valueWords} from './vocabulary.js';
import {wordsOfKey} from './words.js';

/** `isRank`: it says how bad the record would be, as a severity does, and not that it is bad now. */
export type Signal = {level: Level; state: string; reason?: string; isRank?: boolean};

const maxStateLength = 200;

function readLevel(state: string): Level | undefined {
	const text = state.replace(/^Init:/, '');
	if (troubleWords.badExit.test(text)) return 'failing';
	// `Up 5 minutes (unhealthy)` has two parts, and either may tell. What follows a comma or a colon is a detail.
	const parts = text.split('(', 2).map(part => wordsOfKey(part.replace(/[,:].*/, '').replace('OOM', 'Oom')));
	const says = (pattern: RegExp) => parts.some(words => pattern.test(words) && !troubleWords.negation.test(words));
	if (says(troubleWords.failure) || says(troubleWords.failingState)) return 'failing';
	return says(troubleWords.warningState) ? 'warning' : undefined;
}

const knownLevel = withCache(4096, state => readLevel(state) ?? 'fine');

/** How bad a state is, whatever field it is in. */
export function levelOfState(state: string): Level | undefined {
	const level = state.length > maxStateLength ? 'fine' : knownLevel(state);
	return level === 'fine' ? undefined : level;
}

export const isTroubleState = (state: string) => levelOfState(state) === 'failing';

function signalOfFlag(words: string, isSet: boolean): Signal | undefined {
	if (isSet) return nameWords.badFlag.test(words) ? {level: 'failing', state: words} : undefined;
	if (!nameWords.goodFlag.test(words)) return undefined;
	return words.endsWith('ready') ? {level: 'warning', state: notReady} : {level: 'failing', state: `not ${words}`};
}

/** A condition such as `{"type": "DiskPressure", "status": "True"}`. */
export function signalOfCondition(type: string, status: string): Signal | undefined {
	const words = wordsOfKey(type);
	const isTrue = /^true$/i.test(status);
	if (troubleWords.badCondition.test(words)) return isTrue ? {level: 'failing', state: type} : undefined;
	return !isTrue && troubleWords.goodCondition.test(words) ? {level: 'warning', state: `not ${words}`} : undefined;
}

/** Whether a key holds the record's present state. systemd says `"active": "failed"`. */
const isStateKey = (words: string) =>
	(nameWords.state.test(words) || matchWords.stateValue.test(words) || valueWords.state.test(words)) &&
	(!nameWords.otherState.test(words) || nameWords.ownOtherState.test(words));

/** `words` are those of the key, and `text` is the value without its quotes. */
export function signalOf(words: string, text: string): Signal | undefined {
	if (/^(true|false)$/i.test(text)) return signalOfFlag(words, /^t/i.test(text));
	const [, ready, wanted] = /^(\d+)\/(\d+)$/.exec(text) ?? [];
	if (ready !== undefined)
		return Number(ready) < Number(wanted) && nameWords.readiness.test(words)
			? {level: 'warning', state: notReady}
			: undefined;
	if (/^5\d\d$/.test(text)) return nameWords.httpStatus.test(words) ? {level: 'failing', state: text} : undefined;
	if (text === '<pending>') return {level: 'warning', state: notReady};
	if (nameWords.waitsFor.test(words))
		return troubleWords.lock.test(text)
			? {level: 'warning', state: 'blocked', reason: 'waiting for a lock'}
			: undefined;
	if (nameWords.error.test(words)) {
		const isMessage = /\p{L}/u.test(text) && !valueWords.placeholder.test(text) && !troubleWords.noError.test(text);
		return isMessage ? {level: 'failing', state: 'error'} : undefined;
	}

	const level = levelOfState(text);
	if (!level) return undefined;
	if (nameWords.rank.test(words)) return troubleWords.rank.test(text) ? {level, state: text, isRank: true} : undefined;
	return isStateKey(words) ? {level, state: text} : undefined;
}
