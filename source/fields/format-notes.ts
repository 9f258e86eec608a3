// What a format's converter notes about its input, for the code outside of that format. The notes are the strings of a
// FormatMemory. Recordings store them, so their form cannot change:
//
//     metrics    "# metrics", then "counter NAME" or "gauge NAME" for each type that the name does not suggest
//     XML        "parent/name" for each element that is a list
//
// CSV notes its separator and a table its columns, which only they read.

export type FormatNotes = readonly string[];

export type MetricType = 'counter' | 'gauge';

const metricsMark = '# metrics';

export const notesOfMetrics = (types: ReadonlyArray<{family: string; type: MetricType}>): FormatNotes => [
	metricsMark,
	...types.map(({family, type}) => `${type} ${family}`),
];

export const areOfMetrics = (notes: FormatNotes) => notes[0] === metricsMark;

/** The type that `# TYPE` gave a family, if that was noted. A name such as `my.total` is written in quotes there. */
export function notedTypeOf(notes: FormatNotes, family: string): MetricType | undefined {
	const types = ['counter', 'gauge'] as const;
	return types.find(type => notes.includes(`${type} ${family}`) || notes.includes(`${type} "${family}"`));
}

/** The names of the XML elements that are lists by these notes, and were not by the earlier ones. */
export function newlyListedElements(notes: FormatNotes = [], earlier: FormatNotes = []): Set<string> {
	const known = new Set(earlier);
	return new Set(notes.flatMap(note => (known.has(note) ? [] : (/^[^\s/]*\/(\S+)$/.exec(note)?.[1] ?? []))));
}
