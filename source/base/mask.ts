// The one place that hides secrets. Titles, error messages and notices all pass through `maskSecrets`.
//
// It works in two ways. Patterns find secrets by their context: `?token=abc`, `Bearer abc`, `mysql -pabc`.
// Secrets that the user gave us are also remembered, so they are hidden even when a program prints them on their own.
import {withoutColors} from './terminal/ansi.js';

export const mask = '***';

// A shorter text turns up in messages by chance, and masking it there would only garble them.
const minSecretLength = 4;

/** Names of query parameters and headers. Hiding one value too many costs little there. */
const secretParameter =
	/token|key(?!word)|secret|pass|pwd|auth(?!or$|ors$)|sig|credential|session|cookie|jwt|bearer|^code$/i;

/** Names of fields, options and variables in free text, where a plain `key` or `session` is mostly harmless. */
const secretWord = String.raw`(?:token|secret|passw(?:or)?d|passphrase|(?<![a-z])pass(?!=\d{1,3}\b)|[_;-]pwd|credentials?|bearer|jwt|(?:api|access|private|secret|auth|licen[cs]e)[_-]?key|[_-]key)`;
const secretName = String.raw`[\w-]{0,40}${secretWord}(?:[_-]?id|[_-]?key)?`;

const secretHeader = String.raw`(?<![\w/.-])(?:(?:proxy-)?authorization|[\w-]{1,40}-(?:${secretWord}|key|auth|session|signature))`;
const notAnErrorWord = String.raw`(?!(?:no|not|permission|required|missing|invalid|expired|denied)\b)`;

// An excerpt may cut off a value's closing quote. A shell's `'\''` is an escaped quote, not a value.
const quoted = String.raw`(?<=")(?:[^"\\\n]|\\.)+|(?<=')(?!\\')[^'\n]+`;
const shellValue = String.raw`['"]?)(${quoted}|(?!\\')[^\s'"&;|]+)`;
const laterInCommand = String.raw`\b[^|;&\n]{0,400}?\s'?`;

const caseInsensitive = (source: string) => new RegExp(source, 'gi');
const caseSensitive = (source: string) => new RegExp(source, 'g');

/** In each pattern, the first group is what leads up to the secret, and the second is the secret. */
const patterns = [
	// In a quoted header, everything up to the closing quote is secret. Unquoted, only the value is: Authorization: Basic abc
	caseInsensitive(String.raw`(['"](?:${secretHeader}|(?:set-)?cookie): ?)([^'"\n\s][^'"\n]*)`),
	caseInsensitive(String.raw`(\b${secretHeader}: ?)${notAnErrorWord}((?:(?:basic|bearer|token|bot|apikey) )?[^\s'"]+)`),
	caseInsensitive(String.raw`(\b(?:set-)?cookie: ?)([^\s'"=]+=[^\s'";]*(?:; ?[^\s'"=]+=[^\s'";]*)*)`),
	// Bearer abc
	caseInsensitive(String.raw`(\bbearer\s+)(?!(?:token|auth\w*)\b)([^\s'"]*[^\s'".,;)\x60])`),
	// "access_token": "abc", also inside a JSON string
	caseInsensitive(String.raw`(\b(?:${secretName}|authorization)\\"\s*:\s*\\")([^"\\\n]+)`),
	caseInsensitive(String.raw`(\b(?:${secretName}|authorization)["']?\s*(?::|==?)\s*["'])(${quoted})`),
	// PGPASSWORD=abc, a form's password=abc, --token abc. Our own --cert-key names a file.
	caseInsensitive(String.raw`(\b${secretName}=${shellValue}`),
	caseSensitive(String.raw`(\b[A-Z_]{0,30}KEY=${shellValue}`),
	caseInsensitive(String.raw`((?<![\w-])--(?!cert-key )${secretName} (?![-<]|(?:takes|needs|is)\b)${shellValue}`),
	// YAML's `password: abc`, but neither `invalid token: expired` nor `cannot read /run/token: no such file`
	caseInsensitive(
		String.raw`((?<![\w/.-])(?:[\w-]{0,30}_(?:${secretWord}|key)|(?<![a-z] )${secretWord}): +)${notAnErrorWord}([^\s'"{[][^\s'",]*)`,
	),
	// curl -u ann:abc, curl -su ann:abc, http -a ann:abc
	caseSensitive(
		String.raw`((?:^|\s)'?(?:-[a-zA-Z]{0,8}[uU] ?|--(?:proxy-)?user[ =]|--auth[ =]|-a )['"][^\s:'"]*:)(?!//)([^'"\n]+)`,
	),
	caseSensitive(
		String.raw`((?:^|\s)'?(?:-[a-zA-Z]{0,8}[uU] ?|--(?:proxy-)?user[ =]|--auth[ =]|-a )[\w.@+\\-]*:)(?!//)([^\s'"]+)`,
	),
	// Short options that hold a password only for some programs
	caseSensitive(String.raw`(\b(?:mysql|mariadb)\w*${laterInCommand}-p${shellValue}`),
	caseSensitive(
		String.raw`(\b(?:sshpass|mongo\w*|(?:docker|podman|helm registry) login)${laterInCommand}-p ?${shellValue}`,
	),
	caseSensitive(String.raw`(\b(?:redis|valkey)-cli${laterInCommand}-a ${shellValue}`),
	caseSensitive(String.raw`(\b(?:sqlcmd|ipmitool|mosquitto_[ps]ub)${laterInCommand}-P ?${shellValue}`),
	caseSensitive(String.raw`(\bldap\w+${laterInCommand}-w ?${shellValue}`),
	caseSensitive(String.raw`(\bcurl${laterInCommand}(?:-b|--cookie) ${shellValue}`),
	// Webhooks and bots that have their token in the path
	caseSensitive(String.raw`(/bot)(\d+(?::|%3[aA])[\w-]+)`),
	caseSensitive(
		String.raw`(/services/T\w+/B\w+/|/webhooks/\d+/|://[^\s'"]{1,200}/(?:hooks|token|key|secret)/)([\w.~-]+)`,
	),
	// A password that should have been percent-encoded, and so makes no valid URL
	caseSensitive(String.raw`(://[^\s'"/:@]+:)(?!\d+(?:[/?#]|$))([^\s'"@]+)(?=@)`),
	// Tokens with a known prefix: JWT, GitHub, GitLab and Slack
	caseSensitive(
		String.raw`(\b)(eyJ[\w-]{8,}\.[\w-]{8,}\.[\w-]*|(?:gh[opsur]_|github_pat_|glpat-|xox[abprs]-)[\w-]{16,})`,
	),
];

