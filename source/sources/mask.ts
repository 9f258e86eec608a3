// The one place that hides secrets. Titles, error messages and notices all pass through `maskSecrets`.
//
// It works in two ways. Patterns find secrets by what stands around them: `?token=abc`, `Bearer abc`, `mysql -pabc`.
// And a secret that the user gave us is remembered, so that it is hidden even where a program repeats it bare.
import {withoutEscapeCodes} from '../terminal/ansi.js';

const mask = '***';

// A shorter text turns up in messages by chance, and masking it there would only garble them.
const shortestRemembered = 4;
// A message may quote an excerpt that cuts a secret in two.
const shortestFragment = 8;

/** Names of query parameters and headers. Hiding one value too many costs little there. */
const secretParameter =
	/token|key(?!word)|secret|pass|pwd|auth(?!or$|ors$)|sig|credential|session|cookie|jwt|bearer|^code$/i;

/** Names of fields, options and variables in free text, where a plain `key` or `session` is mostly harmless. */
const secretWord = String.raw`(?:token|secret|passw(?:or)?d|passphrase|(?<![a-z])pass(?!=\d{1,3}\b)|[_;-]pwd|credentials?|bearer|jwt|(?:api|access|private|secret|auth|licen[cs]e)[_-]?key|[_-]key)`;
const secretName = String.raw`[\w-]{0,40}${secretWord}(?:[_-]?id|[_-]?key)?`;

const secretHeader = String.raw`(?<![\w/.-])(?:(?:proxy-)?authorization|[\w-]{1,40}-(?:${secretWord}|key|auth|session|signature))`;
const notAWord = String.raw`(?!(?:no|not|permission|required|missing|invalid|expired|denied)\b)`;

// A quoted value may have lost its closing quote to an excerpt. A shell's `'\''` is a quote, and no value.
const quoted = String.raw`(?<=")(?:[^"\\\n]|\\.)+|(?<=')(?!\\')[^'\n]+`;
const shellValue = String.raw`['"]?)(${quoted}|(?!\\')[^\s'"&;|]+)`;
const laterInCommand = String.raw`\b[^|;&\n]{0,400}?\s'?`;

const anyCase = (source: string) => new RegExp(source, 'gi');
const exactCase = (source: string) => new RegExp(source, 'g');

