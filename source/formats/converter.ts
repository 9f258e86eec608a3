import type {FormatNotes} from '../fields/format-notes.js';

/**
 * Decisions from earlier polls that later polls must keep, such as which XML elements are lists. Without them the
 * shape of the JSON could change between polls. They are stored in recordings. Other code reads them through
 * fields/format-notes.ts.
 */
export type FormatMemory = FormatNotes;

/** `json` is one value, or several on lines of their own. It is empty if the input holds nothing. */
export type Converted = {json: string; memory?: FormatMemory; places?: Int32Array};

/** A converted input whose `places` say where its values stand, so that a format's `fill` can convert others like it. */
export type Template = {input: Buffer; json: Buffer; places: Int32Array; memory?: FormatMemory};

/** Turns valid UTF-8 with no byte-order mark into JSON text. Throws a Failure that says where the input is wrong. */
export type Converter = (bytes: Buffer, memory: FormatMemory) => Converted;
