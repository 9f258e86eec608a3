// Words the changes of one record as one line: its name, and then what changed, states first.
//
//     web-9  Running -> CrashLoopBackOff (cache was OOMKilled), ready: true -> false, +4 more
//
// If the line is too long, later changes are counted, then the field's name gives way, and then the record's. The first
// change always shows both of its sides, and the part in which they differ.
import {contrastValues} from '../base/terminal/contrast.js';
import {fitPath} from '../base/terminal/path.js';
import type {Span} from '../base/terminal/style.js';
import {fit, fitMiddle, widthOf} from '../base/terminal/width.js';
import {formatCount} from '../base/units.js';
import {notReady} from '../fields/finding.js';
import {unquote} from '../fields/meaning.js';
import {formatAmount, sayAmount, sayMoment} from '../fields/quantities.js';
import {plainTextOf, type Condensed} from './condense.js';
import {isHidden, levelOf} from './told.js';

/**
 * `isExact`: values keep the document's spelling. `skipsDetails`: a detail is left out if there is more to tell.
 * `zone` is for times of day, in minutes ahead of UTC.
 */
export type Wording = {columns: number; isExact?: boolean; skipsDetails?: boolean; zone?: number};

const arrow = ' -> ';
const minSidesWidth = 30;
const minNameWidth = 12;
const minTitleWidth = 8;
/** A later change is shown if it can have this much for its sides. */
const minLaterSidesWidth = 20;
const minReasonWidth = 12;

const textWidth = (text: string) => widthOf([{text}]);

