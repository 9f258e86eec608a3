// The words by which fields are recognised. This file is data: the rules that use it are in the files beside it.
// A pattern for a name is tested on its lower-case words, so `lastSeen_at` is `last seen at`.

const choices = (words: string) => words.trim().replaceAll(/\s*\n\s*/g, '|');
const anyWord = (words: string) => new RegExp(`(^| )(${choices(words)})( |$)`);
const lastWord = (words: string) => new RegExp(`(^| )(${choices(words)})$`);
const only = (words: string, flags = '') => new RegExp(`^(${choices(words)})$`, flags);

/** The keys of a JSON log's line. */
export const logWords = {
	time: /^(@?timestamp|time|ts|t|date|datetime|asctime|@t)$/i,
	level: /^(@?level|lvl|levelname|log[._]?level|severity|@l)$/i,
	message: /^(msg|@?message|@m)$/i,
	list: /logs?$|^(lines|entries)$/i,
	ofState: /^(status|state|phase|progress|ok|success)$/i,
};

/** What the matching of lists goes by (match-kinds.ts). A change here changes which records are paired, and `--labels`. */
export const matchWords = {
	/** The keys under which a record keeps its own id or name. */
	own: only('meta|metadata|properties|attributes', 'i'),
	timestamp: only('ts|timestamp'),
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
	/** `objectid` and `vmid` are ids too, but `valid` and `paid` are words. */
	id: lastWord(
		'(?!\\w*(valid|paid|grid|void|raid|solid|uid|brid|droid|rapid|acid|bid)$)\\w{2,}id|id|ids|uid|uuid|guid|[a-z]?pid|cid|arn|serial',
	),
	state: lastWord(String.raw`\w*state|\w*status|health|phase|conclusion|result|outcome|severity|condition`),
	/** The state of the record as a whole. */
	ownState: only('status|state|phase'),
	/** Under one of `namedByParent`, these only hold its value: `State.Name`, `sku.name`. */
	filler: only('name|value|text|label|login|username'),
	namedByParent: only('sku|type|plan|size|flavor|region|owner|user|author|creator|assignee'),
	lifetime: lastWord('age|uptime'),
	uptime: /^uptime( (in )?(seconds|secs|ms))?$/,
	ownAge: only('age'),
	lengthOfTime: lastWord('duration|runtime|took|lag|wait|waiting|interval'),
	/** The share of the time that was idle is an amount, and no age. */
	idle: lastWord('idle'),
	creation: only('(creat(ed?|ion)|start(ed)?|launch(ed)?)( (at|time|timestamp|date))?'),
	/** When the values beside it were measured. */
	stamp: only('ts|timestamp'),
	/** A list whose elements are one thing's names, or a time and its value, and so are fields of their own. */
	tuple: only('names|value', 'i'),
	samples: only('values?'),
	namespace: only('namespace'),
	processId: only('pid'),
	/** An ending that makes a field the name of the noun before it: `StackName`, `DBInstanceIdentifier`. */
	nameEnding: lastWord('name|identifier'),
	/** A definition is known by its id, as an image is by its tag. */
	definition: anyWord('definition'),
	/** A record with a key that ends in one of these is more than a wrapper around another. */
	ownField: /(name|status|state)$/i,
	/** What a process runs. */
	program: only('command|comm|cmd|args'),
	/** A state that is not the present one. */
	otherState: anyWord('desired|next|previous|prev|old|expected|target|requested|initial|default|provisioning|on'),
	/** Unlike the other words of `otherState`, this names a state that the record is in now. */
	ownOtherState: anyWord('provisioning'),
	reason: lastWord(
		'reason|message|msg|error|err|cause|summary|description|details?|diagnostics|output|body|trace|exception|query',
	),
	mainReason: /reason|error|summary|message|output/,
	/** The fields that say why a record is in trouble, the best first. */
	reasons: [
		new RegExp(`${lastWord('error|err|exception|cause').source}|(error|failure|exception) (message|msg|text|reason)$`),
		lastWord('message|msg|output|diagnostics|summary'),
		lastWord('reason|(status|state) (description|details?|text)|details?'),
	],
	/** An object that holds those fields for its parent. */
	holdsReason: lastWord('details?|annotations|error|fault|status|state|health|result|data|info|metadata'),
	error: only('error|err'),
	/** How bad the record is or would be. */
	rank: only('severity|level|type'),
	httpStatus: only('(http |response )?status( code)?|(http|response) code'),
	/** What a record is waiting for. */
	waitsFor: only('wait (event )?type|waiting (for|on)|blocked (by|on)'),
	restarts: only('restarts'),
	restartCount: lastWord('restarts|restart count'),
	readinessCount: anyWord('ready|replicas|(un)?healthy|unavailable|up to date|^available$'),
	/** A flag or a count such as `1/2` that says whether all of a record is ready. */
	readiness: only('(is )?ready|available|healthy|replicas'),
	/** How many of something there should be, and how many there are. */
	wantedCount: only('(desired|wanted)( (count|replicas))?'),
	readyCount: only('(ready|running)( (count|replicas))?'),
	/** The keys of the numbers that can tell of trouble. */
	troubleCount: only('(desired|wanted|ready|running)( (count|replicas))?|(http |response )?(status|code|status code)'),
	/** What a person sets when they deploy. */
	intent: lastWord('image|tag|version|release|chart|commit|branch|definition|(desired|wanted)( \\w+)?'),
	/** A flag that says how a record is doing. Of these, the first group should be true and the second false. */
	goodFlag: only('(is )?(ready|healthy|online|up|ok|alive|success|passing|reachable|connected)'),
	badFlag: only('(is |has )?(offline|failed|failing|down|unhealthy|error|broken|degraded|oom ?killed|dead)'),
	stateFlag: only('(is )?(idle|busy|active|enabled|paused|running|leader|draft|drain|locked|suspended|blocked)'),

	/** How much is waiting or wrong, which matters even while it is 0. */
	backlog: anyWord(String.raw`
		lag|depth|backlog|messages|consumers|pending|queued|waiting|unack\w*|flight|ready|available|restarts?|failed
		failures?|errors?|replicas|running|progress|value|reading|percent|pct|utili[sz]ation`),
	usage: anyWord(String.raw`
		cpus?|mem|memory|load|size|capacity|free|used|usage|avail|count|total|bytes|duration|runtime|latency|elapsed|uptime|age
		offset|connections|subscriptions|requests|tasks|docs|msgs|desired|completed|price|amount|score|rate|number`),
	/** What a record takes of some resource now. */
	inUse: anyWord('cpu|mem|memory|used|usage|rss|load'),
	/** Who a record belongs to. */
	owner: lastWord(
		'owner|user|user ?name|usename|author|creator|assignee|actor|team|(created|started|triggered|submitted) by',
	),
	setting: anyWord(String.raw`
		max\w*|min|maximum|minimum|limit|threshold|timeout|port|weight|index|seq|priority|interval|period|ttl|retention
		lower|upper|code|initial|attempt|precision|flags?|mtu`),
	gauge: lastWord('used|free|available|avail|cache|cached|buffers|active|dirty|rss|vsz|res|virt'),
	counter: anyWord('total|count|bytes|msgs|messages|packets|requests|sent|received|ticks|ops'),
	/** Digits that are not an amount. */
	notAmount: lastWord('version|release|tag|port|code|zip|phone|number|num|no|year|partition|seq|sequence|term'),

	since: anyWord('creat(ed?|ion)|start(s|ed)?|launch(ed)?|since|submit(ted)?|opened|triggered|active'),
	until: anyWord('updated?|modified|completed?|finish(ed)?|stop(ped)?|end(s|ed)?|changed?|last|deployed'),

	/** What sort of record it is, or where it belongs. */
	category: lastWord(String.raw`
		type|kind|class|image|version|zone|region|location|namespace|node|host|branch|ref|engine|runtime|sku|tier|plan
		size|role|instance|topic|queue|owner|user|author|ip|address|env|environment|cluster|definition|chart|revision
		provider|driver|mode|model|schedule|rule|project|datacenter|group|job|service|units?|flavor|priority|urgency`),
	/** It changes with every edit, and says nothing of its own. */
	revision: new RegExp(
		`^(observed )?generation$|${lastWord('resource version|etag|(modify|create|lock) index|seq id').source}`,
	),
	noise: anyWord(String.raw`
		token|fingerprint|sha|sha1|sha256|md5|hash|digest|checksum|signature|icon|avatar|gravatar|url|urls|uri|href|link
		links|permalink|cursor|typename|html|css|thumbnail|managed fields|api version`),
	/** A key such as `@type`, `$schema` or `_class` is meant for the program that reads the reply. */
	protocolKey: /^[@$](?!time|message|level)|^_(class|type|links)$|@\w+\.\w+$/,

	secret: lastWord(String.raw`
		\w*(password|passwd|passphrase)|pass|pwd|secret|token|credentials?|authorization|cookie|jwt
		(api|access|private|secret|signing|encryption|licen[cs]e) ?key`),
	/** A secret even if it is a number. */
	password: lastWord(String.raw`\w*(password|passwd|passphrase)|secret`),

	/** An object that only groups a record's own fields. */
	wrapper: only(`
		meta|metadata|spec|status|state|properties|attributes|data|info|details|fields|labels|annotations|metric|stream
		tags|config|configuration|source|node|stats|summary|health|placement|usage|resources|metrics`),
	/** An object that a reply has beside its data. */
	aside: only('stats|statistics|meta|metadata|links|pagination|paging|shards'),
	/** A name that says too little without the key before it. */
	vague: only('name|value|code|id|count|state|status|type|kind|size|total|rate|time|timestamp|enabled|offset|text|key'),
	/** An object whose members together name a series. */
	labels: only('metric|labels|stream|tags|dimensions'),
	/** What lies below is the past, so a failure there is not one now. */
	past: anyWord(
		'history|events|log|logs|updates|transitions|last state|previous|attempts|spec|config|policy|thresholds?',
	),
	/** Kubernetes' record of who wrote which field, which is larger than the rest of an object. */
	bookkeeping: 'managedFields',
	/** The two members of an element such as `{"Key": "Name", "Value": "web"}`. */
	pairKey: ['type', 'Type', 'key', 'Key', 'name', 'Name'],
	pairValue: ['value', 'Value', 'status', 'Status'],
};

