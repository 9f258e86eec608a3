// Measures each field as a possible table column, from a sample of the records: its width, and a score for how useful
// it is. column-choice.ts then picks among them.
//
// In a list of pods, `phase` scores high because it is a state, `cpu` scores once it differs between records or
// changes, and a `namespace` that is the same in every record scores 0.
import {escapeLine} from '../../base/terminal/escape.js';
import {widthOf} from '../../base/terminal/width.js';
import type {Path} from '../../diff/change.js';
import {guessFieldKind, type FieldKind} from '../../fields/kinds.js';
import {previewOf} from '../../fields/field.js';
import {spread} from '../../diff/lists/matching.js';
import type {Step} from '../../diff/step.js';
import {absent, type Node} from '../../document/document.js';
import type {Item} from './item.js';
import {nameOfField, readPath} from '../../fields/paths.js';
import {cellText, rowName} from '../../fields/records.js';

/**
 * A column with no `field` has each record's key, or its index. `noteWidth` is the room for a number's change or rate.
 */
export type Column = {
	field?: Path;
	title: string;
	kind: FieldKind;
	width: number;
	noteWidth: number;
	isNumber: boolean;
};

export type Candidate = Column & {
	name: string;
	/** Hardly any record has a value for it. */
	isEmpty: boolean;
	/** Higher is more useful. A column that scores 0 is shown only if there is room for every field. */
	score: number;
	/** One of `tiers`. */
	tier: number;
	/** The sampled cells as one string, to detect columns that repeat each other. Empty if all cells are the same. */
	values: string;
};

/** Columns are ordered by tier, from left to right. */
export const tiers = {label: 0, state: 1, changed: 2, other: 3};

const sampleSize = 48;
const maxChangedRecordsRead = sampleSize * 4;
const maxChangesPerContainer = 40;
const maxChangeDepth = 6;

const widestLabel = 44;
const widestCell = 28;
const maxMeasuredWidth = 200;
// Most states fit in this, so the column need not grow when a longer one appears.
const stateWidth = 10;
const roomForRate = 7;
// A field that fewer records than one in this many have would be a column of blanks.
const maxRecordsPerValue = 10;

/** The score of a field whose values differ between records. */
const scoreOfKind: Record<FieldKind, number> = {
	state: 30,
	name: 30,
	text: 30,
	measure: 30,
	reference: 28,
	number: 26,
	id: 20,
	time: 20,
	place: 16,
	clock: 14,
};
const scoreOfStateOrTitle = 60;
const maxScoreOfBoolean = 18;
// Each distinct value adds a point, up to this many.
const maxVarietyBonus = 4;
const changeBonus = {state: 60, time: 14, other: 45};
const penaltyPerLevel = 3;
const penaltyPerCharacter = 0.25;
// Penalties only rank a useful field lower. They never rule it out.
const minUsefulScore = 0.1;

/** What the sampled records say about one field. */
type FieldSample = {
	field: Path;
	title: string;
	kind: FieldKind;
	/** The cell of each record that has the field. */
	texts: string[];
	recordCount: number;
	/** How many cells are neither null nor blank. */
	filledCount: number;
	distinctCount: number;
	/** The width that the longest cell needs. */
	longest: number;
	isNumber: boolean;
	isBoolean: boolean;
	/** A state that is worth a column even while all records have the same value, unlike a setting or a message. */
	isMainState: boolean;
	/** The record's own `title` or `name`. */
	isTitle: boolean;
};

const isTimeKind = (kind: FieldKind) => kind === 'clock' || kind === 'time';
const widthOfText = (text: string) => widthOf([{text}], maxMeasuredWidth);

/** The fields that this version changed in the table's records. */
export function changedFields(table: Item): Path[] {
	const {marks, document} = table.displayed;
	const fields = new Map<string, Path>();
	const visit = (step: Step, path: Path) => {
		const inner = step.after === absent ? undefined : marks.inside(step.after);
		if (path.length > 0 && step.after !== absent && (!document.isContainer(step.after) || !inner))
			fields.set(nameOfField(path), path);
		for (const child of path.length < maxChangeDepth ? (inner?.steps.slice(0, maxChangesPerContainer) ?? []) : []) {
			const isRecordInList = child.inList && child.op !== undefined && child.op !== 'replace';
			if (child.after !== absent && !isRecordInList)
				visit(child, [...path, child.inList ? child.to : document.key(child.after)]);
		}
	};

	for (const step of spread(marks.inside(table.id)?.steps ?? [], maxChangedRecordsRead)) visit(step, []);
	return [...fields.values()];
}

/** Some of the records, and some of those that changed, whose values must fit too. */
export function sampleOf(table: Item): Node[] {
	const changed = (table.displayed.marks.inside(table.id)?.steps ?? []).slice(0, sampleSize).map(({after}) => after);
	const records = [...spread(table.document.children(table.node) as Node[], sampleSize), ...changed];
	return [...new Set(records)].filter(node => node !== absent && table.document.isContainer(node));
}

