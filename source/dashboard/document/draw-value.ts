// A value's own row in the tree.
import {contrastValues, fitAround} from '../../base/terminal/contrast.js';
import {shorten} from '../../base/terminal/escape.js';
import type {Span} from '../../base/terminal/style.js';
import {fit, skipColumns, widthOf, wrap} from '../../base/terminal/width.js';
import {formatCount, plural} from '../../base/units.js';
import type {Operation} from '../../diff/step.js';
import {print, printKey, printLeaf} from '../../document/print.js';
import {unquote} from '../../fields/meaning.js';
import {sayAge, sayAmount} from '../../fields/quantities.js';
import {troubleAt} from '../../fields/trouble.js';
import {nameWords} from '../../fields/vocabulary.js';
import {wordsOfKey} from '../../fields/words.js';
import type {Activity} from '../store/activity.js';
import {drawParallelHeading, drawParallelRow} from './draw-parallel.js';
import {drawSeries} from './draw-series.js';
import {drawHeading, drawTableRow} from './draw-table.js';
import {drawIntroduction} from './draw-trouble.js';
import {emphasisInside, emphasisOf, styleOfStrength} from './emphasis.js';
import {itemOfStep, type Item} from './item.js';
import type {Pattern} from './pattern.js';
import {describePoints, drawPoints} from './point-cells.js';
import type {RowList} from './row-list.js';
import {asYaml, previewOf, unquoteIfPlain} from './spelling.js';
import {hasSeveralLines, stringLinesOf} from './string-lines.js';
import {trendOf} from './trend.js';
import {drawCounts, signOfTrouble, talliedLists, tallyOfTable} from './trouble.js';

export type DrawOptions = {
	columns: number;
	isWrapped: boolean;
	scrolledColumns?: number;
	search?: Pattern;
	activity?: Activity;
};

// Long enough for any real value, and short enough to wrap without delaying the next key press.
export const maxShownLength = 1 << 22;
// A long key is cut to leave this much room for its value, but not below its own minimum.
const minValueWidth = 12;
const minKeyWidth = 8;
/** Of a changed value that a folded container shows. */
const maxChangedLength = 40;

/** Indentation stops at half the width, so that the value keeps some room. An opened table row adds one level. */
function indentOf(item: Item, rowList: RowList, columns: number): Span {
	const depth =
		Math.max(0, item.depth - Number(item.displayed.isYaml === true)) +
		item.lineage.filter(other => rowList.isTableRow(other)).length;
	return {text: ' '.repeat(Math.min(depth * 2, Math.max(0, Math.floor(columns / 2))))};
}

function commaOf(item: Item, rowList: RowList): Span {
	const isLast =
		!item.parent ||
		item.displayed.isYaml ||
		rowList.isTableRow(item) ||
		item.index === item.document.children(item.container).length - 1 ||
		(item.depth === 1 && rowList.wrappers.length > 0 && rowList.children(item.parent).at(-1) === item.id);
	return {text: isLast ? '' : ','};
}

const troubleStyles: Array<Span['style']> = ['error', 'warning', 'reason', 'warningReason'];

function withChangeStyle(item: Item, spans: readonly Span[]): readonly Span[] {
	const isNew = item.displayed.marks.editOf(item.id)?.op === 'add' || item.isInsideAdded;
	let style: Span['style'];
	if (item.scope.isExcluded) style = 'dim';
	else if (item.isRemoved) style = 'removed';
	else if (isNew) style = 'added';
	return style
		? spans.map(span => ({text: span.text, style: isNew && troubleStyles.includes(span.style) ? span.style : style}))
		: spans;
}

const bracketsOf = ({document, node}: Item) => (document.kind(node) === 'list' ? '[]' : '{}');

export function drawClosing(item: Item, rowList: RowList, columns: number): readonly Span[] {
	return withChangeStyle(item, [indentOf(item, rowList, columns), {text: bracketsOf(item)[1]}, commaOf(item, rowList)]);
}

function keyOf({parent, inList, document, node, displayed: {isYaml}}: Item): Span[] {
	if (!parent || inList) return parent && isYaml ? [{text: '- '}] : [];
	const key: Span = {text: printKey(document, node, maxShownLength), style: 'key'};
	return [isYaml ? asYaml(key) : key, {text: ': '}];
}

