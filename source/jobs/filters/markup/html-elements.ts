// What lxml knows of HTML's elements. It goes by HTML 4, so `section` is inline and `source` needs an end tag.
export const nameSet = (list: string) => new Set(list.split(' '));

export const voidElements = nameSet('area base basefont br col frame hr img input isindex link meta param');
export const headElements = nameSet('base link meta script style title');
export const frameElements = nameSet('frame frameset noframes');
export const blockElements = nameSet(
	'address area base blockquote body caption center col colgroup dd dir div dl dt fieldset form frame frameset ' +
		'h1 h2 h3 h4 h5 h6 head hr html isindex legend li link menu meta noframes noscript ol optgroup option p param ' +
		'pre style table tbody td tfoot th thead title tr ul',
);
export const booleanAttributes = nameSet(
	'checked compact declare defer disabled ismap multiple nohref noresize noshade nowrap readonly selected',
);

const blocksOfText = 'address blockquote center dd dir div dl dt fieldset form h1 h2 h3 h4 h5 h6 hr li listing menu ol';
const endings = {
	a: 'a fieldset table td th',
	address: 'dd dl dt form li ul',
	'b i': 'center p td th',
	'big s small strike tt': 'p',
	caption: 'col colgroup tbody tfoot thead tr',
	colgroup: 'colgroup tbody tfoot thead tr',
	dd: 'dt',
	'dir menu': 'dd dl dt form ul',
	dl: 'form li',
	dt: 'dd dl',
	font: 'center td th',
	form: 'form',
	'h1 h2 h3 h4 h5 h6': 'fieldset form li p table',
	head:
		`${blocksOfText} a abbr acronym b bdo big body br cite code dfn em font frameset i iframe img kbd map p pre q s ` +
		'samp small span strike strong sub sup table tt u ul var xmp',
	legend: 'fieldset',
	li: 'li',
	'listing pre xmp': 'dd dl dt fieldset form li table ul',
	ol: 'form ul',
	option: 'optgroup option',
	p: `${blocksOfText} body caption col colgroup frameset head p pre table tbody td tfoot th title tr ul xmp`,
	span: 'td th',
	'tbody thead': 'tbody tfoot',
	'td th': 'tbody td tfoot th tr',
	tfoot: 'tbody',
	title: 'body frameset',
	tr: 'tbody tfoot tr',
	u: 'p td th',
	ul: 'address form menu ol pre',
};

/** For an open element, the start tags that end it. */
export const endedBy = new Map(
	Object.entries(endings).flatMap(([open, starts]) => open.split(' ').map(name => [name, nameSet(starts)] as const)),
);

/** An end tag closes the elements left open inside it, unless one of them has a higher rank. */
export const ranks = new Map(
	['div', 'td th', 'tr', 'thead tbody tfoot', 'table', 'head body', 'html'].flatMap((list, at) =>
		list.split(' ').map(name => [name, at + 1] as const),
	),
);