/** In each pattern, the first group is what leads up to the secret, and the second is the secret. */
const patterns = [
	// A quoted header is secret to its closing quote. In a sentence, only its value is: Authorization: Basic abc
	anyCase(String.raw`(['"](?:${secretHeader}|(?:set-)?cookie): ?)([^'"\n\s][^'"\n]*)`),
	anyCase(String.raw`(\b${secretHeader}: ?)${notAWord}((?:(?:basic|bearer|token|bot|apikey) )?[^\s'"]+)`),
	anyCase(String.raw`(\b(?:set-)?cookie: ?)([^\s'"=]+=[^\s'";]*(?:; ?[^\s'"=]+=[^\s'";]*)*)`),
	// Bearer abc
	anyCase(String.raw`(\bbearer\s+)(?!(?:token|auth\w*)\b)([\w+/=.~-]+)`),
	// "access_token": "abc", also inside a JSON string
	anyCase(String.raw`(\b(?:${secretName}|authorization)\\"\s*:\s*\\")([^"\\\n]+)`),
	anyCase(String.raw`(\b(?:${secretName}|authorization)["']?\s*(?::|==?)\s*["'])(${quoted})`),
	// PGPASSWORD=abc, a form's password=abc, --token abc. Our own --cert-key names a file.
	anyCase(String.raw`(\b${secretName}=${shellValue}`),
	exactCase(String.raw`(\b[A-Z_]{0,30}KEY=${shellValue}`),
	anyCase(String.raw`((?<![\w-])--(?!cert-key )${secretName} (?![-<]|(?:takes|needs|is)\b)${shellValue}`),
	// YAML's `password: abc`, but neither `invalid token: expired` nor `cannot read /run/token: no such file`
	anyCase(
		String.raw`((?<![\w/.-])(?:[\w-]{0,30}_(?:${secretWord}|key)|(?<![a-z] )${secretWord}): +)${notAWord}([^\s'"{[][^\s'",]*)`,
	),
	// curl -u ann:abc, curl -su ann:abc, http -a ann:abc
	exactCase(
		String.raw`((?:^|\s)'?(?:-[a-zA-Z]{0,8}[uU] ?|--(?:proxy-)?user[ =]|--auth[ =]|-a )['"][^\s:'"]*:)(?!//)([^'"\n]+)`,
	),
	exactCase(
		String.raw`((?:^|\s)'?(?:-[a-zA-Z]{0,8}[uU] ?|--(?:proxy-)?user[ =]|--auth[ =]|-a )[\w.@+\\-]*:)(?!//)([^\s'"]+)`,
	),
	// Short options that hold a password only for some programs
	exactCase(String.raw`(\b(?:mysql|mariadb)\w*${laterInCommand}-p${shellValue}`),
	exactCase(
		String.raw`(\b(?:sshpass|mongo\w*|(?:docker|podman|helm registry) login)${laterInCommand}-p ?${shellValue}`,
	),
	exactCase(String.raw`(\b(?:redis|valkey)-cli${laterInCommand}-a ${shellValue}`),
	exactCase(String.raw`(\b(?:sqlcmd|ipmitool|mosquitto_[ps]ub)${laterInCommand}-P ?${shellValue}`),
	exactCase(String.raw`(\bldap\w+${laterInCommand}-w ?${shellValue}`),
	exactCase(String.raw`(\bcurl${laterInCommand}(?:-b|--cookie) ${shellValue}`),
	// Webhooks and bots that have their token in the path
	exactCase(String.raw`(/bot)(\d+(?::|%3[aA])[\w-]+)`),
	exactCase(String.raw`(/services/T\w+/B\w+/|/webhooks/\d+/|://[^\s'"]{1,200}/(?:hooks|token|key|secret)/)([\w.~-]+)`),
	// A password that should have been percent-encoded, and so makes no valid URL
	exactCase(String.raw`(://[^\s'"/:@]+:)(?!\d+(?:[/?#]|$))([^\s'"@]+)(?=@)`),
	// Tokens that say what they are: a JWT, GitHub's, GitLab's and Slack's
	exactCase(String.raw`(\b)(eyJ[\w-]{8,}\.[\w-]{8,}\.[\w-]*|(?:gh[opsur]_|github_pat_|glpat-|xox[abprs]-)[\w-]{16,})`),
];

/** Long, and as mixed as no word is. */
function looksRandom(text: string, separators = /[.-]/): boolean {
	return text.split(separators).some(part => /^[\w+/=%]{20,}$/.test(part) && /\d/.test(part) && /[a-z]/i.test(part));
}

const isCommitOrDigest = (text: string) => /^(sha256:)?([\da-f]{40}|[\da-f]{64})$/.test(text);

type Hide = (secret: string) => string;

