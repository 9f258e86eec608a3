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
import {summaryOptions, tallyChanges} from '../../summary/summarize.js';
import {retell} from '../../summary/text/changes.js';
import type {TextReader} from '../../summary/text/reading.js';
import {withoutSecrets} from '../../summary/told.js';
import type {Version} from '../../watch/events.js';
import {baselineOf} from '../../watch/tracker.js';
import type {DisplayedVersion} from '../document/item.js';
import {Marks} from '../document/marks.js';
import {orderLongTables} from '../document/table-order.js';
import {prepareTally} from '../document/trouble.js';
import type {View} from '../view/view.js';
import {groupsForLog, maxPerVersion} from './change-log.js';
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
		const {timeline, latest, comparison, differ, hasUnchangedPollSince, previousTime, textReader, isTableInput} =
			this.store;
		const version = await timeline.versionAt(request.version ?? timeline.last);
		differ.profiles.formatNotes = version.shape.memory ?? [];
		const isLive = request.version === undefined;
		const document = isLive ? (latest ?? version.document) : version.document;
		const isDefault = request.highlight === 'last' && request.base === undefined;
		const isRun = isDefault && this.store.isRerun && version.shape.isText;
		const marksLastChange = isDefault && !isRun;
		const known = marksLastChange && isLive ? comparison : undefined;
		const base = known || isRun ? undefined : await this.#baseFor(request, version);
		const before = known?.before ?? (base && (await interleave(baselineOf(base, version), signal)));
		const common = {
			number: version.number,
			time: version.time,
			elapsed: version.time - (base?.time ?? previousTime ?? version.time),
			hasUnchangedPollSince: hasUnchangedPollSince && known !== undefined,
			rowOrders: new Map(),
		};

		// A half-typed filter usually fails. The result of the last one that worked then stays on screen.
		let filterError: string | undefined;
		const filters = request.filter.trim() ? [request.filter, this.#lastWorkingFilter].filter(Boolean) : [];
		for (const filter of new Set(filters)) {
			try {
				const filtered = await this.#filter(filter, before, document, signal);
				return {...common, ...filtered, unfiltered: document, filterError};
			} catch (error) {
				if (!(error instanceof Failure) || signal.aborted) throw error;
				filterError ??= reasonOf(prefixJqError(error));
			}
		}

		this.#lastWorkingFilter = '';
		const isCurrent = known?.after === document && known.labels === differ.labels;
		const compared = isCurrent ? known : before && (await interleave(differ.compare(before, document), signal));
		return {
			...common,
			document,
			unfiltered: document,
			isText: version.shape.isText,
			textRows: version.shape.isText && !isRun ? textReader.rowsOf(document) : undefined,
			isTableInput,
			isRun,
			scope: differ.scope,
			labels: differ.labels,
			marks: await marksOf(compared, signal),
			profiles: differ.profiles,
			filterError,
			rebuiltLog:
				compared && marksLastChange && !isLive
					? await logOf(compared, version.shape.isText ? textReader : undefined, signal)
					: undefined,
		};
	}

	/** The same version, with the rows of its long tables in the order that the view asks for. */
	async order(displayed: DisplayedVersion, tables: View['tables'], signal: AbortSignal): Promise<DisplayedVersion> {
		const isLive = this.store.controls !== undefined && displayed.number === this.store.timeline.last;
		const rowOrders = await interleave(
			orderLongTables(displayed, tables, isLive ? Date.now() : displayed.time),
			signal,
		);
		return rowOrders.size + displayed.rowOrders.size > 0 ? {...displayed, rowOrders} : displayed;
	}

	async #baseFor({highlight, base}: VersionRequest, shown: Version): Promise<Version | undefined> {
		const {timeline} = this.store;
		if (highlight === 'none') return undefined;
		if (base !== undefined) return this.#base?.number === base ? this.#base : (this.#base = await this.#keep(base));
		if (highlight === 'start') return (this.#first ??= await this.#keep(timeline.first));
		return shown.number > timeline.first ? timeline.versionAt(shown.number - 1) : undefined;
	}

	async #keep(number: number): Promise<Version> {
		const version = await this.store.timeline.versionAt(number);
		hold(version.document);
		return version;
	}

	async #filter(filter: string, before: Document | undefined, after: Document, signal: AbortSignal) {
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
			marks: await marksOf(compared, signal),
			profiles: this.#filteredProfiles,
		};
	}
}

async function marksOf(comparison: Comparison | undefined, signal: AbortSignal): Promise<Marks> {
	return comparison ? interleave(Marks.of(comparison), signal) : Marks.none;
}

/**
 * The log omits routine changes and is shorter than the history, so a past version's entries are rebuilt from its diff.
 */
async function logOf(
	comparison: Comparison,
	reader: TextReader | undefined,
	signal: AbortSignal,
): Promise<DisplayedVersion['rebuiltLog']> {
	const changes = changesOf(comparison, summaryOptions);
	const told = reader ? retell([...changes], comparison.before, comparison.after, reader) : changes;
	const groups = groupsForLog(await interleave(tallyChanges(told), signal));
	return {
		groups,
		changes: Array.from(
			take(changesOf(comparison, {...summaryOptions, limit: maxLoggedValueLength}), maxPerVersion),
			withoutSecrets,
		),
	};
}
