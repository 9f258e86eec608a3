// Brings the view up to date with a new version: the cursor and folds stay with their records, the document is folded
// to fit, and unless the user has taken over, the pane goes to what changed.
import type {Change} from '../../diff/change.js';
import {rankOf} from '../../summary/summarize.js';
import {anyIndex} from '../../summary/tally.js';
import {changeOf} from '../store/change-log.js';
import {streakName} from '../store/routine.js';
import {heightsForFit} from '../view/layout.js';
import type {View, ViewContext} from '../view/view.js';
import {addressOf, addressOfPath, find, type Address} from './address.js';
import {fitDocument} from './fit.js';
import {itemOfStep, type DisplayedVersion, type Item} from './item.js';
import {rowOf, sameRow} from './row-list.js';
import {goTo, moveBy, viewportOf} from './viewport.js';

// Records that come and go on this many polls in a row are churn, and not worth a jump each time.
const pollsOfChurn = 3;

export function adaptToVersion(view: View, context: ViewContext, previous: DisplayedVersion | undefined): View {
	const {displayed} = context;
	if (displayed?.document.root !== 0) return view;
	const {columns, sort} = view.tables;
	const fit = fitDocument(displayed, view.folds.fit, {
		...heightsForFit(context.size.rows),
		needsRows: columns !== undefined || sort !== undefined,
		isFrozen: !view.isFollowing,
	});
	const fitted = {
		...view,
		folds: {...view.folds, fit: view.folds.depth === undefined || view.folds.fit?.open ? fit : undefined},
	};
	if (view.destination?.version === displayed.number) return goToDestination(fitted, context);
	const anchored = displayed.filter ? fitted : reanchor(fitted, displayed);
	return view.isFollowing && displayed.number !== previous?.number ? follow(anchored, context) : anchored;
}

export function goToDestination(view: View, context: ViewContext): View {
	const {displayed} = context;
	if (!displayed || displayed.filter || view.destination?.version !== displayed.number) return view;
	return goTo({...view, destination: undefined}, context, find(displayed, view.destination.address).item);
}

/** Renews the addresses, so that a record that changes bit by bit is never lost. */
function reanchor(view: View, displayed: DisplayedVersion): View {
	const renew = <Holder extends {address: Address}>(holder: Holder): Holder => {
		const {item, isExact} = find(displayed, holder.address);
		return isExact ? {...holder, address: addressOf(item)} : holder;
	};

	return {...view, folds: {...view.folds, exceptions: view.folds.exceptions.map(renew)}, cursor: renew(view.cursor)};
}

export function toggleFollowing(view: View, context: ViewContext): View {
	if (view.isFollowing) return {...view, isFollowing: false, message: 'Not following changes'};
	return follow({...view, isFollowing: true, hasGoneToRoutine: false, message: 'Following changes'}, context);
}

/** The changes of this version that are worth a jump, the rarest first. */
function newsOf({number, ownLog, filter}: DisplayedVersion, {log}: ViewContext): Change[] {
	if (filter) return [];
	const groups =
		ownLog?.groups ?? log.news.slice(-50).flatMap(({version, group}) => (version === number && group ? group : []));
	const isRepeated = ({op, path, label}: Change) =>
		op === 'replace' || op === 'move'
			? log.streakOf(label) > 1
			: log.streakOf(
					streakName(
						op,
						path.map(key => (typeof key === 'number' ? anyIndex : key)),
					),
				) >= pollsOfChurn;
	const changes = groups.toSorted((a, b) => rankOf(a) - rankOf(b)).flatMap(group => changeOf({group}) ?? []);
	// A record whose state changed says more than one that came or went.
	const isState = (change: Change) =>
		Number(change.op === 'replace' && rankOf({kind: 'changes', changes: [change], count: 1}) === 0);
	return changes.filter(change => ownLog !== undefined || !isRepeated(change)).sort((a, b) => isState(b) - isState(a));
}

function follow(view: View, context: ViewContext): View {
	const viewport = viewportOf(view, context);
	if (!viewport) return view;
	const {rowList, rows} = viewport;
	const {displayed} = rowList;
	if (context.showsEnd && displayed.isText) return moveBy(view, context, Infinity, false);
	const [first] = displayed.marks.changes;
	const news = newsOf(displayed, context).at(0);
	const isOnScreen = (item: Item) => rows.some(row => sameRow(row, rowOf(item)));
	const hasMark = ({item}: (typeof rows)[number]) =>
		displayed.marks.editOf(item.id) ?? (rowList.isTableRow(item) && displayed.marks.inside(item.id));
	// A filtered document has no log to tell news by, so the pane moves only if it shows no change at all.
	if (!first || (!news && ((view.hasGoneToRoutine && !displayed.filter) || rows.some(hasMark)))) return view;

	const changed = news
		? find(displayed, addressOfPath(news.path, news.op === 'remove')).item
		: itemOfStep(displayed, first);
	// A table shows the change in its record's row.
	const target = changed.trail.find(item => rowList.isTableRow(item) && rowList.isFolded(item)) ?? changed;
	const isLeftOut = target.trail.some(
		({parent, id}) => rowList.isRearranged(parent) && !rowList.children(parent!).includes(id),
	);
	if (isOnScreen(target) || isLeftOut) return view;
	const exceptions = view.folds.exceptions.filter(({isTemporary}) => !isTemporary);
	return goTo({...view, hasGoneToRoutine: true, folds: {...view.folds, exceptions}}, context, target, true);
}
