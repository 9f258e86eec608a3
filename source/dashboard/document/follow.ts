// Brings the view up to date with a new version: the cursor and folds stay with their records, the document is folded
// to fit, and while following is on, the pane scrolls to what changed.
import type {Change} from '../../diff/change.js';
import type {Step} from '../../diff/step.js';
import {absent} from '../../document/document.js';
import {findingAt} from '../../fields/finding.js';
import {holdsPoints} from '../../fields/points.js';
import {troubleAt} from '../../fields/trouble.js';
import type {Judged} from '../../summary/judge.js';
import {rankOf, ranks, type Group} from '../../summary/summarize.js';
import {changeOf, type LogEntry} from '../store/change-log.js';
import {heightsForFit, layOut} from '../view/layout.js';
import type {View, ViewContext} from '../view/view.js';
import {addressOf, addressOfPath, findByAddress, type Address} from './address.js';
import {fitDocument, mainListOf} from './fit.js';
import {itemOfStep, Item, type DisplayedVersion} from './item.js';
import {rowOf, sameRow, type Row, type RowList} from './row-list.js';
import {findingOf, firstInTrouble} from './trouble.js';
import {goTo, moveBy, viewportOf, withCursor} from './viewport.js';

// The groups of the newest version are among the last so many entries of the summary.
const recentEntries = 50;
const maxSeriesSkipped = 500;
const maxChangesSearched = 200;

export function adaptToVersion(view: View, context: ViewContext, previous: DisplayedVersion | undefined): View {
	const {displayed} = context;
	if (displayed?.document.root !== 0) return view;
	const {columns, sort} = view.tables;
	const fit = fitDocument(displayed, view.folds.fit, {
		...heightsForFit(context.size.rows),
		needsTables: columns !== undefined || sort !== undefined || displayed.isTableInput === true,
		keepsFolds: !view.isFollowing,
	});
	const fitted = {
		...view,
		folds: {...view.folds, fit: view.folds.depth === undefined || view.folds.fit?.open ? fit : undefined},
	};
	if (view.destination?.version === displayed.number) return goToDestination(fitted, context);
	const anchored = displayed.filter ? fitted : reanchor(fitted, displayed);
	// A new run is shown from its end, wherever the last one was being read.
	if (displayed.isRun && displayed.number !== previous?.number)
		return follow({...anchored, isFollowing: true}, context);
	const isSame = displayed.number === previous?.number && (previous.isFailureBody || !displayed.isFailureBody);
	if (!view.isFollowing || isSame) return anchored;
	return follow(previous?.document.root === 0 ? anchored : showMainContent(anchored, context), context);
}

/** At the start, the main list is brought into view, at its first record in trouble if it has one. */
function showMainContent(view: View, context: ViewContext): View {
	const viewport = viewportOf(view, context);
	if (!viewport || viewport.rowList.displayed.isText) return view;
	const {rowList, rows} = viewport;
	const {root} = rowList;
	const isOnScreen = (item: Item) => rows.some(row => sameRow(row, rowOf(item)));
	if (rowList.holdsSeries(root)) {
		const first = root.document
			.children(0)
			.slice(0, maxSeriesSkipped)
			.find(node => !root.child(node).terms.isDetail);
		const row = first === undefined ? undefined : rowList.visible(rowOf(root.child(first)));
		return !row || isOnScreen(row.item) ? view : withCursor(view, row, 0);
	}

	const main = mainListOf(root);
	if (main && rowList.isParallel(main))
		return rows.slice(0, rows.length >> 1).some(({item}) => item.id === main.id)
			? view
			: withCursor(view, rowOf(main), 0);
	if (!main || !rowList.isTable(main)) return view;
	const records = rowList.children(main);
	const trouble = firstInTrouble(main, rowList.options.now);
	const wanted = trouble ?? main.child(records[Math.min(records.length - 1, rows.length >> 1)] ?? main.id);
	if (isOnScreen(wanted)) return view;
	const isNearTop = records.indexOf(wanted.id) < rows.length - 4;
	return isNearTop ? withCursor(view, rowOf(main), 0) : withCursor(view, rowOf(wanted), rows.length >> 1);
}

export function goToDestination(view: View, context: ViewContext): View {
	const {displayed} = context;
	if (!displayed || displayed.filter || view.destination?.version !== displayed.number) return view;
	return goTo({...view, destination: undefined}, context, findByAddress(displayed, view.destination.address).item);
}

/**
 * Takes each address again from this version, so that a record that changes a little on each poll is still recognised.
 */
function reanchor(view: View, displayed: DisplayedVersion): View {
	const renew = <Holder extends {address: Address}>(holder: Holder): Holder => {
		const {item, isExact} = findByAddress(displayed, holder.address);
		return isExact ? {...holder, address: addressOf(item)} : holder;
	};

	return {...view, folds: {...view.folds, overrides: view.folds.overrides.map(renew)}, cursor: renew(view.cursor)};
}

export function toggleFollowing(view: View, context: ViewContext): View {
	if (view.isFollowing) return {...view, isFollowing: false, message: 'Not following changes'};
	return follow({...view, isFollowing: true, hasFollowedOnce: false, message: 'Following changes'}, context);
}

