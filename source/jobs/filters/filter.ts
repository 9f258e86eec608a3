// The types that the filters share with their table, in table.ts.

/** Whose behaviour a filter follows where the two tools differ. jobs/dialect.ts decides it. */
export type Dialect = 'urlwatch' | 'webchanges';

export type OptionValue = string | number | boolean | Record<string, string>;
/** A list names the values that are allowed. */
export type OptionType = 'text' | 'number' | 'boolean' | 'map' | readonly string[];

/** The name of a row in table.ts, or of an executable in `filters/`. */
export type FilterName = string;

export type Filter = {
	name: FilterName;
	dialect: Dialect;
	options: Record<string, OptionValue | undefined>;
	/** The job's URL, against which links are made absolute. It is added when the filter runs. */
	location?: string;
	/** For a custom filter: what to run, and its options as JSON. */
	executable?: {file: string; args: string[]; optionsJson: string};
};

export type FilterFunction<Input> = (input: Input, filter: Filter) => string | Promise<string>;

/** A row of the table: a filter's options, the input that it takes, and how to run it. */
export type FilterShape = {
	/** The first option is the one that the short form `name: value` sets. */
	options: Record<string, OptionType>;
	/** At least one of these options must be given. */
	needs?: readonly string[];
	/** For a filter whose other options belong to a Python library that we do not use. */
	ignoresUnknownOptions?: boolean;
	/**
	 * By default the input is decoded to UTF-8. `binary` is never decoded, and `anything` only if its charset is named.
	 */
	takes?: 'binary' | 'anything';
	/** In milliseconds. For a filter that can take long even on a small input. */
	timeLimit?: number;
	/** Runs in the worker thread. Filters without it (jq, ocr and commands) are run by chain.ts. */
	run?: FilterFunction<Buffer>;
};

/** An option's value as text, or the default. */
export function textOption({options}: Filter, name: string, fallback = ''): string {
	const value = options[name];
	return typeof value === 'string' ? value : fallback;
}
