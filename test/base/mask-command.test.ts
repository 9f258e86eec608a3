// Every place that prints a command line, with quotes, spaces and shell operators in the secret.
import fc from 'fast-check';
import {expect, test} from 'vitest';
import {maskLine} from '../../source/base/mask-command.js';
import {useSecrets} from '../../source/base/mask.js';
import {shellWord} from '../../source/base/terminal/escape.js';
import {parseArguments} from '../../source/cli/arguments/parse.js';
import {lineToType, shellLineOf} from '../../source/cli/arguments/shell-line.js';
import {formatMessage} from '../../source/io/write.js';
import {commandSource} from '../../source/sources/command.js';
import {settingsOf} from '../helpers/watch.js';

// The letters are ones that no message has, so that any of them in the output is a leak.
const secrets = fc.stringMatching(/^[ЖЗЩ9!#&<>$%*();=?|~'"\\ -]{0,12}$/).map(middle => `Ж${middle}Я`);
const leak = /[ЖЗЩЯ]|%D0/;

const commands = [
	'mysql --password=%s -e status',
	'mysql -h db -p%s',
	'tool --token %s --name n',
	'env PGPASSWORD=%s psql',
	'curl -u ann:%s http://host/',
	'curl --user=ann:%s http://host/',
	'curl -H Authorization:%s http://host/',
	'sshpass -p %s ssh host',
	'redis-cli -a %s info',
];

const quoted = words => words.map(word => shellWord(word)).join(' ');
const errorOf = argv => {
	try {
		parseArguments(argv);
		return 'no error';
	} catch (error) {
		return formatMessage(error.message);
	}
};

const places = {
	'the header': words => commandSource(words, settingsOf()).title,
	'the header of a shell line': words => commandSource([quoted(words)], settingsOf({shell: true})).title,
	'the header of sh -c': words => commandSource(['sh', '-c', quoted(words)], settingsOf()).title,
	'what is stored and sent': words => commandSource(words, settingsOf()).origin,
	"a job's name": words => maskLine(quoted(words)),
	"a job's name, with double quotes": words =>
		maskLine(words.map(word => `"${word.replaceAll(/[$"\\]/g, '\\$&')}"`).join(' ')),
	"a job's name, with backslashes": words =>
		maskLine(words.map(word => word.replaceAll(/[^\p{L}\d=:/-]/gu, '\\$&')).join(' ')),
	'a line to type': words => formatMessage(lineToType(['--tty', ...words])),
	'a shell line to type': words => formatMessage(lineToType([shellLineOf([...words, '*.sql'])])),
	'the hint for an alias': words => errorOf(['no-such-program', ...words]),
	'a hook in a hint': words => errorOf(['--on-change', quoted(words), 'no-such-program']),
};

test.each(Object.entries(places))('no part of a secret is in %s', (_, print) => {
	fc.assert(
		fc.property(fc.constantFrom(...commands), secrets, (command, secret) => {
			useSecrets([]);
			expect(print(command.split(' ').map(word => word.replace('%s', () => secret)))).not.toMatch(leak);
		}),
		{numRuns: 150},
	);
});

test.each([
	[`PGPASSWORD='it'\\''s' psql -c "select 1"`, `PGPASSWORD='***' psql -c "select 1"`],
	[`mysql '--password=a&b' | wc -l`, `mysql '--password=***' | wc -l`],
	[`psql "postgres://ann:a'b c@db/x"`, `psql 'postgres://ann:***@db/x'`],
	[`sh -c 'TOKEN=abc run --fast'`, `sh -c 'TOKEN=*** run --fast'`],
	[
		`curl -d 'password=abc&user=ann' 'http://host/?token=abc&page=2'`,
		`curl -d 'password=***&user=ann' 'http://host/?token=***&page=2'`,
	],
	[`grep -e 'a b' "it's" | cut -d '|' -f1`, `grep -e 'a b' "it's" | cut -d '|' -f1`],
])('the rest of %s stays', (line, masked) => {
	useSecrets([]);
	expect(maskLine(line)).toBe(masked);
});

test('a line to type has no address of a notification', () => {
	expect(lineToType(['--notify', 'pover://user@key', '--cookie=id=7', 'ls'])).toBe(
		`jsonwatch --notify '***' '--cookie=***' ls`,
	);
});
