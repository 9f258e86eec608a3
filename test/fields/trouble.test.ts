import {expect, test} from 'vitest';
import {findingAt, timeToChange} from '../../source/fields/finding.js';
import {levelOfState} from '../../source/fields/states.js';
import {countFinding, noTrouble, sayCounts, subjectsOf} from '../../source/fields/subjects.js';
import {mayTellTrouble, troubleAt, troubleIn} from '../../source/fields/trouble.js';
import {documentFor, make} from '../helpers/fields.js';
import {ago, condition, container, deployment, event, now, pod} from '../helpers/kubernetes.js';

const wordsIn = text => text.trim().split(/\s*[|\n]\s*/);

test.each([
	[
		'failing',
		`Failed | CREATE_FAILED | CrashLoopBackOff | Init:Error | OOMKilled | OutOfcpu | OUT_OF_MEMORY | NodeAffinity | DOWN | red
		InvalidImageName | Unschedulable | NotReady,SchedulingDisabled | Exited (137) 2 days ago | Up 5 minutes (unhealthy)
		Restarting (1) 5 seconds ago | Init:ExitCode:2 | Signal:9 | firing | critical | failed: no route | Ready (Degraded)`,
	],
	['warning', 'yellow | Warning | HEALTH_WARN | Unknown | OutOfSync | idle in transaction | up_for_retry'],
	[
		undefined,
		`Running | Completed | Exited (0) 2 days ago | no error | continue on error | Pending | green | out of stock | ok: no failure | ${'x'.repeat(200)} failed`,
	],
])('the level of these states is %s', (level, states) => {
	expect(wordsIn(states).filter(state => levelOfState(state) !== level)).toEqual([]);
});

function troubleOf(record, time = now) {
	const finding = findingAt(troubleIn(documentFor(record), 0), time);
	return finding
		? [finding.level === 'failing' ? '!' : '?', finding.state, finding.reason && `(${finding.reason})`]
				.filter(Boolean)
				.join(' ')
		: '';
}

