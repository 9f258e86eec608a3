// `←` and `→` where there is nothing to fold. Text moves as a whole, so that its columns stay lined up. In data, only the
// values that are cut move, and their keys stay.
import {textOf, widthOf} from '../../base/terminal/width.js';
import type {View, ViewContext} from '../view/view.js';
import {isWrapped, viewportOf, type Viewport} from './viewport.js';

const linesOf = ({rowList, rows}: Viewport) =>
	rows.flatMap(({item, isClosing, line}) => (isClosing ? [] : textOf(rowList.lines(item)[line] ?? []).trimEnd()));

const stepOf = ({rowList}: Viewport) => Math.max(1, rowList.options.columns >> 1);

/** Undefined if the key is for folding, or if no line on screen has more to show. */
export function scrollRight(view: View, context: ViewContext): View | undefined {
	const viewport = viewportOf(view, context);
	if (!viewport || isWrapped(view, context) || viewport.rowList.isFoldable(viewport.cursor.item)) return undefined;
	const {displayed, options} = viewport.rowList;
	const scrolled = {...view, scrolledColumns: view.scrolledColumns + stepOf(viewport)};
	const lines = linesOf(viewport);
	const hasMore = displayed.isText
		? lines.some(text => widthOf([{text}], options.columns) > options.columns)
		: linesOf(viewportOf(scrolled, context)!).some((text, index) => text !== lines[index]);
	return hasMore ? scrolled : undefined;
}

/** Undefined if the key is for folding. */
export function scrollLeft(view: View, context: ViewContext): View | undefined {
	const viewport = viewportOf(view, context);
	if (!viewport || view.scrolledColumns === 0 || viewport.rowList.isOpen(viewport.cursor.item)) return undefined;
	return {...view, scrolledColumns: Math.max(0, view.scrolledColumns - stepOf(viewport))};
}
