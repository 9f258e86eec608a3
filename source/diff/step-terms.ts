// The terms of a change that take more than its place to work out: what it means for its record's status and trouble.
import {quote} from '../base/terminal/escape.js';
import {absent, type Document, type Node} from '../document/document.js';
import {findingAt} from '../fields/finding.js';
import {imagesOf} from '../fields/kubernetes.js';
import {kubernetesRow} from '../fields/kubernetes-rows.js';
import type {Place, Terms} from '../fields/profiles.js';
import {troubleAt, troubleIn} from '../fields/trouble.js';
import type {Comparison} from './differ.js';
import {termsOfPoint} from './point-terms.js';
import {subjectOf, type Step} from './step.js';

/** A step on the way to a change. `hasRowChanged` is known once a detail of that Kubernetes object has been seen. */
export type Ancestor = {step: Step; label: string; place?: Place; hasRowChanged?: boolean};

/** Each image is looked for in the whole of the last version. */
const maxChangesForImages = 500;

function withTrouble(terms: Terms, document: Document, record: Node, now: number): Terms {
	const finding = findingAt(troubleIn(document, record), now);
	return finding ? {...terms, trouble: {level: finding.level, reason: finding.reason}} : terms;
}

/**
 * A crash changes six fields of a pod. The first of them is told as `Running -> Error`, and the others stay details.
 * If kubectl's row is the same as before, a condition that turned is the news itself.
 */
function termsOfDetail(terms: Terms, record: Ancestor, {before, after}: Comparison, now: number): Terms {
	if (record.hasRowChanged === undefined) {
		const [old, fresh] = [
			kubernetesRow(before, record.step.before).cells,
			kubernetesRow(after, record.step.after).cells,
		];
		record.hasRowChanged = old.status !== fresh.status || old.ready !== fresh.ready;
		const status: Terms['status'] = [quote(old.status ?? null), quote(fresh.status ?? null)];
		if (old.status !== fresh.status) return withTrouble({...terms, status}, after, record.step.after, now);
	}

	const isNews = !record.hasRowChanged && (terms.role === 'flag' || terms.role === 'state');
	return isNews ? {...terms, isDetail: undefined} : terms;
}

/** `ancestors` are the step's, by depth. */
export function termsOfStep(
	step: Step,
	place: Place,
	ancestors: Ancestor[],
	comparison: Comparison,
	now: number,
): Terms {
	const {document, node} = subjectOf(step, comparison);
	const terms = termsOfPoint(step, ancestors, comparison) ?? place.termsOf(document, node);
	const {record} = place;
	const isWhole = record?.depth === place.depth;
	if (terms.isDetail && record?.profile.isKubernetes)
		return termsOfDetail(terms, ancestors[record.depth], comparison, now);
	if (step.after === absent || step.op === 'move' || !step.parent) return terms;
	if (isWhole) {
		// A pod that brings a new image is where a rollout starts.
		const isNew = (image: string) => !comparison.before.bytes.includes(JSON.stringify(image));
		const isIntent =
			record.profile.isKubernetes && comparison.count <= maxChangesForImages && imagesOf(document, node).some(isNew);
		return withTrouble(isIntent ? {...terms, isIntent} : terms, document, node, now);
	}

	if (terms.role === 'amount' || !troubleAt(document, node, step.parent.after)) return terms;
	return withTrouble(terms, document, record ? ancestors[record.depth].step.after : step.parent.after, now);
}