// prettier-ignore
test.each([
	[{status: 'ok', note: 'failed'}, ''],
	[{status: 'failed'}, '! failed'],
	[{active: 'failed'}, '! failed'],
	[{running: 'lost'}, '! lost'],
	[{State: {Name: 'error'}}, '! error'],
	[{Status: {Code: 'DOWN'}}, '! DOWN'],
	[{state: ['idle', 'DOWN']}, '! DOWN'],
	[{serverStatus: {'http://10.0.0.1': 'DOWN'}}, '! DOWN'],
	[{desiredStatus: 'failed'}, ''],
	[{provisioningState: 'Failed'}, '! Failed'],
	[{history: [{status: 'failed'}]}, ''],
	[{health: 'yellow'}, '? yellow'],
	[{health: 'yellow', status: 'failed'}, '! failed'],
	[{healthy: false}, '! not healthy'],
	[{healthy: true, offline: false, enabled: false}, ''],
	[{offline: true}, '! offline'],
	[{READY: 'False'}, '? not ready'],
	[{READY: '1/2'}, '? not ready'],
	[{READY: '2/2', COMPLETIONS: '0/1'}, ''],
	[{READY: '0/1', STATUS: 'Completed'}, ''],
	[{READY: '0/1', AGE: '29s'}, ''],
	[{READY: '0/1', AGE: '30s'}, '? not ready'],
	[{ready: false, created_at: ago(29)}, ''],
	[{ready: false, created_at: ago(30)}, '? not ready'],
	[{ready: false, created_at: '2031-04-05 12:00:00'}, '? not ready'],
	[{health: 'yellow', ready: false, created_at: ago(1)}, '? yellow'],
	[{STATUS: 'Pending', AGE: '5m'}, '? not ready'],
	[{STATUS: 'Pending'}, ''],
	[{'EXTERNAL-IP': '<pending>'}, '? not ready'],
	[{DESIRED: '3', READY: '0'}, '? not ready (0 of 3 ready)'],
	[{desiredCount: 2, runningCount: 1}, '? not ready (1 of 2 ready)'],
	[{desiredCount: 2, runningCount: 2}, ''],
	[{desiredCount: 2}, ''],
	[{READY: '1/1', RESTARTS: '2 (59s ago)'}, '! restarting (restarted 59s ago)'],
	[{READY: '1/1', RESTARTS: '2 (60s ago)'}, ''],
	[{READY: '1/1', RESTARTS: '1 (5s ago)'}, ''],
	[{READY: '0/1', RESTARTS: '1 (79s ago)'}, '! restarting (restarted 79s ago)'],
	[{READY: '0/1', RESTARTS: '1 (80s ago)'}, '? not ready'],
	[{READY: '0/1', RESTARTS: '40 (6m ago)'}, '? not ready'],
	[{RESTARTS: '40'}, ''],
	[{status: 503}, '! 503'],
	[{status: 404, count: 503, ready: 503}, ''],
	[{wait_event_type: 'Lock'}, '? blocked (waiting for a lock)'],
	[{wait_event_type: 'LWLock'}, ''],
	[{error: 'dial tcp 10.0.0.1:80: the connection was refused by the peer'}, '! error (dial tcp 10.0.0.1:80: the connection was refused by the peer)'],
	[{error: 'none'}, ''],
	[{error: 'n/a'}, ''],
	[{error: '0'}, ''],
	[{error: 'timeout', state: 'lost'}, '! lost (timeout)'],
	[{level: 'error', msg: 'payment failed'}, '! error (payment failed)'],
	[{TYPE: 'Warning'}, '? Warning'],
	[{type: 'timeout'}, ''],
	[{labels: {severity: 'critical'}, annotations: {summary: 'Disk is full'}, state: 'firing'}, '! firing (Disk is full)'],
	[{labels: {severity: 'critical'}, state: 'pending'}, '? critical'],
	[{labels: {severity: 'critical'}, state: 'resolved'}, ''],
	[{status: 'completed', conclusion: 'failure'}, '! failure'],
	[{status: 'down', reason: 'Probe', message: 'It is down', lastError: 'refused'}, '! down (refused)'],
	[{status: 'down', reason: 'Probe', message: 'It is\n  down'}, '! down (It is down)'],
	[{status: 'down', message: 'down', error: '-', reason: 'Probe'}, '! down (Probe)'],
	[{status: 'down', description: 'The web server', commit: {message: 'Fix it'}}, '! down'],
	[{status: 'down', message: 'bell \u0007'}, '! down (bell \\u{7})'],
	[{status: 'DOWN', components: {disk: {status: 'UP', message: 'fine'}, db: {status: 'DOWN', details: {error: 'refused'}}}}, '! DOWN (db: refused)'],
	[{status: 'DOWN', db: {status: 'DOWN', main: {status: 'UP'}, copy: {status: 'DOWN', details: {error: 'refused'}}}}, '! DOWN (copy: refused)'],
	[{db: {status: 'DOWN', message: 'no quorum', copy: {status: 'DOWN'}}}, '! DOWN (db: no quorum)'],
	[{db: {status: 'DOWN'}, cache: {status: 'DOWN', message: 'no db'}}, '! DOWN (db: DOWN)'],
	[{message: 'Out of disk', status: {phase: 'Failed', disk: {state: 'lost'}}}, '! Failed (Out of disk)'],
	[{checks: {'db:responseTime': [{status: 'fail', output: 'timed out'}]}}, '! fail (db:responseTime: timed out)'],
	[{metadata: {owner: 'ann'}, db: {status: 'down'}}, '! down (db: down)'],
	[{status: {last: 'failed'}}, ''],
	[{status: 'error 5'}, '! error 5'],
	[{STATUS: 'Running', AGE: '5m'}, ''],
	[['status', 'failed'], ''],
	['failed', ''],
	[{steps: [{name: 'lint', result: 'ok'}, {name: 'build', result: 'failed'}]}, '! failed (build: failed)'],
	[{message: 'Out of disk', status: {phase: 'Failed'}}, '! Failed (Out of disk)'],
	[{conditions: [condition('Ready', 'False', {message: 'no key'})]}, '? not ready (no key)'],
	[{conditions: [condition('Ready', 'True'), condition('Paused', 'False'), condition('Degraded', 'False')]}, ''],
	[condition('MemoryPressure', 'True'), '! MemoryPressure'],
])('%j: %s', (record, trouble) => {
	expect(troubleOf(record)).toBe(trouble);
});

