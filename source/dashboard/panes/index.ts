import {commonBindings, type Binding} from '../keymap.js';
import type {View, ViewContext} from '../view/view.js';
import {documentPane} from './document-pane.js';
import {heatPane} from './heat-pane.js';
import {helpPane} from './help-pane.js';
import {logPane} from './log-pane.js';
import {outputPane} from './output-pane.js';
import type {MainPane} from './pane.js';
import {valuePane} from './value-pane.js';

/** The two panes that share the screen. Output that is no document takes the place of the live version only. */
export function mainPanesFor(view: View, {output}: ViewContext): Record<View['focus'], MainPane> {
	return {document: output && view.version === undefined ? outputPane : documentPane, log: logPane};
}

/** A new pane goes here. Its key, its row in the help and its footer follow from that. */
const overlays = [valuePane, heatPane, helpPane];

export const overlayFor = (key: string) => overlays.find(overlay => overlay.key === key);

const overlayBindings = overlays.map(({key, help, hint}) => ({keys: {[key]: 'overlay'}, shown: key, help, hint}));

/** Every key. Quitting stays last. */
export const bindings: readonly Binding[] = (commonBindings as readonly Binding[]).toSpliced(-1, 0, ...overlayBindings);