function sampleField({document}: Item, records: Node[], field: Path): FieldSample {
	const nodes = records.map(record => readPath(document, record, field)).filter(node => node !== absent);
	const texts = nodes.map(node => cellText(document, node));
	const filled = nodes.filter((_, index) => !/^(null|""|\s*)$/.test(texts[index]));
	const title = escapeLine(String(field.findLast(key => typeof key === 'string') ?? field.at(-1)));
	// A revision number such as `resourceVersion` changes with every edit, so it is as uninformative as a clock.
	const isRevision = /.(version|revision)$/i.test(title) && texts.every(text => /^\d{3,}$/.test(text));
	const kind = isRevision
		? 'clock'
		: guessFieldKind([title], filled.length > 0 ? previewOf(document, filled[0]) : 'null');
	const isNumber = filled.length > 0 && filled.every(node => document.kind(node) === 'number');
	const isBoolean = texts.every(text => /^(true|false)$/i.test(text));
	const isSetting = isBoolean && !/^ready$|health/i.test(title);
	const isMessage = /message|msg/i.test(title);

	let minWidth = 1;
	if (isBoolean) minWidth = 'false'.length;
	else if (kind === 'state' && !isNumber) minWidth = stateWidth;

	return {
		field,
		title,
		kind,
		texts,
		recordCount: records.length,
		filledCount: filled.length,
		distinctCount: new Set(texts).size,
		longest: Math.max(minWidth, ...texts.map(widthOfText)),
		isNumber,
		isBoolean,
		isMainState: kind === 'state' && !isSetting && !isMessage,
		isTitle: field.length === 1 && /^(title|name)$/i.test(title) && !isNumber,
	};
}

function contentScoreOf({kind, distinctCount, isBoolean, isMainState, isTitle}: FieldSample): number {
	if (isMainState || isTitle) return scoreOfStateOrTitle;
	if (distinctCount <= 1) return 0;
	const byKind = isBoolean ? Math.min(scoreOfKind[kind], maxScoreOfBoolean) : scoreOfKind[kind];
	return byKind + Math.min(distinctCount, maxVarietyBonus);
}

function changeBonusOf(kind: FieldKind): number {
	if (kind === 'state') return changeBonus.state;
	return isTimeKind(kind) ? changeBonus.time : changeBonus.other;
}

/** Content counts by the share of records that have it. Deep and wide fields lose points. */
function scoreOf(sample: FieldSample, hasChanged: boolean): number {
	const {field, title, kind, recordCount, filledCount, longest} = sample;
	const content = contentScoreOf(sample);
	const bonus = hasChanged ? changeBonusOf(kind) : 0;
	if (content + bonus === 0) return 0;
	// A list index counts as two levels.
	const depth = field.length + field.filter(key => typeof key === 'number').length;
	const filledContent = (content * filledCount) / Math.max(1, recordCount);
	const width = Math.max(longest, title.length);
	return Math.max(minUsefulScore, filledContent + bonus - depth * penaltyPerLevel - width * penaltyPerCharacter);
}

function tierOf({kind, isMainState, isTitle}: FieldSample, hasChanged: boolean): number {
	if (isMainState || isTitle) return tiers.state;
	return hasChanged && kind !== 'clock' ? tiers.changed : tiers.other;
}

export function candidateFor(
	table: Item,
	records: Node[],
	field: Path,
	{hasChanged = false, isLabel = false},
): Candidate {
	const sample = sampleField(table, records, field);
	const {title, kind, texts, isNumber} = sample;
	const isBlank = sample.filledCount === 0 && !hasChanged;
	const isRare = texts.length < records.length / maxRecordsPerValue && !sample.isMainState;
	return {
		field,
		name: nameOfField(field),
		title,
		kind,
		width: Math.min(isLabel ? widestLabel : widestCell, sample.longest),
		noteWidth: hasChanged && isNumber && !isTimeKind(kind) ? roomForRate : 0,
		isNumber,
		isEmpty: isBlank || isRare,
		score: scoreOf(sample, hasChanged),
		tier: isLabel ? tiers.label : tierOf(sample, hasChanged),
		values: sample.distinctCount > 1 ? texts.join('\0') : '',
	};
}

/** The columns that name each record: its identifying fields, or else its key or index. */
export function labelColumns(table: Item, records: Node[]): Candidate[] {
	const isList = table.document.kind(table.node) === 'list';
	const rowOf = (node: Node) => table.child(table.isRemoved ? ~node : node);
	const fields = isList && records.length > 0 ? rowOf(records[0]).labelFields : undefined;
	if (fields) return fields.map(field => candidateFor(table, records, field, {isLabel: true}));
	const names = records.map(node => rowName(rowOf(node)));
	const width = isList
		? String(table.document.children(table.node).length).length
		: Math.min(widestLabel, Math.max(1, ...names.map(widthOfText)));
	return [
		{
			name: '',
			title: isList ? '#' : '',
			kind: 'name',
			width,
			noteWidth: 0,
			isNumber: isList,
			isEmpty: false,
			score: Infinity,
			tier: tiers.label,
			values: '',
		},
	];
}