/** A value's own lines, without the gutter. */
export function drawValue(item: Item, rowList: RowList, options: DrawOptions): ReadonlyArray<readonly Span[]> {
	const lines = drawLines(item, rowList, options);
	if (!rowList.hasDash(item)) return lines;
	const [[indent, ...spans], ...others] = lines;
	return [[{text: `${indent.text.slice(2)}- `}, ...spans], ...others];
}

function drawLines(item: Item, rowList: RowList, options: DrawOptions): ReadonlyArray<readonly Span[]> {
	const {columns} = options;
	const indent = indentOf(item, rowList, columns);
	if (rowList.isTableRow(item)) {
		const bracket = rowList.isOpen(item) && !item.displayed.isYaml ? [[indent, {text: bracketsOf(item)[0]}]] : [];
		const lines = [...drawTableRow(item, rowList, options.activity), ...bracket];
		return lines.map(line => withChangeStyle(item, line));
	}

	if (rowList.holdsSeries(item.parent)) return [withChangeStyle(item, drawSeries(item, rowList, options.activity))];
	if (rowList.standsForLists(item)) return [drawParallelHeading(item.parent!, rowList, indent)];
	if (rowList.standsForLists(item.parent))
		return drawParallelRow(item, rowList, indentOf(item.parent!, rowList, columns)).map(line =>
			withChangeStyle(item, line),
		);
	const isTable = rowList.isTable(item);
	const isWrapped = options.isWrapped && !isTable;
	const key = keyOf(item);
	const room = columns - indent.text.length;
	const head = isWrapped ? key : fit(key, Math.max(minKeyWidth, room - minValueWidth));
	const isContainer = item.document.size(item.node) > 1 || rowList.isFoldable(item);
	if (hasSeveralLines(item) && !rowList.holdsSeries(item.parent)) {
		const margin = {text: `${indent.text}  `};
		const lines = stringLinesOf(item).map(({span}) => [
			margin,
			...withChangeStyle(item, skipColumns([span], options.scrolledColumns ?? 0)),
		]);
		return [[indent, ...withChangeStyle(item, [...head, {text: '|', style: 'dim'}])], ...lines];
	}

	const value = isContainer
		? drawContainer(item, rowList, columns)
		: drawScalar(item, rowList, isWrapped ? Infinity : room - widthOf(head), options);
	const spans = [...withChangeStyle(item, [...head, ...value.own]), ...value.notes];
	if (isTable) return [[indent, ...spans], drawHeading(item, rowList)];
	if (!item.parent && rowList.isOpen(item)) {
		return [spans, ...drawIntroduction(item.displayed, rowList.options.now, columns)];
	}

	if (!isWrapped || widthOf(spans, room) <= room) return [[indent, ...spans]];
	return wrap(spans, room - 2).map((line, index) => [indent, {text: index > 0 ? '  ' : ''}, ...line]);
}

/** `own` is the value as JSON. `notes` follow it: the old value, a count, a rate. */
type Drawn = {own: readonly Span[]; notes: Span[]};

const arrow: Span = {text: '  ← ', style: 'dim'};

function oldValueOf({displayed: {marks}, id}: Item): string | undefined {
	const edit = marks.editOf(id);
	return edit?.op === 'replace' ? print(marks.comparison!.before, edit.before, {limit: maxShownLength}) : undefined;
}

function moveNote({displayed, id}: Item): Span[] {
	const move = displayed.marks.moveOf(id);
	return move ? [{text: `  moved from ${move.from}`, style: 'moved'}] : [];
}

