// jsontoyaml, laid out as PyYAML does it. Numbers keep their digits, and keys their order.
import {stringify, type ScalarTag, type Tags} from 'yaml';
import {reasonOf} from '../../../base/failure.js';
import {finish} from '../../../base/slices.js';
import type {Document, Node} from '../../../document/document.js';
import {parseJson} from '../../../document/parse.js';
import type {Filter} from '../filter.js';

/** A number, boolean or null, which is printed as it was written. */
class Verbatim {
	constructor(readonly source: string) {}
}

const verbatimTag: ScalarTag = {
	tag: '!verbatim',
	default: true,
	identify: value => value instanceof Verbatim,
	resolve: source => new Verbatim(source),
	stringify: ({value}) => (value as Verbatim).source,
};

/** To PyYAML, `y` and `n` are letters and need no quotes. */
function customTags(tags: Tags): Tags {
	const withoutLetters = (tag: Tags[number]) =>
		typeof tag === 'object' && tag.tag.endsWith(':bool')
			? {...(tag as ScalarTag), test: new RegExp(`(?=..)${(tag as ScalarTag).test!.source}`)}
			: tag;
	return [
		verbatimTag,
		...tags.filter(tag => typeof tag === 'string' || !tag.tag.endsWith(':omap')).map(withoutLetters),
	];
}

function valueOf(document: Document, node: Node): unknown {
	const kind = document.kind(node);
	if (kind === 'list') return document.children(node).map(child => valueOf(document, child));
	if (kind === 'object')
		return new Map(document.children(node).map(child => [document.key(child), valueOf(document, child)]));
	return kind === 'string' ? document.text(node) : new Verbatim(document.source(node));
}

export function jsonToYaml(text: string, {options: {indentation = 2}}: Filter): string {
	let document: Document;
	try {
		({document} = finish(parseJson(Buffer.from(text), 'lenient')));
	} catch (error) {
		// As in webchanges, a reply that is not JSON is shown, and does not fail the job.
		return `jsontoyaml: ${reasonOf(error)}\n\n${text}`;
	}

	const indent = Number(indentation) > 1 && Number(indentation) < 10 ? Number(indentation) : 2;
	const style = {
		version: '1.1',
		customTags,
		indent,
		indentSeq: false,
		lineWidth: 0,
		singleQuote: true,
		blockQuote: false,
	} as const;
	// Each item of an outermost list is a document of its own.
	const {root} = document;
	const nodes = document.kind(root) === 'list' ? document.children(root) : [root];
	const printed = nodes.map((node, index) => {
		const isBlock = document.isContainer(node) && document.children(node).length > 0;
		const yaml = stringify(valueOf(document, node), style);
		const isPlainAtEnd = index === nodes.length - 1 && !isBlock && !/^['"[{]/.test(yaml);
		return `${index === 0 ? '' : isBlock ? '---\n' : '--- '}${yaml}${isPlainAtEnd ? '...\n' : ''}`;
	});
	return printed.join('');
}
