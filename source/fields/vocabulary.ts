// The words by which fields are recognised. This file is data: the rules that use it are in the files beside it.
// A pattern for a name is tested on its lower-case words, so `lastSeen_at` is `last seen at`.

const choices = (words: string) => words.trim().replaceAll(/\s*\n\s*/g, '|');
const anyWord = (words: string) => new RegExp(`(^| )(${choices(words)})( |$)`);
const lastWord = (words: string) => new RegExp(`(^| )(${choices(words)})$`);
const only = (words: string, flags = '') => new RegExp(`^(${choices(words)})$`, flags);

/** What the matching of lists goes by (kinds.ts). A change here changes which records are paired, and `--labels`. */
export const matchWords = {
	id: only('id|uid|uuid|guid|key|arn|sku|serial'),
	name: only('name|names|ifname|hostname|username|login|slug'),
	idEnding: lastWord('id|uid|uuid|guid|pid|cid'),
	reference: lastWord('key|code|name|title|label|host|path|url|email|symbol'),
	state: anyWord(String.raw`\w*state|\w*status|health|phase|role|ready|severity|conclusion|message|msg`),
	place: lastWord('lat|latitude|lon|lng|longitude'),
	clock: anyWord('updated?|modified|last|seen|now|generated|checked|refreshed|fetched|heartbeat|reported|probe'),
	age: lastWord('age|uptime|idle|elapsed'),
	time: anyWord(String.raw`\w*time|timestamp|ts|dt|date|day|at|start|started|created|expires|epoch`),
	measure: lastWord(
		'count|counter|total|rank|index|position|pos|order|row|seq|sequence|version|size|bytes|value|score|price',
	),
	stateValue: only(
		String.raw`true|false|up|down|on|off|ok|yes|no|open|closed|running|stopped|pending|failed|error|warning|critical
		(in)?active|(un)?healthy|online|offline|idle|busy|queued|done|succe\w+|completed?`,
		'i',
	),
};

