// A change in a list of points is told by the series that it belongs to and by its value, and not by its index.
import {escapeLine} from '../base/terminal/escape.js';
import {absent, type Document} from '../document/document.js';
import {pointLayoutOf, valueOfPoint} from '../fields/points.js';
import type {Place, Terms} from '../fields/profiles.js';
import type {Comparison} from './differ.js';
import {subjectOf, type Step} from './step.js';

type Ancestor = {label: string; place?: Place; step: Step};

/** The terms of a point that came or went, or of its time or value. `ancestors` are the step's, by depth. */
export function termsOfPoint(step: Step, ancestors: Ancestor[], comparison: Comparison): Terms | undefined {
	if (!step.inList) return undefined;
	const {document, node, index} = subjectOf(step, comparison);
	const pair = document.isContainer(node) ? step : step.parent!;
	if (!pair.inList || step.op === 'move') return undefined;
	const nodeOf = ({before, after}: Step, within: Document) => (within === comparison.after ? after : before);
	const list = nodeOf(pair.parent!, document);
	const layout = list === absent ? undefined : pointLayoutOf(document, list);
	if (!layout) return undefined;

	const depth = ancestors.findIndex(ancestor => ancestor.step === pair.parent);
	const {label, place} = ancestors[depth];
	const own = place!.termsOf(document, list);
	const series = own.record === undefined ? {record: label || '.', depth} : {...own, unit: undefined};
	const field = own.record === undefined || !own.field ? 'point' : own.field;
	if (pair !== step)
		return index === layout.valueAt
			? {...series, role: 'amount', field}
			: {...series, role: 'clock', unit: 'time', field: `time of ${field}`};
	if (step.op === 'replace') return undefined;
	const terms: Terms = {...series, role: 'amount', field, point: escapeLine(valueOfPoint(document, node, layout))};
	// The oldest point leaves a window of time whenever a new one enters.
	const isOldest = step.op === 'remove' && (layout.isNewestFirst ? step.to > 0 : step.to === 0);
	if (isOldest) return {...terms, field: `old ${field}`, isDetail: true};
	// Of several new points, the newest is told first.
	const isNewest = index === (layout.isNewestFirst ? 0 : document.children(list).length - 1);
	return step.op === 'add' && !isNewest ? {...terms, field: `earlier ${field}`, isDetail: true} : terms;
}