function hideInUrl(url: string, hide: Hide): string {
	return url
		.replace(/^([^/]*\/\/)([^/?#]*)@/, (_, scheme: string, login: string) => {
			// A name with no password is usually a token.
			const [name, password] = login.split(/:(.*)/s);
			if (password && !looksRandom(name)) return `${scheme}${name}:${hide(password)}@`;
			if (password) hide(password);
			return `${scheme}${hide(name)}@`;
		})
		.replace(/^([^/]*\/\/[^/?#]*)([^?#]*)/, (_, origin: string, path: string) => {
			const isToken = (segment: string) => looksRandom(segment, /[._-]/) && !isCommitOrDigest(segment);
			return origin + path.replaceAll(/[^/]+/g, segment => (isToken(segment) ? hide(segment) : segment));
		});
}

function hideByPattern(text: string, hide: Hide): string {
	const withoutUrlSecrets = text
		.replaceAll(/\b[a-z][a-z\d+]{0,15}:\/\/[^\s'"]+/gi, url => hideInUrl(url, hide))
		.replaceAll(/([?&#])([\w.%[\]-]{0,60})=([^&#\s'"]+)/g, (whole, lead: string, name: string, value: string) =>
			secretParameter.test(name) || looksRandom(value) ? `${lead}${name}=${hide(value)}` : whole,
		);
	return patterns.reduce(
		(rest, pattern) =>
			rest.replaceAll(pattern, (whole, lead: string, secret: string) =>
				secret.startsWith(`${mask}#`) ? whole : lead + hide(secret),
			),
		withoutUrlSecrets,
	);
}

const remembered = new Set<string>();
let hasReadEnvironment = false;

/** Secrets from files that are read on each poll, oldest first. A long watch may see any number of them. */
const renewed = new Set<string>();
const maxRenewed = 10_000;
let isRenewing = false;

/** Runs a task that reads secrets anew. Those that it remembers are forgotten once thousands of newer ones have come. */
export function renewingSecrets<Result>(task: () => Result): Result {
	isRenewing = true;
	try {
		return task();
	} finally {
		isRenewing = false;
	}
}

function remember(spelling: string): void {
	if (!isRenewing) remembered.add(spelling);
	if (remembered.has(spelling)) return;
	renewed.delete(spelling);
	renewed.add(spelling);
	if (renewed.size > maxRenewed) renewed.delete(renewed.values().next().value!);
}

/** Hides this value from now on, wherever it stands, as it is or as a URL would spell it. */
export function rememberSecret(secret: string): void {
	// A shell variable's name is no secret, and its value is found in the environment.
	if (secret.length < shortestRemembered || secret.includes(mask) || /^\$[\w{(]/.test(secret)) return;
	remember(secret);
	remember(new URLSearchParams({'': secret}).toString().slice(1));
	try {
		remember(encodeURIComponent(secret));
		remember(decodeURIComponent(secret));
	} catch {
		// It has no such spelling.
	}

	// `Bearer abc`, `123:abc` and `id=abc; other=def` are often repeated in parts.
	for (const [, part] of secret.matchAll(/(?:^(?:bearer|basic|token) |^\d+:|[\w-]=)([^\s;=][^\s;]*)/gi))
		rememberSecret(part);
}

/** Remembers the secrets in a URL or command line that the user gave. */
export function rememberSecretsIn(text: string): void {
	hideByPattern(text, secret => {
		rememberSecret(secret);
		return mask;
	});
}

/** Remembers the value of a header or variable, if its name or its look says that it may be a secret. */
export function rememberIfSecret(name: string, value: string): void {
	const isMixed = /^[\w+/=-]{8,}$/.test(value) && /\d/.test(value) && /[a-z]/i.test(value);
	const isAddress = /(^|[_-])(host|url|port)/i.test(name);
	if (secretParameter.test(name) || (isMixed && !isAddress)) rememberSecret(value);
	else rememberSecretsIn(value);
}

function rememberEnvironment(): void {
	hasReadEnvironment = true;
	const isSecretName = new RegExp(`^${secretName}$`, 'i');
	for (const [name, value = ''] of Object.entries(process.env)) {
		if (isSecretName.test(name) && !/^(\/|[a-z]{0,7}$)/i.test(value)) rememberSecret(value);
	}
}

function hideRemembered(text: string): string {
	if (!hasReadEnvironment) rememberEnvironment();
	const secrets = [...remembered, ...renewed];
	const present = secrets.filter(secret => text.includes(secret)).sort((a, b) => b.length - a.length);
	const isFragment = (word: string) => word.length >= shortestFragment && secrets.some(secret => secret.includes(word));
	return present
		.reduce((rest, secret) => rest.replaceAll(secret, mask), text)
		.replaceAll(/(?<=[`…])[\w+/=%-]+|[\w+/=%-]{1,200}(?=[`…])/g, word => (isFragment(word) ? mask : word));
}

/** Hides passwords and tokens, wherever they stand in the text. docs/secrets.md says what it cannot know. */
export function maskSecrets(text: string): string {
	// Colour codes may stand between a secret and what gives it away.
	const plain = withoutEscapeCodes(text, false);
	const masked = hideByPattern(hideRemembered(plain), () => mask);
	return masked === plain ? text : masked;
}
