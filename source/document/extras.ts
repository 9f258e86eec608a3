// What the screen shows of an input beside its document. It is never compared or stored, so it is never a change.
import type {Document} from './document.js';

export type Extras = {
	/** Text input with its colour codes. */
	colored?: string;
	/** The lines that came before the JSON. */
	preface?: string;
};

export const extras = new WeakMap<Document, Extras>();
