// Most rows of a table stay the same from poll to poll. Their lines are kept by the record's text, and not drawn again.
import type {Span} from '../../base/terminal/style.js';
import type {ListProfile} from '../../fields/list-profile.js';
import type {Item} from './item.js';
import type {RowList} from './row-list.js';
import type {Column} from './table-columns.js';

/** `lasts` is how many milliseconds the ages in it stay true. */
export type DrawnRow = {spans: Span[]; lasts: number};

type KeptRow = DrawnRow & {time: number};

/** `look` is all that a line depends on, besides its record and the time. */
type Kept = {look: string; rows: Map<string, KeptRow>};

const maxRecordBytes = 16_384;
const maxRows = 150;

const kept = new WeakMap<ListProfile, Kept>();
const looks = new WeakMap<Column[], string>();

function lookOf(columns: Column[]): string {
	const facts = () => columns.map(({field, texts, ...rest}) => [field?.name, field?.meaning, texts, rest]);
	if (!looks.has(columns)) looks.set(columns, JSON.stringify(facts()));
	return looks.get(columns)!;
}

export function drawUnlessStill(row: Item, rowList: RowList, columns: Column[], draw: () => DrawnRow): DrawnRow {
	const {document, node, displayed} = row;
	const {profile, scope, depth} = row.parent!;
	const [start, end] = [document.start(node), document.end(node)];
	const isPlain = scope.isFinal && !row.isRemoved && !displayed.marks.inside(row.id) && !rowList.isOpen(row);
	// A column with no field shows the row's place, which its text does not tell.
	if (!isPlain || end - start > maxRecordBytes || columns.some(({field}) => !field)) return draw();

	const {now, isExact, columns: width} = rowList.options;
	const look = [depth, width, isExact, scope.isExcluded, profile.revision, lookOf(columns)].join();
	const known = kept.get(profile);
	const rows = known?.look === look && known.rows.size < maxRows ? known.rows : new Map<string, KeptRow>();
	kept.set(profile, {look, rows});
	const text = document.bytes.toString('latin1', start, end);
	const old = rows.get(text);
	if (old && now >= old.time && now < old.time + old.lasts)
		return {spans: old.spans, lasts: old.time + old.lasts - now};
	const drawn = draw();
	// A value that is worked out may have changed without a mark.
	if (drawn.spans.every(({style}) => !style || style === 'dim' || style === 'error'))
		rows.set(text, {...drawn, time: now});
	return drawn;
}