/** The names of fields. */
export const nameWords = {
	/** A record's own name, the best first. */
	name: [
		only('name|names|display name|title|alertname'),
		only('full name|hostname|ifname|username|login|headline|subject|label|slug|symbol|unit|index|topic|queue|service'),
	],
	/** May name the record, or another one. */
	reference: lastWord('name|title|label|identifier|key|host|path|email|summary|addr|address'),
	id: lastWord('id|ids|uid|uuid|guid|[a-z]?pid|cid|arn|vmid|serial|resourceid'),
	state: lastWord(String.raw`\w*state|\w*status|health|phase|conclusion|result|outcome|severity|condition`),
	lifetime: lastWord('age|uptime'),
	/** What a process runs. */
	program: only('command|comm|cmd|args'),
	/** A state that is not the present one. */
	otherState: anyWord('desired|next|previous|prev|old|expected|target|requested|initial|default|provisioning|on'),
	reason: lastWord('reason|message|msg|error|err|cause|summary|description|details?|diagnostics|output|body|trace'),
	/** A flag that says how a record is doing. Of these, the first group should be true and the second false. */
	goodFlag: only('(is )?(ready|healthy|online|up|ok|alive|success|passing|reachable|connected)'),
	badFlag: only('(is |has )?(offline|failed|failing|down|unhealthy|error|broken|degraded|oom ?killed|dead)'),
	stateFlag: only('(is )?(idle|busy|active|enabled|paused|running|leader|draft|drain|locked|suspended|blocked)'),

	/** How much is waiting or wrong, which matters even while it is 0. */
	backlog: anyWord(String.raw`
		lag|depth|backlog|messages|consumers|pending|queued|waiting|unack\w*|flight|ready|available|restarts?|failed
		failures?|errors?|replicas|running|progress|value|reading|percent|pct|utili[sz]ation`),
	usage: anyWord(String.raw`
		cpus?|mem|memory|load|size|capacity|free|used|usage|avail|count|total|bytes|duration|latency|elapsed|uptime|age
		offset|connections|subscriptions|requests|tasks|docs|msgs|desired|completed|price|amount|score|rate|number`),
	setting: anyWord(String.raw`
		max\w*|min|maximum|minimum|limit|threshold|timeout|port|weight|index|seq|priority|interval|period|ttl|retention
		lower|upper|code|initial|attempt|precision|flags?|mtu`),
	gauge: lastWord('used|free|available|avail|cache|cached|buffers|active|dirty|rss|vsz|res|virt'),
	counter: anyWord('total|count|bytes|msgs|messages|packets|requests|sent|received|ticks|ops'),
	/** Digits that are not an amount. */
	notAmount: lastWord('version|release|tag|port|code|zip|phone|number|num|no|year|partition|seq|sequence|term'),

	time: anyWord(String.raw`\w*time|timestamp|ts|dt|date|at|since|start|started|created|creation|expires|epoch|busy`),
	since: anyWord('creat(ed?|ion)|start(s|ed)?|launch(ed)?|since|submit(ted)?|opened|triggered|active'),
	until: anyWord('updated?|modified|completed?|finish(ed)?|stop(ped)?|end(s|ed)?|changed?|last|deployed'),

	/** What sort of record it is, or where it belongs. */
	category: lastWord(String.raw`
		type|kind|class|image|version|zone|region|location|namespace|node|host|branch|ref|engine|runtime|sku|tier|plan
		size|role|instance|topic|queue|owner|user|author|ip|address|env|environment|cluster|definition|chart|revision
		provider|driver|mode|model|schedule|rule|project|datacenter|group|job|service|units?|flavor|priority|urgency`),
	/** It changes with every edit, and says nothing of its own. */
	revision: lastWord('resource version|generation|etag|(modify|create|lock) index|seq id|reductions'),
	noise: anyWord(String.raw`
		token|fingerprint|sha|sha1|sha256|md5|hash|digest|checksum|signature|icon|avatar|gravatar|url|urls|uri|href|link
		links|permalink|cursor|typename|html|css|thumbnail|managed fields|api version`),

	secret: lastWord(String.raw`
		\w*(password|passwd|passphrase)|pass|pwd|secret|token|credentials?|authorization|cookie|jwt
		(api|access|private|secret|signing|encryption|licen[cs]e) ?key`),
	/** A secret even if it is a number. */
	password: lastWord(String.raw`\w*(password|passwd|passphrase)|secret`),

	/** An object that only groups a record's own fields. */
	wrapper: only(`
		meta|metadata|spec|status|state|properties|attributes|data|info|details|fields|labels|annotations|metric|stream
		tags|config|configuration|source|node|stats|summary|health|placement`),
	/** An object that a reply has beside its data. */
	aside: only('stats|statistics|meta|metadata|links|pagination|paging|shards'),
	/** A name that says too little without the key before it. */
	vague: only('name|value|code|id|count|state|status|type|kind|size|total|rate|time|timestamp|enabled|offset|text|key'),
	/** An object whose members together name a series. */
	labels: only('metric|labels|stream|tags|dimensions'),
	/** What lies below is the past, so a failure there is not one now. */
	past: anyWord('history|events|log|logs|updates|transitions|last state|previous|attempts|spec|config|policy'),
	/** The two members of an element such as `{"Key": "Name", "Value": "web"}`. */
	pairKey: ['type', 'Type', 'key', 'Key', 'name', 'Name'],
	pairValue: ['value', 'Value', 'status', 'Status'],
};

