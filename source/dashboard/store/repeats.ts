// Finds the lines of the log that only repeat what was told a moment ago, so that a crash loop takes one line:
//
//     14:03:02  web-1  Running -> Error (web exited with 1)
//     14:03:08  web-1  Error -> CrashLoopBackOff
//     14:03:20  web-1  CrashLoopBackOff -> Running, restartCount: 0 -> 1
//     14:09:44  web-1  restarted 7 times since 14:03:22, now CrashLoopBackOff (web exited with 1)
import {createLru} from '../../base/lru.js';
import {unquote} from '../../fields/meaning.js';
import {quantityOf} from '../../fields/quantities.js';
import type {Condensed} from '../../summary/condense.js';
import {countsRestarts, type Judged} from '../../summary/judge.js';
import {inTellingOrder, type Group} from '../../summary/summarize.js';
import {printPattern, type Repeats} from '../../summary/wording.js';

/** What has been told of one record or field since it was last quiet. `line` holds its repeats so far. */
type Topic<Line> = {time: number; told: Set<string>; repeats?: Repeats; line?: Line};

/** After this long without a change, the next one is news again. A crash loop waits for up to five minutes. */
const quietTime = 600_000;
const maxTopics = 5000;
const maxTold = 50;
const maxFields = 8;
const maxExactLength = 8;

/** What a change leads to. Any number is like another, and so is a text that differs only in its digits. */
function outcomeOf(change: Condensed & Partial<Judged>): string {
	const {op, label, new: value = '', category, terms} = change;
	const isExact = terms.isIntent ?? (category !== 'number' && value.length <= maxExactLength);
	const reason = terms.trouble?.reason ?? '';
	const outcome = category === 'number' && !isExact ? '' : value;
	return `${op} ${terms.field ?? label} ${isExact ? outcome : (outcome + reason).replaceAll(/\d+/g, '#')}`;
}

/** Records and lines that come or go are never repeats. */
function topicOf(group: Group): {key: string; changes: readonly Condensed[]} | undefined {
	if (group.kind === 'many' && group.bucket.examples[0].op === 'replace' && group.skipped === 0) {
		const {pattern, value, examples} = group.bucket;
		const names = value === undefined ? '' : examples.map(({terms, label}) => terms.record ?? label).join();
		return {key: `${printPattern(pattern)} ${names}`, changes: examples.slice(0, 1)};
	}

	if (group.kind !== 'changes' || group.changes.some(({op}) => op !== 'replace')) return undefined;
	const [{terms}] = group.changes;
	const labels = () => group.changes.map(change => change.label).join();
	return {key: terms.record === undefined ? labels() : `${terms.list} ${terms.record}`, changes: group.changes};
}

const restartsIn = (changes: readonly Condensed[]) =>
	changes
		.filter(change => countsRestarts(change))
		.reduce((sum, {old, new: fresh}) => sum + (quantityOf(unquote(fresh!)) - quantityOf(unquote(old!)) || 0), 0);

export class RepeatFinder<Line> {
	readonly #topics = createLru<Topic<Line>>(maxTopics);

	/**
	 * If the group is a repeat, gives it together with the earlier repeats, and the line that held those. `makeLine` is
	 * then called for the line that takes its place.
	 */
	fold(group: Group, time: number, makeLine: (repeats: Repeats) => Line): {line: Line; replaced?: Line} | undefined {
		const {key, changes} = topicOf(group) ?? {};
		if (!key || !changes) return undefined;
		const known = this.#topics.get(key);
		const topic: Topic<Line> = known && time - known.time <= quietTime ? known : {time, told: new Set()};
		this.#topics.set(key, topic);
		topic.time = time;
		const outcomes = changes.map(change => outcomeOf(change));
		if (!outcomes.every(outcome => topic.told.has(outcome))) {
			if (topic.told.size > maxTold) topic.told.clear();
			for (const outcome of outcomes) topic.told.add(outcome);
			topic.repeats = topic.line = undefined;
			return undefined;
		}

		const {count = 0, since = time, restarts = 0, latest = []} = topic.repeats ?? {};
		const isOutdated = (old: Condensed) => changes.some(({label}) => label === old.label);
		topic.repeats = {
			count: count + 1,
			since,
			restarts: restarts + Math.max(0, restartsIn(changes)),
			latest: inTellingOrder([...changes, ...latest.filter(old => !isOutdated(old))]).slice(0, maxFields),
		};
		const replaced = topic.line;
		topic.line = makeLine(topic.repeats);
		return {line: topic.line, replaced};
	}
}
