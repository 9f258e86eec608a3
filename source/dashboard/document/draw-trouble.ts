// The words for trouble on screen: the tally in the rule, a record's reason, and the lines that introduce one object.
import type {Span} from '../../base/terminal/style.js';
import {fit, wrapWords} from '../../base/terminal/width.js';
import {plural} from '../../base/units.js';
import {findingAt, sayReason, timeToChange, type Finding} from '../../fields/finding.js';
import {isKubernetesObject, sayCells} from '../../fields/kubernetes.js';
import {kubernetesRow} from '../../fields/kubernetes-rows.js';
import {subjectsOf} from '../../fields/subjects.js';
import {escapeLine} from '../../base/terminal/escape.js';
import {Item, type DisplayedVersion} from './item.js';
import type {RowList} from './row-list.js';
import {drawCounts, findingOf, signOfTrouble, styleOfLevel, talliedLists, tallyOfDocument} from './trouble.js';

const maxReasonLines = 3;

/** The trouble that the item is in now. The screen is drawn again when that, or the age in its reason, changes. */
export function troubleNow(item: Item, rowList: RowList): Finding | undefined {
	const {now} = rowList.options;
	const found = findingOf(item);
	const finding = findingAt(found, now);
	rowList.expireIn(timeToChange(found, now));
	const time = finding?.at ?? finding?.since;
	if (time !== undefined) rowList.expireForAge(time);
	return finding;
}

/** The reason in at most `maxLines` lines of this width. None if the record gives no reason. */
export function drawReason(
	finding: Finding | undefined,
	now: number,
	columns: number,
	maxLines = maxReasonLines,
): Span[][] {
	const text = finding ? sayReason(finding, now) : '';
	if (!text) return [];
	const span: Span = {text, style: finding!.level === 'failing' ? 'reason' : 'warningReason'};
	const lines = maxLines > 1 ? wrapWords([span], Math.max(1, columns)) : [[span]];
	const rest = lines.slice(maxLines - 1).flat();
	return [...lines.slice(0, maxLines - 1), ...(rest.length > 0 ? [[...fit(rest, columns)]] : [])];
}

/** What stands under the first bracket of a document that is one object: kubectl's row for it, and its reason. */
export function drawIntroduction(displayed: DisplayedVersion, now: number, columns: number): Span[][] {
	const {document, isText, profiles} = displayed;
	if (isText || document.root !== 0 || profiles.metrics.areIn(document)) return [];
	const {own, name = ''} = subjectsOf(document);
	const indent = {text: '  '};
	const cells = isKubernetesObject(document, 0)
		? escapeLine(
				[kubernetesRow(document, 0).cells.status, sayCells(document, 0, ['status', 'object'])]
					.filter(Boolean)
					.join('  '),
			)
		: undefined;
	const row: Span[][] = cells === undefined ? [] : [[indent, {text: name, style: 'strong'}, {text: `  ${cells}`}]];
	return [...row, ...drawReason(findingAt(own, now), now, columns - 2).map(line => [indent, ...line])];
}

/** `16 records  6 failing  4 not ready`, or for a single object `! Deployment web: ProgressDeadlineExceeded`. */
export function drawTally(rowList: RowList): Span[] {
	const {displayed, options} = rowList;
	const {document, profiles, isText} = displayed;
	if (document.root !== 0 || profiles.metrics.areIn(document)) return [];
	const tally = tallyOfDocument(displayed, options.now);
	rowList.expireIn(tally.lasts);
	const own = isText ? undefined : troubleNow(Item.root(displayed), rowList);
	if (own) {
		const {name} = subjectsOf(document);
		const text = `${signOfTrouble(own.level).text} ${name ? `${name}: ` : ''}${own.state}`;
		return [{text, style: styleOfLevel[own.level]}, ...drawCounts(tally)];
	}

	if (tally.failing + tally.warning === 0) return [];
	const records = talliedLists(displayed).reduce((sum, {node}) => sum + document.children(node).length, 0);
	const rows = displayed.textRows?.filter(row => row?.heading !== undefined).length ?? 0;
	const total = isText ? (rows > 0 ? plural(rows, 'row') : '') : plural(records, 'record');
	return [{text: total, style: 'dim'}, ...drawCounts(tally)];
}