/** The values of fields. */
export const valueWords = {
	state: only(
		`loaded|waiting|exited|dead|mounted|listening|starting|stopping|terminated|suspended|paused|ready|available
		enabled|disabled|passing|passed|failure|cancell?ed|skipped|unknown|degraded|operational|firing|resolved|deployed
		green|yellow|red|draining|finished|created|deleting|deleted`,
		'i',
	),
	/** What a table prints where it has no value. */
	placeholder: only('<none>|<unknown>|-+|n/a', 'i'),
	noise:
		/^(https?:\/\/|data:|<[a-z!/]|#[\da-f]{6}$)|\.(png|svg|gif|ico)$|^(sha\d+:)?[\da-f-]{24,}$|^(?=.*\d)[\w+/=]{32,}$/i,
	/** `org.example.jobs.Mailer`, `Jobs::Mailer` or `/var/lib/jobs/7`. */
	classOrPath: /^([a-z_]\w*\.){2,}[A-Z][\w$]+$|^(\w+::)+[A-Z]\w+$|^(\/[^/\s]+){3,}\/?$/,
	time: /^(\d{4}[-/]\d\d[-/]\d\d([T -]\d\d[:-]\d\d|$)|\d\d?:\d\d:\d\d|\d\d?[./]\d\d?[./]\d{4}|20\d\d[01]\d[0-3]\dT?[0-2]\d[0-5]\d([0-5]\d)?Z?$|[A-Z][a-z]{2},? (\d\d? [A-Z][a-z]{2}|[A-Z][a-z]{2} +\d\d?) )/,
	/** Seconds since 1970, from 2001 to 2039, or finer units of the same. */
	epoch: /^(1\d|2[01])\d{8}(\d{3}){0,3}(\.\d+)?$/,
	duration: /^(\d+(\.\d+)?[dhms])+$|\b(second|minute|hour|day|week|month|year)s? ago$/,
};

/** Unless a comment says otherwise, these are tested on the words of a value, as in `crash loop back off`. */
export const troubleWords = {
	/** One of these anywhere in a state is a failure. */
	failure: anyWord('fail|failed|failure|failing|error|errored|err|crash|crashed|fatal|critical|crit|panic|outage'),
	failingState: only(`
		.*back ?off|oom ?killed|out of ?(cpu|memory|disk|pods|space|ephemeral storage)|evicted|not ready|unhealthy|down|offline|red|degraded.*|unreachable|unavailable
		lost|broken|faulted|timed out|timeout|firing|alarm|alerting|.*deadline exceeded|unschedulable|stalled|restarting
		invalid .*|.*cannot run|node affinity|container status unknown|(.* )?rollback complete|out of service`),
	warningState: only(
		'(health )?warn(ing)?|yellow|amber|orange|unknown|unstable|impaired|blocked|(up for )?retry(ing)?|.* aborted|out of sync|triggered|idle in transaction',
	),
	/** Tested on the state as it is spelled. */
	badExit: /^(Exited \(|ExitCode:|Signal:)[1-9]/,
	/** Turns the words above round, as in `no error`. */
	negation: anyWord('no|non|none|without|zero|ok|ignored?|allowed|on'),
	/** Tested on the value of an `error` field as it is spelled. */
	noError: only('no errors?|none|null|nil|ok|success|no|false', 'i'),
	/** The levels of a log line, an event or an alert, as they are spelled. */
	rank: only('warn|warning|err|error|crit|critical|fatal|panic', 'i'),
	lock: only('locks?', 'i'),
	/** A record in one of these states is not expected to be ready, and its severity no longer matters. */
	finished: only(
		'completed?|succeeded|success|done|finished|resolved|closed|inactive|ok|skipped|cancell?ed|terminating',
	),
	/** The types of conditions that should be false, and of those that should be true. */
	badCondition: lastWord('pressure|unavailable|failed|failure|degraded|stalled|error|deadlock'),
	goodCondition: only('ready|available|healthy|synced'),
};

/** The words in a field's name that bear on its unit (units.ts). */
export const unitWords = {
	bytes: anyWord('bytes'),
	percent: anyWord('percent|percentage'),
	seconds: lastWord('(seconds|secs?)( total| sum)?'),
	milliseconds: lastWord('(ms|msecs?|millis|milliseconds|milli seconds)( total| sum)?'),
	microseconds: lastWord('(usecs?|micros|microseconds)( total| sum)?'),
	nanoseconds: lastWord('(ns|nsecs?|nanos|nanoseconds)( total| sum)?'),
	/** Every digit counts. */
	exact: anyWord('offset|position|height|sequence'),
	/** Units that we do not convert, and that a prefix such as `M` would garble. `pct` is often a share from 0 to 1. */
	foreign: anyWord(String.raw`
		[kmgt]i?b|(kilo|mega|giga|tera|kibi|mebi|gibi|[kmgt])( ?bytes?)|rss|vsz|virt|pct|minutes|hours|days|micro|nano|100 ?ns`),
	/** Beside a unit, these make the number a rate, a count or a share of something that has the unit. */
	derived: anyWord(String.raw`
		per|per\w*sec\w*|rate|speed|throughput|bw|bandwidth|throttle|frequency
		g?count|bucket|ratio|fraction|created|id|info|price|amount|cost`),
	/** `rx_sec` is a rate, and `timeout_sec` a length of time. */
	doubtful: anyWord(String.raw`sec|second|per|per\w*sec\w*`),
	duration: anyWord(String.raw`timeout|duration|\w*time|elapsed|interval|age|latency|delay|ttl|period|lag|wait|took`),
	sum: anyWord('total|sum|cpu'),
	time: anyWord(String.raw`\w*time`),
	/** These name a point in time, even beside a unit: `start_time_ms`, `not_after_seconds`. */
	moment: anyWord(String.raw`
		timestamp|ts|dt|date|at|epoch|unix|since|until|after|before|deadline|exp|iat|nbf|expir\w+|creat(ed?|ion)|updated?|modified
		(start|end|finish|stop|boot|launch|submit|submission|completion|event|[mca]) ?time|start|started|finished|seen|heartbeat`),
	neverMoment: anyWord(
		'duration|elapsed|latency|total|sum|count|size|pos|position|seq|sequence|index|offset|value|price',
	),
	/** Most other names that end in `time` may as well be a length of time, as `throttled_time` is. */
	present: only(
		'((current|server|local|system|generated|observation|report|check|log|poll) )?(time|now)|sun(rise|set)|last .*',
	),
	/** Under one of these, `time` is the time that was spent. */
	activity: anyWord('cpu|gc|io|read|write|total|user|system|idle|wait|exec|query|response|stats'),
};

/** The names of metrics. */
export const metricWords = {
	/** The key of a series' labels in the reply to a query. */
	labelsKey: 'metric',
	/** By convention these only go up. `# TYPE` may say otherwise. */
	counter: /_(total|count|sum|bucket)$/,
	/** What an exporter says about itself. */
	internal: /^(go|process|promhttp|python|nodejs)_|_scrape_/,
};

const prefixes = ['k', 'M', 'G', 'T', 'P', 'E'];

/** Units that follow a single number: `128Mi`, `1.5 GB`, `250m`, `45%`. */
export const scaleUnits: Record<string, number> = {
	...{'': 1, '%': 1, B: 1, b: 1, byte: 1, bytes: 1, n: 1e-9, u: 1e-6, m: 1e-3, K: 1e3, KB: 1e3},
	...Object.fromEntries(
		prefixes.flatMap((prefix, index): Array<[string, number]> => [
			[prefix, 1000 ** (index + 1)],
			[`${prefix}B`, 1000 ** (index + 1)],
			// Elasticsearch and Redis write `1.2gb`, and mean powers of 1024.
			[`${prefix.toLowerCase()}b`, 1024 ** (index + 1)],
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
	...spellings(1, 's sec secs second seconds'),
	...spellings(60, 'm min mins minute minutes'),
	...spellings(3600, 'h hour hours'),
	...spellings(86_400, 'd day days'),
	...spellings(7 * 86_400, 'w week weeks'),
	...spellings(30 * 86_400, 'month months'),
	...spellings(365 * 86_400, 'y year years'),
]);

/**
 * Other ways to write a quantity, each as a pattern and its replacement in the usual way. They are applied in order,
 * here and in jq, so they keep to the syntax that both share.
 */
export const quantitySpellings: Array<[pattern: string, replacement: string]> = [
	// `3 (8s ago)`, `5 minutes ago`, and `12.5MiB / 7.6GiB`, which is what is used of a limit.
	[String.raw`( ago| \(.* ago\)| / \d.*)$`, ''],
	['^([Aa]bout |[Ll]ess than )?[Aa]n? ', '1 '],
	// `00:00:13.33`, and `1-02:03:04` or `1 day 02:03:04` with days.
	[String.raw`^(?<d>\d+)(-| days?,? )(?=\d\d:\d\d:\d\d)`, '$<d>d'],
	[String.raw`(?<h>\d+):(?<m>[0-5]\d):(?<s>[0-5]\d(\.\d+)?)$`, '$<h>h$<m>m$<s>s'],
	// ISO 8601, as in `P1DT2H30M`. Its months are left out, since they have no one length.
	[String.raw`^P(?<d>\d+)D(?=T|$)`, 'P$<d>d'],
	[String.raw`^(?<lead>P.*T)(?<h>[\d.]+)H`, '$<lead>$<h>h'],
	[String.raw`^(?<lead>P.*T.*\d)M`, '$<lead>min'],
	[String.raw`^(?<lead>P.*T.*\d)S$`, '$<lead>s'],
	[String.raw`^P(?<d>\d+d)(T|$)|^PT`, '$<d>'],
];

/** What `lsblk` and `findmnt` draw before a name. */
export const treeBranch = /^[ │|]*(?:[├└]─|[|`]-(?=[\w/]))/;