/** Whether the text has a run of 20 or more characters that mixes letters and digits, as tokens do. */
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
const rotatingSecrets = new Set<string>();
const maxRotatingSecrets = 10_000;
let isRenewing = false;

/** Runs a task that re-reads secrets. The secrets it remembers go into `rotatingSecrets`, which drops the oldest. */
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
	rotatingSecrets.delete(spelling);
	rotatingSecrets.add(spelling);
	if (rotatingSecrets.size > maxRotatingSecrets) rotatingSecrets.delete(rotatingSecrets.values().next().value!);
}

/** Hides this value from now on, wherever it appears, plain, URL-encoded or escaped as in JSON. */
export function rememberSecret(secret: string): void {
	// A shell variable's name is no secret, and its value is found in the environment.
	if (!/^\$([A-Za-z_]\w*$|[{(])/.test(secret)) rememberSpellings(secret);
}

function rememberSpellings(secret: string): void {
	if (secret.length < minSecretLength || secret.includes(mask)) return;
	remember(secret);
	remember(JSON.stringify(secret).slice(1, -1));
	remember(new URLSearchParams({'': secret}).toString().slice(1));
	try {
		remember(encodeURIComponent(secret));
		remember(decodeURIComponent(secret));
	} catch {
		// The secret cannot be percent-encoded or decoded, so that form cannot appear.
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
		const isPathOrWord = /^(\/([a-z]+|Users)(\/|$)|[A-Za-z]{0,7}$)/.test(value);
		if (isSecretName.test(name) && !isPathOrWord) rememberSpellings(value);
	}
}

/** Every spelling of every secret that is remembered. */
export function knownSecrets(): string[] {
	if (!hasReadEnvironment) rememberEnvironment();
	return [...remembered, ...rotatingSecrets];
}

/** For a worker thread, which takes the main thread's `knownSecrets` in place of its own. */
export function useSecrets(secrets: readonly string[]): void {
	hasReadEnvironment = true;
	remembered.clear();
	for (const secret of secrets) remembered.add(secret);
}

/** The length of the longest start of the secret that the text ends with. A letter or two inside a word is chance. */
function overlap(text: string, secret: string): number {
	for (let length = Math.min(text.length, secret.length); length > 0; length--) {
		if (text[text.length - length] !== secret[0] || !text.endsWith(secret.slice(0, length))) continue;
		return length >= minSecretLength || !/\w\w/.test(text.slice(-length - 1, text.length - length + 1)) ? length : 0;
	}

	return 0;
}

const reversed = (text: string) => text.split('').reverse().join('');

/** Others cut text before we see it, as jq does in `string ("Xk9!mQ...")`. These are the places of what is left. */
function* remnantsOf(secret: string, text: string): Generator<[start: number, end: number]> {
	for (const {index, 0: mark} of text.matchAll(/…|\.{3}(?!\.)/g)) {
		const end = index + mark.length;
		yield [index - overlap(text.slice(0, index), secret), index];
		yield [end, end + overlap(reversed(text.slice(end, end + secret.length + 1)), reversed(secret))];
	}
}

function hideRemembered(text: string): string {
	// Secrets may overlap, so all are found before any is hidden.
	const isHidden = new Uint8Array(text.length);
	for (const secret of knownSecrets()) {
		for (let start = -1; (start = text.indexOf(secret, start + 1)) >= 0;)
			isHidden.fill(1, start, start + secret.length);
		for (const [start, end] of remnantsOf(secret, text)) isHidden.fill(1, start, end);
	}

	let result = '';
	for (let position = 0; position < text.length;) {
		const found = isHidden.indexOf(1 - isHidden[position], position);
		const end = found < 0 ? text.length : found;
		result += isHidden[position] ? mask : text.slice(position, end);
		position = end;
	}

	return result;
}

/** Hides passwords and tokens, wherever they stand in the text. docs/secrets.md says what it cannot know. */
export function maskSecrets(text: string): string {
	// Colour codes could separate a secret from the context that the patterns look for.
	const plain = withoutColors(text);
	const masked = hideByPattern(hideRemembered(plain), () => mask);
	return masked === plain ? text : masked;
}