test('only what could be a state is looked at', () => {
	const record = {
		a: 'Failed',
		b: 'Init:ExitCode:1',
		c: 'web-7f9d8b6c54',
		d: '2031-04-05T12:00',
		e: 'x'.repeat(60),
		lastError: 'x'.repeat(60),
		f: 503,
		status: 503,
		code: 1234567,
		g: true,
	};
	const document = documentFor(record);
	const keys = document.children(0).flatMap(node => (mayTellTrouble(document, node) ? document.key(node) : []));
	expect([keys, mayTellTrouble(document, -1)]).toEqual([['a', 'b', 'lastError', 'status', 'g'], false]);
});

test('only the start of a very large record is searched', () => {
	expect([10, 2000].map(length => troubleOf({sizes: make(length, n => n), status: 'failed'}))).toEqual([
		'! failed',
		'',
	]);
});

test('a container is no signal, even under the key of an error', () => {
	expect(troubleAt(documentFor({error: {code: 'none'}}), 1, 0)).toBeUndefined();
});

test('a finding says when it will next change', () => {
	const finding = {level: 'failing', until: 100, otherwise: {level: 'warning', from: 300}};
	expect([0, 100, 300].map(time => [findingAt(finding, time)?.level, timeToChange(finding, time)])).toEqual([
		['failing', 100],
		[undefined, 200],
		['warning', Infinity],
	]);
});

const checks = state => make(2, n => ({name: `c${n}`, status: n ? state : 'UP'}));

// prettier-ignore
test.each([
	['a list', checks('DOWN'), 1, undefined, undefined],
	['a reply with two lists', {a: checks('DOWN'), b: {c: checks('UP')}}, 2, undefined, undefined],
	['a health check', {name: 'shop', status: 'DOWN', checks: checks('DOWN')}, 1, 'c1: DOWN', 'shop'],
	['an order with a past', {id: 'o-1', status: 'failed', message: 'declined', events: checks('DOWN'), a: make(9, n => n)}, 0, 'declined', 'o-1'],
	['a reply of events', {events: checks('DOWN')}, 1, undefined, undefined],
	['an object with conditions', {note: 'x', conditions: [condition('Ready', 'False', {message: 'no key'}), condition('Synced', 'True')]}, 0, 'no key', undefined],
	["an object with another's name", {status: 'failed', project: {name: 'shop'}}, 0, undefined, undefined],
	['an object with only some text', {status: 'failed', path: '/a'}, 0, undefined, undefined],
	['an object of some kind', {kind: 'backup', name: 'nightly', status: 'failed'}, 0, undefined, 'nightly'],
	['one event', event('web', 'Warning', 'BackOff', 'Again'), 0, 'Again', 'pod/web (BackOff)'],
	['one pod, whose containers are no list', pod({others: {b: container.ready()}}), 0, undefined, 'Pod web'],
	['one Deployment', deployment(), 0, undefined, 'Deployment web'],
	['a scalar', 'failed', 0, undefined, undefined],
])('the subjects of %s', (_, value, lists, reason, name) => {
	const subjects = subjectsOf(documentFor(value));
	expect([subjects.lists.length, subjects.own?.reason, subjects.name]).toEqual([lists, reason, name]);
});

test.each([
	[[], ['', '']],
	[
		['failing', 'not ready', 'not ready'],
		['1 failing', '2 not ready'],
	],
	[['yellow'], ['', '1 warning']],
	[
		['yellow', 'not ready'],
		['', '2 warnings'],
	],
])('%j is counted as %j', (states, said) => {
	const counts = noTrouble();
	countFinding(counts, undefined);
	for (const state of states) countFinding(counts, {level: state === 'failing' ? state : 'warning', state});
	expect(sayCounts(counts)).toEqual(said);
});
