// `npm run media`: runs the real dashboard on the rollout of rollout.js, and saves what it showed as an animation.
import {mkdtempSync, rmSync, writeFileSync} from 'node:fs';
import {tmpdir} from 'node:os';
import {join, resolve} from 'node:path';
import {setTimeout as sleep} from 'node:timers/promises';
import {snapshot, toSvg} from './screen-svg.js';

await import('./prepare.js');
const {emulate} = await import('../test/helpers/emulator.js');

/** The text on the screen once the last old pod has gone. */
const lastLogLine = '- web-697d45c475-xpztw';
const lastFrameSeconds = 3;

const folder = mkdtempSync(join(tmpdir(), 'jsonwatch-media-'));
const kubectl = `#!/bin/sh\nexec '${process.execPath}' '${resolve('scripts/rollout.js')}' '${folder}/step'\n`;
writeFileSync(join(folder, 'kubectl'), kubectl, {mode: 0o700});

const args = ['dist/cli.js', '--precise', '-n', '1', 'kubectl', 'get', 'pods', '-o', 'json'];
const env = {TERM: 'xterm-256color', PATH: folder};
const terminal = emulate(process.execPath, args, {columns: 100, rows: 26, env});

async function shows(text) {
	for (const giveUp = Date.now() + 30_000; !terminal.text().includes(text); await sleep(10)) {
		if (Date.now() > giveUp) throw new Error(`The screen never showed "${text}":\n${terminal.text()}`);
	}
}

/** One frame for each version, which lasts as long as it did on the screen. */
async function film() {
	const shots = [];
	while (!shots.at(-1)?.text.includes(lastLogLine)) {
		await shows(`version ${shots.length + 1}/${shots.length + 1} `);
		const time = Date.now();
		// The header is drawn again when the poll has ended.
		await sleep(200);
		shots.push({time, text: terminal.text(), rows: snapshot(terminal.xterm)});
	}

	return shots.map(({time, ...shot}, index) => ({
		...shot,
		seconds: index + 1 < shots.length ? (shots[index + 1].time - time) / 1000 : lastFrameSeconds,
	}));
}

try {
	const frames = await film();
	const still = frames.findIndex(({text}) => /! .*CrashLoopBackOff/.test(text));
	if (still === -1) throw new Error('No frame shows the failing pod.');
	writeFileSync('media/rollout.svg', toSvg(frames, still));
} finally {
	terminal.type('q');
	await terminal.exited;
	rmSync(folder, {recursive: true});
}
