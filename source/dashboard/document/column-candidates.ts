// What each field would be worth as a column, and how much room it would take, judged by a sample of the records.
import type {Path} from '../../diff/change.js';
import {kindOf, type FieldKind} from '../../diff/field-kinds.js';
import {previewOf} from '../../diff/fields.js';
import {spread} from '../../diff/lists/matching.js';
import type {Step} from '../../diff/step.js';
import {absent, type Node} from '../../document/document.js';
import {escapeLine} from '../../terminal/escape.js';
import {widthOf} from '../../terminal/width.js';
import type {Item} from './item.js';
import {nameOfField, readPath} from './table-fields.js';
import {cellText, rowName} from './table-records.js';

/** A column with no `field` has each record's key, or its index. `noteWidth` is the room for a number's change or rate. */
export type Column = {
	field?: Path;
	title: string;
	kind: FieldKind;
	width: number;
	noteWidth: number;
	isNumber: boolean;
};

export type Candidate = Column & {name: string; isEmpty: boolean; worth: number; tier: number; values: string};

const sampleSize = 48;
const widestLabel = 44;
const widestCell = 28;
// Most states fit in this, so the column need not grow when one comes.
const stateWidth = 10;
const roomForRate = 7;

export const tiers = {label: 0, state: 1, changed: 2, other: 3};
const worthOfKind: Record<FieldKind, number> = {
	state: 60,
	name: 30,
	text: 30,
	reference: 28,
	measure: 30,
	number: 26,
	id: 20,
	time: 20,
	place: 16,
	clock: 14,
};
const worthOfChange = {state: 60, clock: 14, other: 45};

/** The fields that this version changed in the table's records. */
export function changedFields(table: Item): Path[] {
	const {marks, document} = table.displayed;
	const fields = new Map<string, Path>();
	const visit = (step: Step, path: Path) => {
		const inner = step.after === absent ? undefined : marks.inside(step.after);
		if (path.length > 0 && step.after !== absent && (!document.isContainer(step.after) || !inner))
			fields.set(nameOfField(path), path);
		for (const child of path.length < 6 ? (inner?.steps.slice(0, 40) ?? []) : []) {
			const isRecordInList = child.inList && child.op !== undefined && child.op !== 'replace';
			if (child.after !== absent && !isRecordInList)
				visit(child, [...path, child.inList ? child.to : document.key(child.after)]);
		}
	};

	for (const step of spread(marks.inside(table.id)?.steps ?? [], sampleSize * 4)) visit(step, []);
	return [...fields.values()];
}

/** Some of the records, and some of those that changed, whose values must fit too. */
export function sampleOf(table: Item): Node[] {
	const changed = (table.displayed.marks.inside(table.id)?.steps ?? []).slice(0, sampleSize).map(({after}) => after);
	const records = [...spread(table.document.children(table.node) as Node[], sampleSize), ...changed];
	return [...new Set(records)].filter(node => node !== absent && table.document.isContainer(node));
}

export function candidateFor(
	table: Item,
	records: Node[],
	field: Path,
	hasChanged: boolean,
	isLabel = false,
): Candidate {
	const {document} = table;
	const nodes = records.map(record => readPath(document, record, field)).filter(node => node !== absent);
	const texts = nodes.map(node => cellText(document, node));
	const filled = nodes.filter((_, index) => !/^(null|""|\s*)$/.test(texts[index]));
	const title = escapeLine(String(field.findLast(key => typeof key === 'string') ?? field.at(-1)));
	// A revision number moves on with every edit, as a clock does, and says as little.
	const isRevision = /.(version|revision)$/i.test(title) && texts.every(text => /^\d{3,}$/.test(text));
	const kind = isRevision ? 'clock' : kindOf([title], filled.length > 0 ? previewOf(document, filled[0]) : 'null');
	const isNumber = filled.length > 0 && filled.every(node => document.kind(node) === 'number');
	const isFlag = texts.every(text => /^(true|false)$/i.test(text));
	const longest = Math.max(
		kind === 'state' && !isFlag && !isNumber ? stateWidth : isFlag ? 5 : 1,
		...texts.map(text => widthOf([{text}], 200)),
	);
	const width = Math.min(isLabel ? widestLabel : widestCell, longest);
	const distinct = new Set(texts).size;
	const varies = distinct > 1;
	// A state is worth seeing while all records still have the same. A flag or a setting is not.
	const isMainState = kind === 'state' && (!isFlag || /^ready$|health/i.test(title)) && !/message|msg/i.test(title);
	const change = hasChanged
		? worthOfChange[kind === 'state' ? kind : kind === 'clock' || kind === 'time' ? 'clock' : 'other']
		: 0;
	const isTitle = field.length === 1 && /^(title|name)$/i.test(title) && !isNumber;
	const depth = field.length + field.filter(key => typeof key === 'number').length;
	const base =
		isMainState || isTitle
			? worthOfKind.state
			: varies
				? Math.min(worthOfKind[kind], isFlag ? 18 : 30) + Math.min(distinct, 4)
				: 0;
	const worth =
		(base * filled.length) / Math.max(1, records.length) + change - depth * 3 - Math.max(longest, title.length) / 4;
	const tier = isLabel
		? tiers.label
		: isMainState || isTitle
			? tiers.state
			: hasChanged && kind !== 'clock'
				? tiers.changed
				: tiers.other;
	const noteWidth = hasChanged && isNumber && kind !== 'clock' && kind !== 'time' ? roomForRate : 0;
	return {
		field,
		name: nameOfField(field),
		title,
		kind,
		width,
		noteWidth,
		isNumber,
		// A field that hardly any record has would be a column of blanks.
		isEmpty: (filled.length === 0 && !hasChanged) || (nodes.length < records.length / 10 && !isMainState),
		worth: base + change > 0 ? Math.max(0.1, worth) : 0,
		tier,
		values: varies ? texts.join('\0') : '',
	};
}

export function labelColumns(table: Item, records: Node[]): Candidate[] {
	const fields =
		table.document.kind(table.node) === 'list' && records.length > 0
			? table.child(table.isRemoved ? ~records[0] : records[0]).labelFields
			: undefined;
	if (fields) return fields.map(field => candidateFor(table, records, field, false, true));
	const names = records.map(node => rowName(table.child(table.isRemoved ? ~node : node)));
	const isList = table.document.kind(table.node) === 'list';
	const width = isList
		? String(table.document.children(table.node).length).length
		: Math.min(widestLabel, Math.max(1, ...names.map(text => widthOf([{text}], 200))));
	return [
		{
			name: '',
			title: isList ? '#' : '',
			kind: 'name',
			width,
			noteWidth: 0,
			isNumber: isList,
			isEmpty: false,
			worth: Infinity,
			tier: tiers.label,
			values: '',
		},
	];
}
