import {expect, test} from 'vitest';
import {fingerprint} from '../../source/diff/fingerprint.js';
import {Scope} from '../../source/diff/scope.js';
import {documentOf} from '../../source/document/scan.js';

test('a fingerprint in a deep document does not depend on those that were made before it', () => {
	const text = `${'[1,{"at":2,"next":'.repeat(30)}3${'}]'.repeat(30)}`;
	const shared = documentOf(text);
	const containers = [...Array(shared.size(0)).keys()].filter(node => shared.isContainer(node));
	const ignoring = Scope.of({ignore: ['.**.at'], only: []});
	for (const [scope, anyOrder] of [
		[Scope.open, false],
		[Scope.open, true],
		[ignoring, true],
	]) {
		for (const node of containers)
			expect(fingerprint(shared, node, scope, anyOrder)).toBe(fingerprint(documentOf(text), node, scope, anyOrder));
	}
});
