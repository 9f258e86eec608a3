/** The fields to sort by, in order, as `--sort` spells them: a `-` in front descends. */
export type Sort = readonly string[];

/** What keys have chosen for one table. An empty `sort` is source order, whatever the options say. */
export type TableChoice = {isTable?: boolean; columns?: readonly string[]; sort?: Sort};

/**
 * `columns` and `sort` come from the options, and hold for any table that has such fields. `match` is the `&` key's.
 */
export type TableSettings = {
	byPath: Readonly<Record<string, TableChoice | undefined>>;
	columns?: readonly string[];
	sort?: Sort;
	match: string;
	/** The `!` key: only what is in trouble is shown, the worst first. */
	isTroubleOnly?: boolean;
};
