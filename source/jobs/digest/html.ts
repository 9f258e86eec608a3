// A digest as HTML, for mail. Styles are inline, since mail programs drop style sheets. All watched text is escaped,
// and the only link is the job's own address.
import {escapeMarkup} from '../../base/markup.js';
import type {Span} from '../../base/terminal/style.js';
import {inUnifiedOrder, mergedSpans, rowsOf, type DiffRow} from '../../print/line-diff.js';
import type {LineDiff} from '../../watch/events.js';
import type {Section} from './section.js';
import {detailsOf, footerOf, headingOf, remarksOf, shownInFull, type Layout} from './text.js';

const styles = {
	code: 'font-family:ui-monospace,Menlo,Consolas,monospace;font-size:13px;border-collapse:collapse;width:100%',
	cell: 'padding:1px 6px;vertical-align:top;white-space:pre-wrap;overflow-wrap:anywhere',
	old: 'background:#ffebe9;color:#1f2328',
	new: 'background:#dafbe1;color:#1f2328',
	faint: 'color:#6e7781',
};

function spanHtml({text, style}: Span): string {
	if (text === '' || !style) return escapeMarkup(text);
	return style === 'removed'
		? `<del style="background:#ffc1c0;color:#1f2328">${escapeMarkup(text)}</del>`
		: `<ins style="background:#aceebb;color:#1f2328;text-decoration:none">${escapeMarkup(text)}</ins>`;
}

const cell = (html: string, style = '', attributes = '') =>
	`<td${attributes} style="${styles.cell};${style}">${html || '&nbsp;'}</td>`;
const side = (spans: Span[] | undefined, which: 'old' | 'new', sign = '') =>
	cell(
		spans ? sign + spans.map(span => spanHtml(span)).join('') : '',
		spans && styles[which],
		sign ? '' : ' width="50%"',
	);

function cellsOf(row: DiffRow, style: LineDiff['style']): string {
	if ('range' in row) return cell(escapeMarkup(row.range), styles.faint, style === 'table' ? ' colspan="2"' : '');
	if ('context' in row)
		return cell((style === 'unified' ? '  ' : '') + escapeMarkup(row.context)).repeat(style === 'table' ? 2 : 1);
	if (style === 'table') return side(row.old, 'old') + side(row.new, 'new');
	if (style === 'unified') return row.old ? side(row.old, 'old', '- ') : side(row.new, 'new', '+ ');
	return cell(
		mergedSpans(row)
			.map(span => spanHtml(span))
			.join(''),
	);
}

function bodyOf({diff, lines}: Section, isSideBySide: boolean): string {
	const style = diff?.style === 'unified' && isSideBySide ? 'table' : diff?.style;
	const rows = diff ? rowsOf(diff) : [];
	const cells = style
		? (style === 'unified' ? inUnifiedOrder(rows) : rows).map(row => cellsOf(row, style))
		: lines.map(line => cell(escapeMarkup(line)));
	return cells.length > 0
		? `<table style="${styles.code}">\n${cells.map(row => `<tr>${row}</tr>\n`).join('')}</table>`
		: '';
}

function linkTo(address: string, text: string): string {
	const isLink = /^https?:\/\/\S+$/i.test(address) && !address.includes('***');
	const html = escapeMarkup(text);
	return isLink ? `<a href="${escapeMarkup(address, /[&<>"]/g)}">${html}</a>` : html;
}

function fullSection(section: Section, isSideBySide: boolean): string {
	const {address, notes} = detailsOf(section);
	const details = [...(address ? [linkTo(section.address, address)] : []), ...notes.map(note => escapeMarkup(note))];
	const heading = address ? escapeMarkup(headingOf(section)) : linkTo(section.address, headingOf(section));
	return `<h3 style="margin:24px 0 4px">${heading}</h3>\n<p style="margin:0 0 8px">${details.join('<br>')}</p>\n${bodyOf(section, isSideBySide)}`;
}

const inBrief = (section: Section) => [
	linkTo(section.address, headingOf(section)),
	...remarksOf(section).map(line => escapeMarkup(line)),
];

export function digestHtml(
	sections: readonly Section[],
	layout: Layout,
	jobCount: number,
	isSideBySide: boolean,
): string {
	const detailed = shownInFull(sections, layout);
	const others = sections.filter(section => !detailed.includes(section));
	return [
		'<!doctype html>\n<html><head><meta charset="utf-8"></head><body style="font-family:system-ui,sans-serif">',
		...detailed.map(section => fullSection(section, isSideBySide)),
		`<p>${others.flatMap(section => inBrief(section)).join('<br>\n')}</p>`,
		layout.footer ? `<p style="${styles.faint}">${footerOf(sections, jobCount)}</p>` : '',
		'</body></html>\n',
	].join('\n');
}
