// A few of a list's records as a table of hashes, with a column for each field. `identity.ts` chooses the key from this
// table, so that it need not read every field of a huge list.
import {spread} from '../../base/spread.js';
import {absent} from '../../document/document.js';
import {listFields, previewOf, readField, sameField, type Field} from '../../fields/match-field.js';
import {endsInId, guessFieldKind, type FieldKind} from '../../fields/match-kinds.js';
import type {Gap, Matching, Side} from './matching.js';

/** The kind that a field's name suggests, or one of two that only the data can show. `identity.ts` weighs them. */
export type ColumnKind = FieldKind | 'provenKey' | 'rowNumber';

/** One field, or several that are taken together. `distinctShare` is 1 if no two records have the same value. */
export type SampleColumn = {fields: Field[]; kind: ColumnKind; distinctShare: number};

/** A record's hash in each column. */
export type SampleRow = number[];
export const missing = -1;

const sampleSize = 32;
const maxRecordsForFields = 3;
const maxColumns = 48;
// A status rarely has this many distinct values. Such a field, like the `state` of a country, is treated as text.
const minDistinctForText = 8;

export function readRow(side: Side, index: number, columns: readonly SampleColumn[]): SampleRow {
	return columns.map(({fields}) => side.fieldHash(index, fields));
}

export class Sample {
	readonly columns: SampleColumn[] = [];
	/** The indexes of some old records that have no partner yet, and their rows. */
	readonly olds: number[];
	readonly rows: SampleRow[];
	/** The indexes of some old records that are known to be unchanged. */
	readonly unchanged: number[];

	readonly #newRows = new Map<number, SampleRow>();

	constructor(
		readonly matching: Matching,
		readonly gap: Gap,
		provenKey: Field | undefined,
	) {
		this.olds = spread(gap.olds, sampleSize);
		this.rows = this.olds.map(() => []);
		this.unchanged = matching.before.samplePaired(sampleSize);
		for (const {field, kind} of this.#findFields()) {
			const isProvenKey = provenKey !== undefined && sameField(field, provenKey);
			const isId = kind === 'id' || kind === 'rowNumber';
			this.addColumn([field], isProvenKey && !isId ? 'provenKey' : kind);
		}
	}

	/** The row of a new record, or undefined for a negative index. */
	newRow(index: number): SampleRow | undefined {
		if (index < 0) return undefined;
		let row = this.#newRows.get(index);
		if (row?.length !== this.columns.length)
			this.#newRows.set(index, (row = readRow(this.matching.after, index, this.columns)));
		return row;
	}

	addColumn(fields: Field[], guessedKind: ColumnKind): SampleColumn {
		const hashesOf = (indexes: number[]) => indexes.map(index => this.matching.before.fieldHash(index, fields));
		const hashes = hashesOf(this.olds);
		for (const [at, row] of this.rows.entries()) row.push(hashes[at]);
		const present = [...hashes, ...hashesOf(this.unchanged)].filter(hash => hash !== missing);
		const distinct = new Set(present).size;
		const kind = guessedKind === 'state' && distinct >= minDistinctForText ? 'text' : guessedKind;
		// One value cannot show whether a field is unique, so then only ids and names are assumed to be.
		const canJudgeUniqueness = present.length > 1 || kind === 'id' || kind === 'name' || kind === 'rowNumber';
		const column = {fields, kind, distinctShare: canJudgeUniqueness ? distinct / Math.max(1, present.length) : 0};
		this.columns.push(column);
		return column;
	}

	#findFields(): Array<{field: Field; kind: ColumnKind}> {
		const {before} = this.matching;
		const {document} = before;
		const found = new Map<string, {field: Field; kind: ColumnKind}>();
		for (const index of spread(this.olds, maxRecordsForFields)) {
			for (const {field, node} of listFields(document, before.nodes[index], ['string', 'number', 'list'])) {
				const name = field.join('\0');
				if (found.has(name) || before.isIgnored(index, field)) continue;
				found.set(name, {
					field,
					kind: document.isContainer(node) ? 'text' : guessFieldKind(field, previewOf(document, node)),
				});
			}
		}

		// A rank that only repeats the record's position is no evidence of which record it is.
		const fields = [...found.values()].filter(({field, kind}) => kind !== 'measure' || !this.#isRowNumber(field));
		const id =
			fields.find(({kind}) => kind === 'id') ??
			fields.find(
				({field, kind}) => kind === 'reference' && endsInId(field) && fields.every(other => other.kind !== 'name'),
			);
		if (id) id.kind = this.#isRowNumber(id.field) ? 'rowNumber' : 'id';
		const isNumeric = ({kind}: {kind: ColumnKind}) => Number(kind === 'number' || kind === 'measure');
		return fields.length > maxColumns
			? fields.sort((a, b) => isNumeric(a) - isNumeric(b)).slice(0, maxColumns)
			: fields;
	}

	/** Whether the field is the index plus one constant, at the start, middle and end of both lists. */
	#isRowNumber(field: Field): boolean {
		const {before, after} = this.matching;
		const offsets = [before, after].flatMap(({document, nodes, length}) =>
			[0, length >> 1, length - 1].map(index => {
				const node = readField(document, nodes[index], field);
				return node !== absent && document.kind(node) === 'number' ? Number(document.source(node)) - index : Number.NaN;
			}),
		);
		return offsets.every(offset => offset === offsets[0]);
	}
}
