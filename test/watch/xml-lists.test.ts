import {expect, test} from 'vitest';
import {finish} from '../../source/base/slices.js';
import {textOf} from '../../source/base/terminal/width.js';
import {Differ} from '../../source/diff/differ.js';
import {changeLines} from '../../source/diff/lines.js';
import {patchOperations} from '../../source/diff/patch.js';
import {noRules} from '../../source/diff/rules.js';
import {print} from '../../source/document/print.js';
import {documentOf} from '../../source/document/scan.js';
import {convertXml} from '../../source/formats/xml.js';
import {Tracker} from '../../source/watch/tracker.js';

test('when an XML element first repeats, only the new one is added, and a patch first makes the list', () => {
	const tracker = new Tracker(new Differ(noRules));
	let memory = [];
	const poll = (...titles) => {
		const items = titles.map(title => `<item><title>${title}</title></item>`).join('');
		const converted = convertXml(Buffer.from(`<feed>${items}</feed>`), memory);
		({memory} = converted);
		const outcome = finish(tracker.track({document: documentOf(converted.json), shape: {isListed: false, memory}}, 0));
		tracker.commit(outcome);
		return outcome;
	};

	expect(print(poll('old').version.document, 0)).toBe('{"feed":{"item":{"title":"old"}}}');
	const {changes} = poll('new', 'old');
	expect([...changeLines(changes(), false)].map(line => textOf(line))).toEqual(['+ .feed.item.0: {"title":"new"}']);
	expect([...patchOperations(changes({quiet: true}))]).toEqual([
		'{"op":"replace","path":"","value":{"feed":{"item":[{"title":"old"}]}}}',
		'{"op":"add","path":"/feed/item/0","value":{"title":"new"}}',
	]);
});

/** The patch from one XML text to another, with the rules given. */
function patchOf(texts, rules) {
	const tracker = new Tracker(new Differ({...noRules, ...rules}));
	let [memory, outcome] = [[]];
	for (const text of texts) {
		const converted = convertXml(Buffer.from(text), memory);
		({memory} = converted);
		outcome = finish(tracker.track({document: documentOf(converted.json), shape: {isListed: false, memory}}, 0));
		tracker.commit(outcome);
	}

	return [...patchOperations(outcome.changes({quiet: true}))].map(operation => JSON.parse(operation));
}

test.each([{only: ['.shop.tea']}, {ignore: ['.shop.cup', '.shop.at']}])(
	'with %j, a patch makes only the watched list',
	rules => {
		const texts = [
			'<shop><at>1</at><tea>green</tea><cup>tall</cup></shop>',
			'<shop><at>2</at><tea>green</tea><tea>black</tea><cup>tall</cup><cup>wide</cup></shop>',
		];
		expect(patchOf(texts, rules)).toEqual([
			{op: 'replace', path: '/shop/tea', value: ['green']},
			{op: 'add', path: '/shop/tea/1', value: 'black'},
		]);
	},
);

test('a list is made where its record was, before the records shift', () => {
	const texts = ['<r><s id="a"><n>1</n></s><s id="b"><t>x</t></s></r>', '<r><s id="b"><t>x</t><t>y</t></s></r>'];
	expect(patchOf(texts, {only: ['.r.s.0.t']})).toEqual([
		{op: 'replace', path: '/r/s/1/t', value: ['x']},
		{op: 'remove', path: '/r/s/0'},
		{op: 'add', path: '/r/s/0/t/1', value: 'y'},
	]);
});
