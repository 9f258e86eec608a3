import fc from 'fast-check';
import {expect, test} from 'vitest';
import {maskSecrets, rememberSecret} from '../../source/sources/mask.js';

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
