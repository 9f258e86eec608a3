// `npm run media`: runs the real dashboard on a made-up rollout, and saves what it showed as a moving picture.
import {once} from 'node:events';
import {writeFileSync} from 'node:fs';
import {createServer} from 'node:http';
import {setTimeout as sleep} from 'node:timers/promises';
import {snapshot, toSvg} from './screen-svg.js';

await import('./prepare.js');
const {emulate} = await import('../test/helpers/emulator.js');

const pod = (name, number, image = 'shop:1.4', phase = 'Running') => ({
	metadata: {name},
	spec: {image, node: `worker${1 + (number % 3)}`},
	status: {phase, ready: phase === 'Running', restarts: 0, requests: phase === 'Running' ? 9000 + number * 3571 : 0},
});
const items = [
	pod('cache-7hq2d', 0, 'cache:7.2'),
	pod('db-0', 1, 'db:16'),
	pod('queue-m5wz8', 2, 'queue:3.1'),
	pod('web-4g25v', 3),
	pod('web-b4bxc', 4),
	pod('web-fhzh5', 5),
];
const indexOf = name => items.findIndex(({metadata}) => metadata.name === name);
const set = (name, phase, restarts = 0) =>
	Object.assign(items[indexOf(name)].status, {phase, ready: phase === 'Running', restarts});

let polls = 0;
const server = createServer((_, response) => {
	polls++;
	for (const [index, {status}] of items.entries()) {
		if (status.ready) status.requests += 40 + index * 55 + ((polls * (index + 5) * 17) % 60);
	}

	response.end(JSON.stringify({kind: 'PodList', items}));
});
await once(server.listen(0, '127.0.0.1'), 'listening');

const args = ['dist/cli.js', '-n', '2', 'url', `http://127.0.0.1:${server.address().port}/pods`];
const terminal = emulate(process.execPath, args, {columns: 100, rows: 24, env: {TERM: 'xterm-256color'}});

async function shows(text) {
	for (const giveUp = Date.now() + 30_000; !terminal.text().includes(text); await sleep(10)) {
		if (Date.now() > giveUp) throw new Error(`The screen never showed "${text}":\n${terminal.text()}`);
	}
}

// Each step, and what the screen shows once it has taken effect. It takes a few polls to know a counter.
const steps = [
	[() => {}, 'version 6/6'],
	[() => items.push(pod('web-k7x2n', 6, 'shop:1.5', 'Pending')), 'version 7/7'],
	[() => set('web-k7x2n', 'Running') && set('web-4g25v', 'Terminating'), 'version 8/8'],
	[
		() => {
			items.splice(indexOf('web-4g25v'), 1);
			items.push(pod('web-t9r6c', 7, 'shop:1.5', 'Pending'));
			set('queue-m5wz8', 'Failed', 1);
		},
		'version 9/9',
	],
	[() => set('web-t9r6c', 'Running') && set('queue-m5wz8', 'Running', 1), 'version 10/10'],
	[() => set('web-b4bxc', 'Terminating'), 'version 11/11'],
	[() => items.splice(indexOf('web-b4bxc'), 1), 'version 12/12'],
];

const frames = [];
for (const [act, shown] of steps) {
	act();
	await shows(shown);
	await sleep(400);
	frames.push(snapshot(terminal.xterm));
}

terminal.type('q');
await terminal.exited;
server.close();
writeFileSync('media/dashboard.svg', toSvg(frames, {still: 3, theme: process.argv[2] ?? 'dark'}));
