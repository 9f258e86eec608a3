// Makes what the document pane shows: rebuilds the version, applies the live filter, compares with the base, and
// orders the rows of long tables.
import {Failure, reasonOf} from '../../base/failure.js';
import {interleave, take} from '../../base/slices.js';
import {changesOf} from '../../diff/change.js';
import {Differ, type Comparison} from '../../diff/differ.js';
import type {Document} from '../../document/document.js';
import {hold} from '../../document/memory.js';
import {Profiles} from '../../fields/profiles.js';
import {applyFilter, prefixJqError} from '../../input/jq/jq.js';
import {Judge} from '../../summary/judge.js';
import {summaryOptions} from '../../summary/summarize.js';
import {withoutSecrets} from '../../summary/told.js';
import type {Version} from '../../watch/events.js';
import {baselineOf} from '../../watch/tracker.js';
import type {DisplayedVersion} from '../document/item.js';
import {orderLongTables} from '../document/table-order.js';
import {prepareTally} from '../document/trouble.js';
import type {View} from '../view/view.js';
import {groupsForLog, maxPerVersion} from './change-log.js';
import {marksOf, recall, type JudgedVersion} from './verdicts.js';
import type {WatchStore} from './watch-store.js';

const maxLoggedValueLength = 300;
/** In bytes. Above this, the records in trouble are counted in slices, so that keys are answered meanwhile. */
const largeDocument = 2 << 20;

/** The part of a view that decides which version is shown, and how it is marked. */
export type VersionRequest = Pick<View, 'version' | 'base' | 'highlight' | 'filter' | 'mutedPatterns'>;

export function isSameRequest(a: VersionRequest, b: VersionRequest): boolean {
	return (['version', 'base', 'highlight', 'filter', 'mutedPatterns'] as const).every(key => a[key] === b[key]);
}

export class VersionLoader {
	/** The pinned version and the first one. They are kept here because the history may drop them. */
	#base: Version | undefined;
	#first: Version | undefined;
	#lastWorkingFilter = '';
	/** A filter that has once given several results, or none, is always shown as a list, so that versions compare. */
	#sequenceFilter = '';
	#filteredProfiles = new Profiles();

	constructor(readonly store: WatchStore) {}

	/** The result's documents are held until `release` is called. */
	async load(
		request: VersionRequest,
		signal: AbortSignal,
	): Promise<{displayed: DisplayedVersion; release: () => void}> {
		const release = this.store.holdDocuments();
		const displayed = await this.#load(request, signal);
		if (displayed.document.bytes.length > largeDocument) await interleave(prepareTally(displayed), signal);
		return {displayed, release};
	}

	async #load(request: VersionRequest, signal: AbortSignal): Promise<DisplayedVersion> {
		const {versions, latest, comparison, verdicts, differ, hasUnchangedPollSince, previousTime, chronicle} = this.store;
		const failureBody = request.version === undefined ? this.store.failureBody : undefined;
		const version = await versions.versionAt(request.version ?? versions.last);
		differ.profiles.formatNotes = version.shape.memory ?? [];
		const isLive = request.version === undefined;
		const document = isLive ? (failureBody ?? latest ?? version.document) : version.document;
		const isDefault = request.highlight === 'last' && request.base === undefined;
		const isRun = isDefault && this.store.isRerun && version.shape.isText;
		const marksLastChange = isDefault && !isRun;
		const known = marksLastChange && isLive && !failureBody ? comparison : undefined;
		const base =
			known || isRun ? undefined : failureBody && isDefault ? version : await this.#baseFor(request, version);
		const before = known?.before ?? (base && (await interleave(baselineOf(base, version), signal)));
		const common = {
			number: version.number,
			time: version.time,
			elapsed: version.time - (base?.time ?? previousTime ?? version.time),
			hasUnchangedPollSince: hasUnchangedPollSince && known !== undefined,
			rowOrders: new Map(),
			isFailureBody: failureBody !== undefined,
			failure: version.failure,
		};

