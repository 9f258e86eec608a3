import type {Level} from './finding.js';
import type {Meaning} from './meaning.js';

/** How a value is told. Recordings store this with a change, so no member can be renamed. */
export type Terms = Meaning & {
	/** The name of the record that it belongs to, and the length of that record's path. */
	record?: string;
	depth?: number;
	/** The key of the record's list, unless that is the document's main list. */
	list?: string;
	/** Its path within the record, as far as that is needed. Empty for the record itself. */
	field?: string;
	/** It only follows from the record's status, or is an exporter's own business. */
	isDetail?: true;
	/** Whether a series of metrics is a counter. Nothing else has this, which is how `isMetric` knows one. */
	isCounter?: boolean;
	/** The value of a point in time that came or went. */
	point?: string;
	/** A counter's rate. Only the dashboard's log of a text sets it. */
	rate?: string;
	/** It is a whole line of a log, and `record` is its level. */
	isLogLine?: true;
	/** It is something that a person sets, such as an image. */
	isIntent?: true;
	/** The trouble that this change puts its record in. */
	trouble?: {level: Level; reason?: string};
	/** The record's status before and after, as JSON, if this change stands for a change of that. */
	status?: [string, string];
};
