import {commonBindings, type Binding} from '../keymap.js';
import {documentPane} from './document-pane.js';
import {heatPane} from './heat-pane.js';
import {helpPane} from './help-pane.js';
import {logPane} from './log-pane.js';
import {valuePane} from './value-pane.js';

export const mainPanes = {document: documentPane, log: logPane};

/** A new pane goes here. Its key, its row in the help and its footer follow from that. */
const overlays = [valuePane, heatPane, helpPane];

export const overlayFor = (key: string) => overlays.find(overlay => overlay.key === key);

const overlayBindings = overlays.map(({key, help, hint}) => ({keys: {[key]: 'overlay'}, shown: key, help, hint}));

/** Every key. Quitting stays last. */
export const bindings: readonly Binding[] = (commonBindings as readonly Binding[]).toSpliced(-1, 0, ...overlayBindings);