/**
 * The real changes of this version that are worth a jump, the most urgent first. Text stays in place, unless there is
 * trouble. Trouble that only repeats does not draw the pane away from the trouble that it shows.
 */
function newsOf(
	{number, rebuiltLog, filter, isText, isFailureBody}: DisplayedVersion,
	{log}: ViewContext,
	showsTrouble: boolean,
): Change[] {
	if (filter ?? isFailureBody) return [];
	const isNews = ({version, group, repeats}: LogEntry) =>
		version === number &&
		group !== undefined &&
		(rankOf(group) === ranks.trouble
			? !(repeats && showsTrouble)
			: !repeats && !(changeOf({group}) as Partial<Judged> | undefined)?.isChurn);
	const groups =
		rebuiltLog?.groups ?? log.summary.slice(-recentEntries).flatMap(entry => (isNews(entry) ? entry.group! : []));
	// Trouble comes first, and a change of state matters more than an added or removed record.
	const order = (group: Group) => rankOf(group) + (changeOf({group})?.op === 'replace' ? 0 : 0.25);
	return groups
		.filter(group => rankOf(group) < (isText && !rebuiltLog ? ranks.event : ranks.time))
		.sort((a, b) => order(a) - order(b))
		.flatMap(group => changeOf({group}) ?? []);
}

/** The last line or element, if the document is a log, or all that has happened is that it grew at its end. */
export function growingEndOf(rowList: RowList, {showsEnd}: ViewContext): Item | undefined {
	const {root, displayed} = rowList;
	const list = displayed.isText ? root : (mainListOf(root) ?? root);
	const last = list.document.kind(list.node) === 'list' ? list.document.children(list.node).at(-1) : undefined;
	if (last === undefined || rowList.isRearranged(list)) return undefined;
	if (displayed.isText ? showsEnd : list.profile.log) return list.child(last);
	const {marks} = displayed;
	const {steps = []} = marks.inside(list.id) ?? {};
	// Lines may leave at the start, and the last one may have been unfinished.
	const firstAdded = steps.findIndex(({op}) => op !== 'remove');
	const isAppended = ({op}: Step, at: number) =>
		at < firstAdded || op === 'add' || (displayed.isText && at === firstAdded);
	return marks.editOf(last)?.op === 'add' && steps.every(isAppended) ? list.child(last) : undefined;
}

/** All of the last row is in view, with the reason under it. */
function goToEnd(view: View, context: ViewContext, rowList: RowList, end: Item): View {
	if (end.depth === 1) return moveBy(view, context, Infinity, false);
	return withCursor(view, rowList.visible(rowOf(end))!, Math.max(0, layOut(view, context).document - 2));
}

function follow(view: View, context: ViewContext): View {
	const viewport = viewportOf(view, context);
	if (!viewport) return view;
	const {rowList, rows} = viewport;
	const {displayed} = rowList;
	const end = growingEndOf(rowList, context);
	if (end) return goToEnd(view, context, rowList, end);
	const {changes} = displayed.marks;
	const saysWhy = ({after, parent}: Step) =>
		after !== absent && parent && troubleAt(displayed.document, after, parent.after);
	const cause = displayed.isFailureBody ? changes.slice(0, maxChangesSearched).find(saysWhy) : undefined;
	const first = cause ?? changes.at(0);
	const isFailing = ({item}: Row) =>
		(displayed.isText || rowList.isTableRow(item)) &&
		findingAt(findingOf(item), rowList.options.now)?.level === 'failing';
	const news = newsOf(displayed, context, rows.some(isFailing)).at(0);
	const isOnScreen = (item: Item) => rows.some(row => sameRow(row, rowOf(item)));
	const hasMark = ({item}: Row) =>
		displayed.marks.editOf(item.id) ??
		((!rowList.isOpen(item) && displayed.marks.inside(item.id)) ||
			rowList.hiddenPartsOf(item).some(({id}) => displayed.marks.editOf(id)));
	if (!first || (!news && displayed.recent?.newest !== undefined && displayed.marks.realCount === 0)) return view;
	// With no news, scroll only once, and only if no change is visible. A filtered document has no log to find
	// news in, so it may scroll every time.
	const staysInPlace = view.hasFollowedOnce || displayed.isText || rowList.holdsSeries(rowList.root);
	const mayFollowRoutine = !staysInPlace || Boolean(displayed.filter);
	if (!news && !cause && (!mayFollowRoutine || rows.some(hasMark))) return view;

	const changed = news
		? findByAddress(displayed, addressOfPath(news.path, news.op === 'remove')).item
		: itemOfStep(displayed, first);
	// A table shows the change in its record's row.
	const isRow = (item: Item) => (rowList.isTableRow(item) || holdsPoints(item)) && rowList.isFolded(item);
	const target = changed.lineage.find(isRow) ?? rowList.holderOf(changed) ?? changed;
	const isLeftOut = target.lineage.some(
		({parent, id}) => rowList.isRearranged(parent) && !rowList.children(parent!).includes(id),
	);
	if (isOnScreen(target) || isLeftOut) return view;
	const overrides = view.folds.overrides.filter(({isTemporary}) => !isTemporary);
	return goTo({...view, hasFollowedOnce: true, folds: {...view.folds, overrides}}, context, target, true);
}
