// The one place that hides secrets. Titles, error messages and notices all pass through `maskSecrets`.
//
// It works in two ways. Patterns find secrets by what stands around them: `?token=abc`, `Bearer abc`, `mysql -pabc`.
// And a secret that the user gave us is remembered, so that it is hidden even where a program repeats it bare.

const mask = '***';

// A shorter text turns up in messages by chance, and masking it there would only garble them.
const shortestRemembered = 4;
// A message may quote an excerpt that cuts a secret in two.
const shortestFragment = 8;

/** Names of query parameters and headers. Hiding one value too many costs little there. */
const secretParameter = /token|key|secret|pass|pwd|auth|sig|credential|session|cookie|jwt|bearer|^code$/i;

/** Names of fields, options and variables in free text, where a plain `key` or `session` is mostly harmless. */
const secretWord = String.raw`(?:token|secret|passw(?:or)?d|passphrase|(?<![a-z])pass|[_-]pwd|credentials?|bearer|jwt|(?:api|access|private|secret|auth|licen[cs]e)[_-]?key|[_-]key)`;
const secretName = String.raw`[\w-]{0,40}${secretWord}(?:[_-]?id|[_-]?key)?`;

// A quoted value may have lost its closing quote to an excerpt. A shell's `'\''` is a quote, and no value.
const quoted = String.raw`(?<=")(?:[^"\\\n]|\\.)+|(?<=')(?!\\')[^'\n]+`;
const shellValue = String.raw`['"]?)(${quoted}|(?!\\')[^\s'"&;|]+)`;
const laterInCommand = String.raw`\b[^|;&\n]{0,400}?\s'?`;

const anyCase = (source: string) => new RegExp(source, 'gi');
const exactCase = (source: string) => new RegExp(source, 'g');

/** In each pattern, the first group is what leads up to the secret, and the second is the secret. */
const patterns = [
	// Authorization: Basic abc
	anyCase(
		String.raw`(\b(?:(?:proxy-)?authorization|(?:set-)?cookie|x-[\w-]{0,30}(?:auth|session|signature)[\w-]{0,20}): ?)([^'"\n\s][^'"\n]*)`,
	),
	// Bearer abc
	anyCase(String.raw`(\bbearer\s+)(?!(?:token|auth\w*)\b)([\w+/=.~-]+)`),
	// "access_token": "abc", also inside a JSON string
	anyCase(String.raw`(\b(?:${secretName}|authorization)\\"\s*:\s*\\")([^"\\\n]+)`),
	anyCase(String.raw`(\b(?:${secretName}|authorization)["']?\s*(?::|==?)\s*["'])(${quoted})`),
	// PGPASSWORD=abc, a form's password=abc, --token abc
	anyCase(String.raw`(\b${secretName}=${shellValue}`),
	exactCase(String.raw`(\b[A-Z_]{0,30}KEY=${shellValue}`),
	anyCase(String.raw`((?<![\w-])--${secretName} (?![-<]|(?:takes|needs|is)\b)${shellValue}`),
	// X-Api-Key: abc, and YAML's `password: abc`, but not the sentence `invalid token: expired`
	anyCase(
		String.raw`((?:\b[\w-]{1,30}[_-]${secretWord}|\b[\w]{1,30}[_-]key|(?<![a-z] )\b${secretWord}): +)([^\s'"{[][^\s'",]*)`,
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
	exactCase(String.raw`(/services/T\w+/B\w+/|/webhooks/\d+/|/hooks/|/(?:token|key|secret)/)([\w.~-]+)`),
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

/** Hides this value from now on, wherever it stands, as it is or as a URL would spell it. */
export function rememberSecret(secret: string): void {
	// A shell variable's name is no secret, and its value is found in the environment.
	if (secret.length < shortestRemembered || secret.includes(mask) || /^\$[\w{(]/.test(secret)) return;
	remembered.add(secret).add(new URLSearchParams({'': secret}).toString().slice(1));
	try {
		remembered.add(encodeURIComponent(secret)).add(decodeURIComponent(secret));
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
		if (isSecretName.test(name) && !/^(\/|true$|false$)/i.test(value)) rememberSecret(value);
	}
}

function hideRemembered(text: string): string {
	if (!hasReadEnvironment) rememberEnvironment();
	const secrets = [...remembered];
	const present = secrets.filter(secret => text.includes(secret)).sort((a, b) => b.length - a.length);
	const isFragment = (word: string) => word.length >= shortestFragment && secrets.some(secret => secret.includes(word));
	return present
		.reduce((rest, secret) => rest.replaceAll(secret, mask), text)
		.replaceAll(/(?<=[`…])[\w+/=%-]+|[\w+/=%-]{1,200}(?=[`…])/g, word => (isFragment(word) ? mask : word));
}

/** Hides passwords and tokens, wherever they stand in the text. docs/secrets.md says what it cannot know. */
export function maskSecrets(text: string): string {
	return hideByPattern(hideRemembered(text), () => mask);
}