function drawContainer(item: Item, rowList: RowList, columns: number): Drawn {
	const {document, node, displayed} = item;
	const {folds, changesOnly} = rowList.options;
	const [open, close] = bracketsOf(item);
	const isOpen = rowList.isOpen(item);
	const old = oldValueOf(item);
	const notes = [...moveNote(item), ...(old ? [arrow, {text: old, style: 'old'} as const] : [])];
	// The field that names a record is out of sight when it is folded, or when only changes are shown.
	const name: Span = {
		text:
			(!isOpen || changesOnly) && item.name
				? `  ${(item.terms.depth === item.depth && item.terms.record) || item.name.slice(1, -1)}`
				: '',
		style: 'key',
	};
	const count = document.children(node).length;
	const points = describePoints(document, node, rowList.options.isExact);
	if (points) {
		const [line, value] = drawPoints(points, displayed.marks.inside(item.id) !== undefined);
		notes.unshift({...line, text: `  ${line.text.trimStart()}`}, value, {
			text: `  ${plural(count, 'point')}`,
			style: 'dim',
		});
		return {own: isOpen ? [{text: open}] : [{text: '[…]'}, commaOf(item, rowList)], notes};
	}

	if (rowList.isTable(item)) notes.unshift(...describeTable(item, rowList));
	const wrappers = item.parent ? [] : rowList.wrappers.filter(member => !document.isContainer(member));
	const wrapping = wrappers.map(
		member => `${document.key(member)}: ${unquoteIfPlain(print(document, member, {limit: columns}))}`,
	);
	if (wrapping.length > 0) notes.push({text: `  ${wrapping.join(', ')}`, style: 'dim'});
	const opening: Span = displayed.isYaml ? {text: item.parent ? '' : '---', style: 'dim'} : {text: open};
	if (isOpen) return {own: [opening], notes: [name, ...notes]};

	const comma = commaOf(item, rowList);
	const preview = previewOf(document, node, columns);
	const op = displayed.marks.editOf(item.id)?.op;
	if (folds.depth === undefined && (op === 'add' || op === 'remove')) return {own: [{text: preview}, comma], notes};
	const changed = describeChangeInside(item, rowList);
	// A container that was folded to fit shows its content. One that the user folded does not.
	const isPreviewed = folds.depth === undefined && rowList.isFoldedByDefault(item) && !rowList.isTable(item);
	const room = columns - item.depth * 2 - widthOf(keyOf(item));
	if (isPreviewed && changed.length === 0 && (open === '{' || preview.length < room))
		return {own: [{text: preview, style: 'dim'}, comma], notes};
	const size: Span[] =
		changed.length > 0 ? changed : [{text: `  ${plural(count, open === '[' ? 'item' : 'key')}`, style: 'dim'}];
	return {
		own: [{text: `${open}…${close}`}, comma],
		notes: [
			name,
			...(rowList.isTable(item) ? [] : size),
			...notes,
			{text: isPreviewed && changed.length === 0 ? `  ${preview}` : '', style: 'dim'},
		],
	};
}

/** `temp: 20.3  ← 20.1, +2 more`: the value in a folded container that has changed, real ones and then numbers first. */
function describeChangeInside(item: Item, rowList: RowList): Span[] {
	const {displayed} = item;
	const emphasis = emphasisInside(item, rowList);
	const {first = 0, count = 0, real = 0} = displayed.marks.inside(item.id) ?? {};
	if (!emphasis) return [];
	const style = styleOfStrength[emphasis.strength];
	const draw = (label: string, op: Operation, old: string | undefined, fresh: string | undefined): Span[] => [
		{
			text: `  ${{add: '+ ', remove: '- ', move: '> ', replace: ''}[op]}${shorten(label.slice(item.label.length).replace(/^\./, ''), maxChangedLength)}`,
		},
		...(fresh === undefined ? [] : [{text: ': '}, {text: shorten(fresh, maxChangedLength), style}]),
		...(old === undefined || fresh === undefined
			? []
			: [arrow, {text: shorten(old, maxChangedLength), style: 'old'} as const]),
	];
	if (emphasis.change) return draw(emphasis.change.label, emphasis.change.op, emphasis.change.old, emphasis.change.new);
	const steps =
		real > 0
			? [displayed.marks.realAt(displayed.marks.countReal(first))]
			: displayed.marks.changes.slice(first, first + Math.min(count, 5));
	const changed = steps
		.map(step => ({op: step.op!, inner: itemOfStep(displayed, step)}))
		.find(({inner}) => real > 0 || !isClock(inner));
	if (!changed) return [];
	const {op, inner} = changed;
	const fresh =
		op === 'remove' || op === 'move' ? undefined : print(inner.document, inner.node, {limit: maxChangedLength});
	return [
		...draw(inner.label, op, oldValueOf(inner), fresh),
		{text: real > 1 ? `, +${formatCount(real - 1)} more` : '', style: 'note'},
	];
}

const isClock = ({terms, key}: Item) =>
	terms.role === 'clock' || terms.unit === 'time' || nameWords.uptime.test(wordsOfKey(String(key)));

