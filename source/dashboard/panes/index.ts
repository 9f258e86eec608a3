// The list of panes. The document and the log share the screen, and an overlay covers both while it is open.
//
// To add a pane:
// 1. Write a file in this folder that calls `defineOverlay` (pane.ts). help-pane.tsx is a short example.
// 2. Add it to `overlays` below. Its key, its row in the help and its footer then work without further changes.
// 3. Add its key to the table of keys in the manual. test/docs.test.ts checks that it is there.
import {commonBindings, type Binding} from '../keymap.js';
import type {View, ViewContext} from '../view/view.js';
import {documentPane} from './document-pane.js';
import {heatPane} from './heat-pane.js';
import {helpPane} from './help-pane.js';
import {logPane} from './log-pane.js';
import {outputPane} from './output-pane.js';
import type {MainPane} from './pane.js';
import {valuePane} from './value-pane.js';

export type MainPanes = Record<View['focus'], MainPane>;

/** The two panes that share the screen. Raw output replaces the document only while the live version is shown. */
export function mainPanesFor(view: View, {output}: ViewContext): MainPanes {
	return {document: output && view.version === undefined ? outputPane : documentPane, log: logPane};
}

/** Add a new pane here. Its key must not be in keymap.ts. */
const overlays = [valuePane, heatPane, helpPane];

export const overlayFor = (key: string) => overlays.find(overlay => overlay.key === key);

const overlayBindings = overlays.map(({key, help, hint}): Binding => {
	const group = key === helpPane.key ? 'Watch' : 'Inspect and copy';
	return {keys: {[key]: 'overlay'}, group, shown: key, help, hint};
});

/** Every key, with those of the overlays just before the last row, which is quit. */
export const bindings: readonly Binding[] = (commonBindings as readonly Binding[]).toSpliced(-1, 0, ...overlayBindings);
