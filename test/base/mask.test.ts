import fc from 'fast-check';
import {describe, expect, test} from 'vitest';
import {excerptOf, near} from '../../source/base/excerpt.js';
import {maskSecrets, rememberSecret, useSecrets} from '../../source/base/mask.js';
import {finish} from '../../source/base/slices.js';
import {parseJson} from '../../source/document/parse.js';
import {formatNames, formats} from '../../source/formats/formats.js';

/** `%s` is the secret, and `%n` a number, a colon and the secret. */
const places = [
	'http://ann:%s@host/x?page=2',
	'https://%s@host/',
	'http://host/x?page=2&api_key=%s#top',
	'GET /v1/a?token=%s failed',
	'https://host/bot%n/getMe',
	'https://hooks.example.test/services/T01/B02/%s',
	'https://chat.example.test/api/webhooks/12/%s',
	"curl -H 'Authorization: %s' -u ann:%s http://host/?sig=%s",
	'curl -su ann:%s --proxy-user "bob:%s" -uann:%s',
	"curl -b '%s'",
	'got Bearer %s from the server',
	'{"access_token": "%s", "expires": 5}',
	String.raw`{"body":"{\"refreshToken\":\"%s\"}"}`,
	"{'password': '%s'}",
	'password: %s',
	'X-Api-Key: %s',
	"curl -H 'X-Api-Key:%s' -H PRIVATE-TOKEN:%s -H Authorization:%s http://host: exit status 22",
	'Server=db;Uid=ann;Pwd=%s',
	'env API_TOKEN=%s tool --password %s --token=%s --name n',
	`PGPASSWORD='%s' MYSQL_PWD="%s" AWS_SECRET_ACCESS_KEY=%s psql`,
	'host=db user=ann password=%s',
	'mysql -h db -p%s -e status',
	'sshpass -p %s ssh host',
	'redis-cli -h db -a %s info',
	'.token == "%s" is not true',
];

test.each(places)('masks %s', place => {
	fc.assert(
		fc.property(fc.stringMatching(/^[A-Z][\w]{0,30}$/), secret => {
			const text = place.replaceAll('%s', secret).replace('%n', `123:${secret}`);
			const masked = place.replaceAll(/%[sn]/g, '***');
			expect([maskSecrets(text), maskSecrets(masked)]).toEqual([masked, masked]);
		}),
		{numRuns: 30},
	);
});

test.each([
	['postgres://ann:a/b#c@db/x', 'postgres://ann:***@db/x'],
	['Bearer \u001B[1mabc\u001B[0m', 'Bearer ***'],
	['> Cookie: a=1; b=2 was sent', '> Cookie: *** was sent'],
	['http://ann:p@ss@host/', 'http://ann:***@host/'],
	['https://host/?t=0123456789abcdef0123456789', 'https://host/?t=***'],
	['https://host/v3/0123456789abcdefABCDEF0123/blocks', 'https://host/v3/***/blocks'],
	["PGPASSWORD='two words' psql", "PGPASSWORD='***' psql"],
	['near `ss_token": "abcd…`', 'near `ss_token": "***'],
])('masks %s', (text, masked) => {
	expect(maskSecrets(text)).toBe(masked);
});

test.each([
	'kubectl get pods -o json',
	'ssh -p 2222 host docker ps -a',
	'psql -p5432 -U ann',
	'exit status 1: invalid token: expired',
	"Access denied for user 'ann'@'db' (using password: YES)",
	'a Bearer token is needed',
	'cat: /run/secrets/db_password: No such file; open /etc/passwd: permission denied',
	'cannot read .git/hooks/state.json or keys/secret/config.json',
	'http://host:8080/a@b?author=ann&keyword=HTTP',
	'Authorization: required, see the docs',
	'secret: not found; tests: pass=12 fail=2',
	'curl -su http://host/x',
	'--key takes a field. unknown key "nmae".',
	'https://host/commit/0123456789abcdef0123456789abcdef01234567/annual_report_2024_final.json?page=2',
])('leaves %s alone', text => {
	expect(maskSecrets(text)).toBe(text);
});

test('a secret that was given is masked bare, encoded and cut short', () => {
	rememberSecret('Bearer open/sesame+0123456789');
	expect(maskSecrets('bad open/sesame+0123456789 at /open%2Fsesame%2B0123456789, near `open/sesame+0…`')).toBe(
		'bad *** at /***, near `***…`',
	);
});

describe('no part of a secret with punctuation survives a cut', () => {
	// The letters are ones that no message has, so that any of them in an excerpt is a leak.
	const secrets = fc
		.stringMatching(/^[\dЖЗЩЮЯ!.#&<>$%*+,/:;=?@^_{|}~[\]'"\\ -]{6,70}$/)
		.map(middle => `Ж${middle}Я`)
		.filter(secret => !secret.includes('***'));
	const leak = /[ЖЗЩЮЯ]/;
	const forEachSecret = check =>
		fc.assert(
			fc.asyncProperty(secrets, async secret => {
				useSecrets([]);
				rememberSecret(secret);
				await check(secret);
			}),
			{numRuns: 20},
		);

	test('at any length', () =>
		forEachSecret(secret => {
			const text = `bad key: ${secret} was sent`;
			for (let cut = 1; cut <= text.length; cut++) {
				expect(excerptOf(text, cut)).not.toMatch(leak);
				expect(near('x'.repeat(cut) + text.slice(0, cut), text.slice(cut))).not.toMatch(leak);
				expect(near('', 'x'.repeat(cut) + text)).not.toMatch(leak);
				expect(near(text + 'x'.repeat(cut), '')).not.toMatch(leak);
				// As others cut it
				expect(maskSecrets(`string ("${JSON.stringify(text).slice(1, cut)}...")`)).not.toMatch(leak);
				expect(maskSecrets(`…${text.slice(cut)}`)).not.toMatch(leak);
			}
		}));

	test.each(formatNames.filter(name => name !== 'text'))('in an error about %s', async format => {
		const convert = (await formats[format].loadConverter?.()) ?? (bytes => finish(parseJson(bytes, 'lenient')));
		const inputs = secret => [
			`bad key: ${secret}: [`,
			`a,b\n"${secret}`,
			`<a>${secret}</b>`,
			`{"a": "${secret}" x`,
			`a = 1\n${secret}`,
			`a: ${secret}\n b: 1`,
			`<html><title>${'x'.repeat(50)} ${secret}</title>`,
		];
		await forEachSecret(async secret => {
			for (const input of inputs(secret)) {
				const message = await Promise.resolve(Buffer.from(input))
					.then(bytes => convert(bytes, []))
					.then(
						() => '',
						error => maskSecrets(error.message),
					);
				expect(message).not.toMatch(leak);
			}
		});
	});

	test('that is known only by the name before it', () => {
		expect(near('{"access_token": "0123456789abcdefghijklmnopqrstuvwxyzABCDEF"', ' x')).toContain('"***" x');
	});
});