/** `6 records  +1 -1 ~1  2 failing` */
function describeTable(table: Item, rowList: RowList): Span[] {
	const count = table.document.children(table.node).length;
	const matching = rowList.options.tables.match
		? `${formatCount(rowList.children(table).filter(id => id >= 0).length)} of `
		: '';
	const {added = 0, removed = 0, edited = 0} = table.displayed.marks.inside(table.id) ?? {};
	// The rule above the pane has the tally of a list that is the only one.
	const lists = talliedLists(table.displayed);
	const isOnly = lists.length === 1 && lists[0].id === table.id;
	const part = (sign: string, amount: number, style: Span['style']): Span => ({
		text: amount > 0 ? ` ${sign}${formatCount(amount)}` : '',
		style,
	});
	return [
		{text: `  ${matching}${plural(count, 'record')} `, style: 'dim'},
		part('+', added, 'added'),
		part('-', removed, 'dim'),
		part('~', edited, 'note'),
		...(isOnly ? [] : drawCounts(tallyOfTable(table, rowList.options.now))),
	];
}

/** Beside the exact value: what it is in a person's terms, or a mark if it is a state of trouble. */
function meaningNote(item: Item, rowList: RowList): Span[] {
	const {document, node, parent} = item;
	if (!parent || item.isRemoved) return [];
	const signal = troubleAt(document, node, item.container);
	if (signal) return [{text: '  '}, signOfTrouble(signal.level)];
	if (document.end(node) - document.start(node) > 50) return [];
	const {unit} = item.terms;
	if (!unit || unit === 'percent' || rowList.options.isExact) return [];
	const text = unquote(document.source(node));
	const age = unit === 'time' ? sayAge(text, rowList.options.now) : undefined;
	rowList.expireIn(age?.lasts);
	const said = unit === 'time' ? (age?.text === '0s ago' ? undefined : age?.text) : sayAmount(text, unit);
	return said && !said.startsWith(`${text} `) ? [{text: `  ${said}`, style: 'dim'}] : [];
}

function drawScalar(
	item: Item,
	rowList: RowList,
	room: number,
	{columns, search, activity, scrolledColumns = 0}: DrawOptions,
): Drawn {
	const emphasis = emphasisOf(item, rowList);
	const style = emphasis?.op === 'replace' ? styleOfStrength[emphasis.strength] : undefined;
	const isTicking = emphasis?.strength === 'routine' && isClock(item);
	const comma = commaOf(item, rowList);
	const isReadWhole = search !== undefined || style !== undefined || room === Infinity;
	const {isYaml} = item.displayed;
	const json = printLeaf(item.document, item.node, {
		limit: isReadWhole ? maxShownLength : (room + scrolledColumns) * 4,
	});
	const leaf = isYaml ? asYaml(json) : json;
	const valueRoom = room - comma.text.length;
	// A value moves in proportion to its room, so that no part is passed over, and no further than to its end.
	const wanted = scrolledColumns && Math.floor((scrolledColumns * valueRoom) / columns);
	const skipped = wanted > 0 ? Math.min(wanted, widthOf([leaf], valueRoom + wanted) - valueRoom) : 0;
	if (skipped > 0)
		return {own: [...fit(skipColumns([{...leaf, style: style ?? leaf.style}], skipped), valueRoom), comma], notes: []};
	// The value that an earlier change replaced is of use only as long as this one is still what it was replaced with.
	const earlier = emphasis?.change?.new === json.text ? emphasis.change.old : undefined;
	const old = isTicking ? undefined : (oldValueOf(item) ?? earlier);
	if (!old) {
		const focus = Math.max(0, search?.indexIn(leaf.text) ?? 0);
		const value = {...leaf, style: style ?? leaf.style};
		return {
			own: [...(room === Infinity ? [value] : fitAround([value], focus, valueRoom)), comma],
			notes: [...moveNote(item), ...(isTicking && item.terms.unit === 'time' ? [] : meaningNote(item, rowList))],
		};
	}

	const [before, after] = contrastValues(
		{text: isYaml ? unquoteIfPlain(old) : old, style: 'old'},
		{...leaf, style},
		room - comma.text.length - arrow.text.length,
	);
	return {
		own: [...after.map(span => (style === 'new' ? span : {...span, style})), comma],
		notes: [
			arrow,
			...before,
			...trendOf(item, activity, rowList.options.isExact).map(span =>
				span.style === 'note' && style !== 'new' ? {...span, style: 'routine' as const} : span,
			),
			...meaningNote(item, rowList),
		],
	};
}