/** Quotes stay where they matter: around blanks, and around a string that could be taken for another type. */
function withoutQuotes(json: string, other = json): string {
	const needsQuotes = (text: string) => /^"(\s.*|.*\s|\\".*|.*(->|\\[^"]).*|null|)"$/s.test(text);
	const looksAlike = json !== other && unquote(json) === unquote(other);
	return needsQuotes(json) || looksAlike ? json : plainTextOf(json);
}

/** A change's values as a person says them, with as many digits as it takes for them to differ. */
export function sidesOf({old, new: fresh, terms: {role, unit}}: Condensed, isExact = false): [string, string] {
	const exact: [string, string] = [old ?? '', fresh ?? ''];
	if (isExact) return exact;
	const isAmount = unit ?? role === 'amount';
	for (const digits of [3, 4, 6]) {
		const say = (json: string, other: string) =>
			(unit === 'time' ? sayMoment(unquote(json)) : undefined) ??
			(unit !== 'time' && isAmount ? sayAmount(unquote(json), unit, digits) : undefined) ??
			withoutQuotes(json, other);
		const sides: [string, string] = [say(exact[0], exact[1]), say(exact[1], exact[0])];
		if (sides[0] !== sides[1]) return sides;
	}

	// Numbers that a row abbreviates are abbreviated here too, with how much they moved.
	const [from, to] = exact.map(json => (isAmount && unit !== 'time' ? Number(json) : Number.NaN));
	const short =
		Number.isSafeInteger(from) && Number.isSafeInteger(to) && from !== to ? sayAmount(exact[1], unit) : undefined;
	if (short && short !== exact[1])
		return [short, `${short} (${to > from ? '+' : '-'}${formatAmount(Math.abs(to - from), unit)})`];
	const bare: [string, string] = [withoutQuotes(...exact), withoutQuotes(exact[1], exact[0])];
	return bare[0] === bare[1] ? exact : bare;
}

/** An object within a record keeps its braces, so that its fields are not taken for other changes. */
const valueOf = ({fields, terms}: Condensed, json: string) =>
	fields === undefined ? json : terms.field ? `{${fields}}` : fields;

const rateNoteOf = ({terms: {rate}}: Condensed) => (rate ? ` (${rate})` : '');

function naturalWidthOf(change: Condensed, {isExact}: Wording): number {
	const [old, fresh] = sidesOf(change, isExact);
	return change.op === 'replace'
		? textWidth(old + arrow + fresh + rateNoteOf(change))
		: textWidth(valueOf(change, old + fresh));
}

export const styleOfOutcome = (change: Condensed) =>
	(({failing: 'error', warning: 'warning', fine: 'new'}) as const)[levelOf(change) ?? 'fine'];

/** `old -> new`, or the one value of an addition or removal. */
export function drawSides(change: Condensed, columns: number, {isExact}: Pick<Wording, 'isExact'>): readonly Span[] {
	if (isHidden(change)) return fit([{text: 'changed', style: 'new'}], columns);
	const [old, fresh] = sidesOf(change, isExact);
	if (change.op !== 'replace') return fit([{text: valueOf(change, old + fresh)}], columns);
	const style = styleOfOutcome(change);
	const [before, after] = contrastValues({text: old, style: 'old'}, {text: fresh, style}, columns - arrow.length);
	const sides = [...before, {text: arrow}, ...after];
	const rate: Span = {text: rateNoteOf(change), style: 'note'};
	return rate.text && widthOf([...sides, rate]) <= columns ? [...sides, rate] : sides;
}

export const signs = {add: {text: '+ ', style: 'added'}, remove: {text: '- ', style: 'removed'}} as const;

/** `title` is the field's name. It may be empty. */
export type Edit = {change: Condensed; title: string};

function drawEdit({change, title}: Edit, titleWidth: number, sidesWidth: number, wording: Wording): Span[] {
	const sign = change.op === 'add' || change.op === 'remove' ? [signs[change.op]] : [];
	const lead = title && titleWidth > 0 ? `${fitPath(title, titleWidth)}: ` : '';
	return [...sign, {text: lead}, ...drawSides(change, sidesWidth, wording)];
}

const isDetail = ({change: {terms}}: Edit) => terms.isDetail ?? terms.role === 'clock';

/** The reason for the trouble that one of the edits leads to, unless the line has it anyway. */
function reasonOf(edits: readonly Edit[]): {edit: Edit; text: string} | undefined {
	const edit = edits.find(({change}) => change.terms.trouble?.reason);
	const text = edit?.change.terms.trouble!.reason ?? '';
	const says = ({change: {new: value = '', fields}}: Edit) =>
		fields?.includes(text) ?? (value.length > 2 && (text.endsWith(unquote(value)) || value.includes(text)));
	return edit && text !== notReady && !edits.some(says) ? {edit, text} : undefined;
}

/** `subject` is a record's name, a path if it starts with a dot, or empty. */
export function drawEdits(subject: string, all: readonly Edit[], wording: Wording): Span[] {
	const {columns, skipsDetails} = wording;
	const [first] = all;
	const edits = skipsDetails && !isDetail(first) ? all.filter(edit => !isDetail(edit)) : all;
	const reason = reasonOf(edits);
	const more = (count: number) => (count > 0 ? `, +${formatCount(count)} more` : '');
	const overhead = ({change, title}: Edit) => (title ? 2 : 0) + (change.op === 'replace' ? 0 : 2);
	const gap = subject ? (first.title || !subject.startsWith('.') ? '  ' : ': ') : '';
	const room = columns - more(edits.length - 1).length - gap.length - overhead(first);
	const natural = naturalWidthOf(first.change, wording);
	const reserved = Math.min(natural, Math.max(minSidesWidth, Math.floor(room * 0.6)));
	const titleWidth = textWidth(first.title);
	const nameRoom = Math.max(Math.min(minNameWidth, room >> 2), room - reserved - Math.min(titleWidth, minTitleWidth));
	const name = subject.startsWith('.') ? fitPath(subject, nameRoom) : fitMiddle(subject, nameRoom);
	const titleRoom = Math.min(
		titleWidth,
		Math.max(Math.min(minTitleWidth, room >> 3), room - textWidth(name) - reserved),
	);
	const line = [{text: name + gap}, ...drawEdit(first, titleRoom, room - textWidth(name) - titleRoom, wording)];

	let shown = 0;
	for (const edit of edits) {
		const left = () => columns - widthOf(line) - more(edits.length - shown).length;
		if (edit !== first) {
			const title = textWidth(edit.title);
			const sides =
				columns - widthOf(line) - ', '.length - overhead(edit) - title - more(edits.length - shown - 1).length;
			// A later one may be shorter.
			if (sides < Math.min(naturalWidthOf(edit.change, wording), minLaterSidesWidth)) continue;
			line.push({text: ', '}, ...drawEdit(edit, title, sides, wording));
		}

		shown++;
		if (edit === reason?.edit && left() >= minReasonWidth)
			line.push({text: ' ('}, ...fit([{text: reason.text}], left() - ' ()'.length), {text: ')'});
	}

	return [...line, {text: more(edits.length - shown), style: 'dim'}];
}
