import type {Work} from '../../base/slices.js';
import {Differ} from '../../diff/differ.js';
import {fingerprint} from '../../diff/fingerprint.js';
import {Document} from '../../document/document.js';
import {documentOf} from '../../document/scan.js';
import type {Shape} from '../../input/input-parser.js';
import type {Selected} from '../../input/reader.js';
import {rulesOf, type Settings} from '../../options/settings.js';
import type {Version} from '../../watch/events.js';
import {Tracker, type Outcome, type Review, type TrackerState} from '../../watch/tracker.js';

export type TrackingRules = {
	/** A document that equals one of this many recent versions does not count as a change. */
	comparedVersions: number;
	/** The first document is reported as a change from an empty one. */
	startsEmpty: boolean;
	review?: Review;
};

/** A tracker with the rules that only jobs have: `compared_versions`, `treat_new_as_changed`, differs and diff filters. */
export class JobTracker extends Tracker {
	/** The fingerprints of the last few versions. */
	#recent: number[] = [];

	constructor(
		settings: Settings,
		readonly rules: TrackingRules,
	) {
		super(new Differ(rulesOf(settings)));
		this.review = rules.review;
	}

	override saveState(): TrackerState {
		return {...super.saveState(), recent: this.#recent.length > 0 ? this.#recent : undefined};
	}

	override restoreState(state: TrackerState): void {
		super.restoreState(state);
		this.#recent = state.recent ?? [];
	}

	override placeholderFor(shape: Shape, time: number): Version | undefined {
		if (!this.rules.startsEmpty) return undefined;
		return {number: 1, time, document: shape.isText ? documentOf('[]') : Document.none, shape, held: []};
	}

	override *track(selected: Selected, time: number): Work<Outcome> {
		const outcome = yield* super.track(selected, time);
		const {document} = selected;
		const mayBeRecent = outcome.type === 'change' && this.rules.comparedVersions > 1;
		return mayBeRecent && this.#recent.includes(this.#fingerprint(selected)) ? {type: 'unchanged', document} : outcome;
	}

	override commit(outcome: Outcome): void {
		super.commit(outcome);
		const {comparedVersions} = this.rules;
		if (outcome.type !== 'unchanged' && comparedVersions > 1)
			this.#recent = [...this.#recent, this.#fingerprint(outcome.version)].slice(-comparedVersions);
	}

	#fingerprint({document, shape}: Selected): number {
		const {scope, columns, rules} = this.differ;
		return document.root === 0
			? fingerprint(document, 0, shape.isText ? columns.lineScope : scope, rules.ignoreOrder)
			: 0;
	}
}
