// What one watch knows of its metrics, and the terms in which a series is told to a person.
//
//     ."node_cpu_seconds_total{cpu=\"1\",mode=\"user\"}"    node_cpu_seconds_total cpu=1 mode=user
import {bisect} from '../base/bisect.js';
import {copyString} from '../base/copy-string.js';
import {createLru} from '../base/lru.js';
import {escapeLine, shorten} from '../base/terminal/escape.js';
import {fitMiddle} from '../base/terminal/width.js';
import type {Document, Node} from '../document/document.js';
import {areOfMetrics, notedTypeOf, type FormatNotes} from './format-notes.js';
import {meaningOf} from './meaning.js';
import {MetricFamily, type FamilyLabel} from './metric-family.js';
import {baseOf, holdsMetrics, parseSeries} from './metrics.js';
import {isEpoch} from './quantities.js';
import type {Terms} from './terms.js';
import {metricWords} from './vocabulary.js';

/** A series as it is safe to print, with only the labels that differ within its family. */
export type ShownSeries = {family: string; labels: Array<FamilyLabel & {value: string}>; repeat: string};

/** How far on each side of its first series a family is read. Those further off are added when they are met. */
const maxSeriesRead = 1000;
/** Labels that are longer than this together are cut down to the needed ones. */
const maxLengthOfLabels = 48;

export class MetricProfiles {
	readonly #families = createLru<MetricFamily>(2000);
	readonly #hasMetrics = new WeakMap<Document, boolean>();

	constructor(private readonly notes: () => FormatNotes) {}

	areIn(document: Document): boolean {
		if (!this.#hasMetrics.has(document)) {
			const isFlat = document.root === 0 && document.kind(0) === 'object' && document.depth <= 1;
			this.#hasMetrics.set(document, (isFlat && areOfMetrics(this.notes())) || holdsMetrics(document));
		}

		return this.#hasMetrics.get(document)!;
	}

	seriesOf(document: Document, node: Node): ShownSeries {
		const key = document.key(node);
		const series = parseSeries(key);
		let family = this.#families.get(series.family);
		if (!family) this.#families.set(copyString(series.family), (family = readFamily(document, node, series.family)));
		family.add(key, series);
		const labels = family.labels.map(label => ({
			...label,
			name: escapeLine(shorten(label.name, 100)),
			value: fitMiddle(escapeLine(series.labels.get(label.name) ?? ''), 100),
		}));
		return {family: escapeLine(shorten(series.family, 200)), labels, repeat: series.repeat};
	}

	/** Most polls change the same series as the last, so their terms are kept with their family. */
	termsOf(document: Document, node: Node): Terms {
		const key = document.key(node);
		const [notes, value] = [this.notes(), document.source(node)];
		const known = this.#families.get(familyOf(key))?.terms.get(key);
		const form = formOf(value);
		if (known && known.form === form && (known.notes === notes || String(known.notes) === String(notes)))
			return known.terms;
		const terms = termsOfSeries(this.seriesOf(document, node), value, notes);
		this.#families.peek(familyOf(key))?.terms.set(key, {terms, form, notes});
		return terms;
	}
}

export function termsOfSeries(series: ShownSeries, value: string, notes: FormatNotes): Terms {
	const {family} = series;
	const type = notedTypeOf(notes, family);
	const {role, unit} = meaningOf([family], [value]);
	const terms: Terms = {
		role: role === 'clock' || unit === 'time' ? role : 'amount',
		unit,
		record: nameOfSeries(series),
		depth: 1,
		field: '',
		isCounter: type ? type === 'counter' : metricWords.counter.test(family),
	};
	return metricWords.internal.test(family) ? {...terms, isDetail: true} : terms;
}

/** Equal for values that give a series the same meaning. It matters whether one is a share, or may be a Unix time. */
function formOf(value: string): string {
	const number = Number(value);
	if (!(number > 0 && number < Infinity) || isEpoch(value)) return value;
	return number > 1 ? 'large' : 'share';
}

/** Most keys need no parsing for this. */
const familyOf = (key: string) => /^[^{\s]*/.exec(key)![0] || parseSeries(key).family;

export function nameOfSeries({family, labels, repeat}: ShownSeries): string {
	const pairsOf = (some: typeof labels) => some.flatMap(({name, value}) => (value ? `${name}=${value}` : []));
	const isLong = pairsOf(labels).join(' ').length > maxLengthOfLabels;
	const pairs = pairsOf(labels.filter(({isNeeded}) => isNeeded || !isLong));
	return [family, ...pairs, repeat].filter(Boolean).join(' ');
}

/** The buckets, sums and counts of a histogram take turns, so a family ends only where its base name does. */
function readFamily(document: Document, node: Node, name: string): MetricFamily {
	const members = document.children(0);
	const index = bisect(members.length - 1, at => members[at] >= node);
	const family = new MetricFamily();
	const base = baseOf(name);
	for (const direction of [1, -1]) {
		for (let at = index, read = 0; at >= 0 && at < members.length && read < maxSeriesRead; at += direction) {
			const key = document.key(members[at]);
			const own = familyOf(key);
			if (baseOf(own) !== base) break;
			if (own !== name) continue;
			family.add(key, parseSeries(key));
			read++;
		}
	}

	return family;
}
