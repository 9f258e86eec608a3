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