/** The values of fields. */
export const valueWords = {
	state: only(
		`loaded|waiting|exited|dead|mounted|plugged|listening|starting|stopping|terminated|suspended|paused|ready|available
		enabled|disabled|passing|passed|failure|cancell?ed|skipped|unknown|degraded|operational|firing|resolved|deployed
		green|yellow|red|draining|finished|created|deleting|deleted`,
		'i',
	),
	/** Tested on the words of a state, as in `crash loop back off`. */
	trouble: new RegExp(
		`${anyWord('fail|failed|failure|failing|error|errored|err|crash|crashed|fatal|critical|panic|outage').source}|${
			only(`
				.*back ?off|oom ?killed|evicted|not ready|unhealthy|down|offline|red|degraded.*|unreachable|unavailable|lost|broken
				faulted|timed out|timeout|firing|alarm|alerting|.*deadline exceeded|unschedulable|stalled`).source
		}`,
	),
	/** What a table prints where it has no value. */
	placeholder: only('<none>|<unknown>|-+|n/a', 'i'),
	/** Words that turn a trouble word round, as in `no error`. */
	noTrouble: anyWord('no|non|none|without|zero|ok|ignored?|allowed|on'),
	noise:
		/^(https?:\/\/|data:|<[a-z!/]|#[\da-f]{6}$)|\.(png|svg|gif|ico)$|^(sha\d+:)?[\da-f-]{24,}$|^(?=.*\d)[\w+/=]{32,}$/i,
	time: /^(\d{4}[-/]\d\d[-/]\d\d([T -]\d\d[:-]\d\d|$)|\d\d?:\d\d:\d\d|\d\d?[./]\d\d?[./]\d{4}|20\d\d[01]\d[0-3]\dT?[0-2]\d[0-5]\d([0-5]\d)?Z?$|[A-Z][a-z]{2},? (\d\d? [A-Z][a-z]{2}|[A-Z][a-z]{2} +\d\d?) )/,
	/** Seconds since 1970, from 2001 to 2039, or finer units of the same. */
	epoch: /^(1\d|2[01])\d{8}(\d{3}){0,3}(\.\d+)?$/,
	duration: /^(\d+(\.\d+)?[dhms])+$|\b(second|minute|hour|day|week|month|year)s? ago$/,
};

/** The words in a field's name that give its unit. A rate, such as `bytes_per_second`, has none. */
export const unitWords = {
	bytes: anyWord('bytes'),
	percent: anyWord('percent|percentage|pct'),
	seconds: lastWord('(seconds|secs?)( total| sum)?'),
	milliseconds: lastWord('(ms|msec|millis|milliseconds)( total| sum)?'),
	microseconds: lastWord('(usec|micros|microseconds)( total| sum)?'),
	nanoseconds: lastWord('(nsec|nanos|nanoseconds)( total| sum)?'),
	/** Every digit counts, or the name has a unit that a prefix such as `M` would garble. */
	exact: anyWord('[kmgt]i?b|offset|position|height|sequence|rss|vsz|virt'),
};
export const rateWords = anyWord('per|rate|bucket|count');

/** The names of metrics. */
export const metricWords = {
	/** By convention these only go up. `# TYPE` may say otherwise. */
	counter: /_(total|count|sum|bucket)$/,
	/** What an exporter says about itself. */
	internal: /^(go|process|promhttp|python|nodejs)_|_scrape_/,
};

const prefixes = ['k', 'M', 'G', 'T', 'P', 'E'];

/** Units that follow a single number: `128Mi`, `1.5 GB`, `250m`, `45%`. */
export const scaleUnits: Record<string, number> = {
	...{'': 1, '%': 1, B: 1, byte: 1, bytes: 1, n: 1e-9, u: 1e-6, m: 1e-3, K: 1e3, KB: 1e3},
	...Object.fromEntries(
		prefixes.flatMap((prefix, index): Array<[string, number]> => [
			[prefix, 1000 ** (index + 1)],
			[`${prefix}B`, 1000 ** (index + 1)],
			[`${prefix.toUpperCase()}i`, 1024 ** (index + 1)],
			[`${prefix.toUpperCase()}iB`, 1024 ** (index + 1)],
		]),
	),
};

const spellings = (seconds: number, words: string) => words.split(' ').map(word => [word, seconds] as const);

/** Units of time, several of which may be added up: `5d17h`, `1h 30min`. A lone `m` is taken from `scaleUnits`. */
export const timeUnits: Record<string, number> = Object.fromEntries([
	...spellings(1e-9, 'ns'),
	...spellings(1e-6, 'us µs μs'),
	...spellings(1e-3, 'ms'),
	...spellings(1, 's sec second seconds'),
	...spellings(60, 'm min minute minutes'),
	...spellings(3600, 'h hour hours'),
	...spellings(86_400, 'd day days'),
	...spellings(7 * 86_400, 'w week weeks'),
	...spellings(30 * 86_400, 'month months'),
	...spellings(365 * 86_400, 'y year years'),
]);

/** What `lsblk` and `findmnt` draw before a name. */
export const treeBranch = /^[ │|]*(?:[├└]─|[|`]-(?=[\w/]))/;
