// Ranks fields by how much they tell someone who is waiting on a record: its state and the reason for it, how much, and
// since when. Columns are chosen in this order, and so are the fields that describe a new record.
import type {FieldProfile} from './field-profile.js';
import {unquote, type Role} from './meaning.js';
import {nameWords, valueWords} from './vocabulary.js';

/** For a field of the record itself whose values differ. Where they are all the same, the second number counts. */
type Points = [varies: number, constant: number];

/** A class's name or a path says how a record is made or where it is kept, and no more than an id does. */
export const isTechnical = ({role, values}: FieldProfile) =>
	role !== 'state' &&
	role !== 'reason' &&
	values.length > 0 &&
	values.every(json => valueWords.classOrPath.test(unquote(json)));

function pointsOf(field: FieldProfile): Points {
	const {role, words, meaning, path} = field;
	const is = (pattern: RegExp) => pattern.test(words);
	if (isTechnical(field)) return [14, 0];
	if (is(nameWords.owner) && ['name', 'category', 'text'].includes(role)) return [70, 48];
	switch (role) {
		case 'state':
			return is(nameWords.otherState) ? [62, 52] : is(nameWords.state) ? [100, 90] : [80, 60];
		case 'reason':
			return is(nameWords.mainReason) ? [70, 60] : [54, 30];
		case 'flag':
			if (is(nameWords.goodFlag) || is(nameWords.badFlag)) return [88, 80];
			return is(nameWords.stateFlag) ? [66, 34] : [24, 0];
		case 'amount':
			if (is(nameWords.setting)) return [22, 0];
			if (is(nameWords.backlog)) return [78, 68];
			return is(nameWords.inUse) ? [72, 50] : is(nameWords.usage) ? [62, 46] : [36, 8];
		case 'time':
		case 'clock':
			if (is(nameWords.revision) || path.at(-1) === 0) return [0, 0];
			if (meaning.unit !== 'time' && is(nameWords.usage)) return [66, 56];
			return is(nameWords.since) ? [74, 66] : is(nameWords.until) ? [58, 44] : [40, 24];
		case 'category':
			return [60, 46];
		case 'name':
			return [56, 20];
		case 'text':
			return is(nameWords.usage) ? [56, 30] : [38, 8];
		case 'id':
			return [14, 0];
		case 'noise':
		case 'secret':
			return [0, 0];
	}
}

const penalties = {
	perDistance: 22,
	perExtraWord: 4,
	perCharacter: 0.3,
	perEarlierOfRole: 5,
	perEarlierOfFamily: 3,
	perEcho: 45,
	/** For `kb_used_data` beside `kb_used`. */
	perPart: 20,
};
const minInterest = 23;
const freeCharacters = 14;

/** For a field that tells records with one name apart, and one such as `InstanceType` in a list of instances. */
export const bonuses = {qualifier: 30, ofNoun: 12};

/** The columns that a system's own client shows come before all others, and no penalty changes their order. */
const givenColumn = {first: 10_000, perPlace: 200};

export function interestOfGiven({name, filled, varies}: FieldProfile, place: number): number {
	return filled === 0 || (name === 'kind' && !varies) ? 0 : givenColumn.first - place * givenColumn.perPlace;
}

/** `sampled` is how many records were looked at. */
export function interestOf(field: FieldProfile, sampled: number): number {
	const {values, filled, varies, distance, words, role} = field;
	if (filled === 0) return 0;
	const share = Math.min(1, filled / Math.max(1, sampled));
	const points = pointsOf(field)[varies || share < 1 ? 0 : 1];
	const width = field.meaning.unit ? 0 : Math.min(40, Math.max(...values.map(json => unquote(json).length)));
	// A reason is usually there only for the few records that are in trouble.
	const coverage = role === 'reason' || role === 'state' ? 0.85 + share * 0.15 : 0.3 + share * 0.7;
	return (
		points * coverage -
		distance * penalties.perDistance -
		Math.max(
			0,
			words.split(' ').filter(word => !nameWords.backlog.test(word)).length - Number(!nameWords.backlog.test(words)),
		) *
			penalties.perExtraWord -
		Math.max(0, width - freeCharacters) * penalties.perCharacter
	);
}

const familyOf = ({path, words}: FieldProfile) =>
	`${path.slice(0, -1).join('.')} ${words.split(' ')[0].replace(/s$/, '')}`;
/** Whether it is the same thing as a chosen field, but of some other part: `Monitoring.State` beside `State`. */
const isEcho = (field: FieldProfile, chosen: FieldProfile) =>
	field.distance > chosen.distance + 0.5 &&
	(field.role === 'state' ? chosen.role === 'state' : field.words.split(' ').at(-1) === chosen.words.split(' ').at(-1));
const groupOf = (role: Role) => (role === 'clock' ? 'time' : role);

/** The most telling first. Each field makes others of its role, and with a like name, count for less. */
export function byInterest(fields: readonly FieldProfile[], interest: (field: FieldProfile) => number): FieldProfile[] {
	const waiting = new Map(fields.map(field => [field, interest(field)]));
	const ranked: FieldProfile[] = [];
	while (ranked.length < 24) {
		const [best, points] = [...waiting].reduce((a, b) => (b[1] > a[1] ? b : a), [fields[0], 0]);
		if (points < minInterest) break;
		ranked.push(best);
		waiting.delete(best);
		for (const [other, before] of waiting) {
			const repeats = best.varies && other.column === best.column && before < 100;
			const isSameRole = groupOf(other.role) === groupOf(best.role);
			const loss =
				Number(isSameRole) * penalties.perEarlierOfRole * (groupOf(best.role) === 'time' ? 3 : 1) +
				Number(isEcho(other, best)) * penalties.perEcho +
				Number(other.words.startsWith(`${best.words} `) && best.words.includes(' ')) * penalties.perPart +
				Number(familyOf(other) === familyOf(best)) * penalties.perEarlierOfFamily;
			waiting.set(other, repeats ? 0 : before - loss);
		}
	}

	return ranked;
}
