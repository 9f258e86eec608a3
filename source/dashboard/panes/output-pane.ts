// Replaces the document pane with raw output: while a command is running, and after a poll that gave no document.
import {splitColors} from '../../base/terminal/ansi.js';
import {escapeLine, shorten} from '../../base/terminal/escape.js';
import type {Span} from '../../base/terminal/style.js';
import {wrap} from '../../base/terminal/width.js';
import {plural} from '../../base/units.js';
import type {Output} from '../store/run-output.js';
import {layOut} from '../view/layout.js';
import {clamp, isMotion, scrolled} from '../view/motion.js';
import type {View, ViewContext} from '../view/view.js';
import type {MainPane} from './pane.js';
import {timelineSpanOf} from './timeline-bar.js';

const margin: Span = {text: '  '};
const maxLineLength = 4000;

function rowsOf(line: string, {size}: ViewContext): Span[][] {
	const spans = splitColors(shorten(line, maxLineLength)).map(span => ({
		...span,
		text: escapeLine(span.text.replaceAll('\t', '    ')),
	}));
	return wrap(spans, Math.max(1, size.columns - margin.text.length)).map(row => [margin, ...row]);
}

/** The first line in view when the last one is at the bottom. */
function lastTop({lines}: Output, context: ViewContext, height: number): number {
	let top = lines.length;
	for (let room = height; top > 0 && (room -= rowsOf(lines[top - 1], context).length) >= 0;) top--;
	return clamp(top, 0, Math.max(0, lines.length - 1));
}

function scrollOf(view: View, context: ViewContext): {top: number; end: number; height: number} {
	const output = context.output!;
	const height = layOut(view, context).document;
	const end = lastTop(output, context, height);
	const chosen = view.outputTop?.run === output.run ? view.outputTop.line : undefined;
	return {top: clamp(chosen ?? (output.showsEnd ? end : 0), 0, end), end, height};
}

export const outputPane: MainPane = {
	focusedActions(command) {
		if (!isMotion(command)) return undefined;
		return (view, context) => {
			const {top, end, height} = scrollOf(view, context);
			const next = scrolled(top, command, end + height, height);
			// Back at the end, it follows the output again.
			const {run, showsEnd} = context.output!;
			return {...view, outputTop: next === end && showsEnd ? undefined : {run, line: next}};
		};
	},
	actions: () => undefined,
	startSearch: view => view,
	selectedPath: () => undefined,
	click: view => view,
	draw(view, context) {
		const {title, lines} = context.output!;
		const {top, height} = scrollOf(view, context);
		const rows = lines.slice(top, top + height).flatMap(line => rowsOf(line, context));
		return {
			title,
			notes: [{text: plural(lines.length, 'line'), style: 'dim'}],
			timeline: timelineSpanOf(view, context),
			lines: rows.slice(0, height),
		};
	},
};