		// A half-typed filter usually fails. The result of the last one that worked then stays on screen.
		let filterError: string | undefined;
		const filters = request.filter.trim() ? [request.filter, this.#lastWorkingFilter].filter(Boolean) : [];
		for (const filter of new Set(filters)) {
			try {
				const filtered = await this.#filter(filter, before, document, version, signal);
				return {...common, ...filtered, unfiltered: document, filterError};
			} catch (error) {
				if (!(error instanceof Failure) || signal.aborted) throw error;
				filterError ??= reasonOf(prefixJqError(error));
			}
		}

		this.#lastWorkingFilter = '';
		const {isText, format = this.store.format} = version.shape;
		const isCurrent = known?.after === document && known.labels === differ.labels;
		const compared = isCurrent ? known : before && (await interleave(differ.compare(before, document, isText), signal));
		// The changes of one version have had their verdicts. In any other comparison, only clocks are routine.
		const isOneVersion = marksLastChange && !failureBody;
		const judge = isOneVersion ? chronicle.judge : new Judge();
		const leftOut = isText ? differ.columns.read({before: before ?? document, after: document}).leftOut : undefined;
		const judging = {judge, version, reader: isText ? chronicle.textReader : undefined, leftOut};
		const recalled =
			compared && !(isCurrent && verdicts) ? await interleave(recall(compared, judging), signal) : undefined;
		const newest = chronicle.timeline.nextChange(version.number + 1, -1);
		return {
			...common,
			...(await marksOf(compared, recalled ?? verdicts, signal)),
			recent: isOneVersion && isLive ? {changes: chronicle.recent, newest} : undefined,
			document,
			unfiltered: document,
			isText,
			textRows: isText && !isRun ? chronicle.textReader.rowsOf(document) : undefined,
			leftOut,
			isTableInput: format === 'table',
			isYaml: format === 'yaml',
			isRun,
			scope: differ.scope,
			labels: differ.labels,
			profiles: differ.profiles,
			filterError,
			rebuiltLog: compared && recalled && marksLastChange && !isLive ? logOf(compared, recalled) : undefined,
		};
	}

	/** The same version, with the rows of its long tables in the order that the view asks for. */
	async order(displayed: DisplayedVersion, tables: View['tables'], signal: AbortSignal): Promise<DisplayedVersion> {
		const isLive = this.store.controls !== undefined && displayed.number === this.store.versions.last;
		const rowOrders = await interleave(
			orderLongTables(displayed, tables, isLive ? Date.now() : displayed.time),
			signal,
		);
		return rowOrders.size + displayed.rowOrders.size > 0 ? {...displayed, rowOrders} : displayed;
	}

	async #baseFor({highlight, base}: VersionRequest, shown: Version): Promise<Version | undefined> {
		const {versions} = this.store;
		if (highlight === 'none') return undefined;
		if (base !== undefined) return this.#base?.number === base ? this.#base : (this.#base = await this.#keep(base));
		if (highlight === 'start') return (this.#first ??= await this.#keep(versions.first));
		return shown.number > versions.first ? versions.versionAt(shown.number - 1) : undefined;
	}

	async #keep(number: number): Promise<Version> {
		const version = await this.store.versions.versionAt(number);
		hold(version.document);
		return version;
	}

	async #filter(filter: string, before: Document | undefined, after: Document, version: Version, signal: AbortSignal) {
		const earlier = (asList: boolean) => before && applyFilter(filter, before, asList, {signal}).catch(() => undefined);
		let old = await earlier(this.#sequenceFilter === filter);
		const {document, isSequence} = await applyFilter(
			filter,
			after,
			old?.isSequence ?? this.#sequenceFilter === filter,
			{
				signal,
			},
		);
		if (isSequence && old && !old.isSequence) old = await earlier(true);
		if (isSequence) this.#sequenceFilter = filter;
		if (filter !== this.#lastWorkingFilter) this.#filteredProfiles = new Profiles();
		this.#lastWorkingFilter = filter;
		// Patterns that start at the root refer to the unfiltered document, so they do not apply here.
		const {rules} = this.store.differ;
		const differ = new Differ({...rules, only: [], ignore: rules.ignore.filter(pattern => !pattern.startsWith('.'))});
		const compared = old && (await interleave(differ.compare(old.document, document), signal));
		const {scope, labels} = differ;
		return {
			document,
			filter,
			isText: false,
			scope,
			labels,
			...(await marksOf(
				compared,
				compared && (await interleave(recall(compared, {judge: new Judge(), version}), signal)),
				signal,
			)),
			profiles: this.#filteredProfiles,
		};
	}
}

/** The log is shorter than the history and folds repeats, so a past version's entries are rebuilt from its diff. */
function logOf(comparison: Comparison, {real, routine}: JudgedVersion): DisplayedVersion['rebuiltLog'] {
	const changes = take(changesOf(comparison, {...summaryOptions, limit: maxLoggedValueLength}), maxPerVersion);
	return {groups: groupsForLog(real.length > 0 ? real : routine), changes: Array.from(changes, withoutSecrets)};
}
