import {expect, test} from 'vitest';
import {mask} from '../../source/base/mask.js';
import {hideSecretValues, holdsSecret} from '../../source/fields/secrets.js';
import {documentFor} from '../helpers/fields.js';

test.each([
	['password', 'x', mask],
	['user', 'x', 'x'],
	['db', {user: 'x', token: 'y'}, {user: 'x', token: mask}],
	['env', [{name: 'API_KEY', value: 'x'}], [{name: 'API_KEY', value: mask}]],
])('%s: %j is shown as %j', (key, value, shown) => {
	expect(hideSecretValues([key], JSON.stringify(value))).toBe(JSON.stringify(shown));
});

test.each([
	[{db: {password: 'x'}}, true],
	[{kind: 'Secret', data: {dsn: 'x'}}, true],
	[{db: {user: 'x'}}, false],
])('%j holds a secret is %s', (value, holds) => {
	expect(holdsSecret(documentFor(value))).toBe(holds);
});
