import {spawn} from 'node:child_process';
import {once} from 'node:events';
import {writeFileSync} from 'node:fs';
import {createServer} from 'node:http';
import {join} from 'node:path';
import {text} from 'node:stream/consumers';
import {bytesOf, env, executable, folder, recordOf, recordsOf, report} from './measure.js';

let round = 0;
const records = recordsOf(0.005);
const server = createServer((_, response) => response.end(bytesOf(records.with(0, recordOf(1, round)))));
await once(server.listen(0, '127.0.0.1'), 'listening');
const tellPeak = 'data:text/javascript,process.on("exit",()=>console.error(process.resourceUsage().maxRSS))';

async function runOnce(count) {
	round++;
	const start = performance.now();
	const args = ['--import', tellPeak, executable, 'run', `${count}.yaml`, '--once', '--state-dir', `${count}`];
	const child = spawn(process.execPath, args, {cwd: folder, env});
	const [stdout, stderr] = await Promise.all([text(child.stdout), text(child.stderr)]);
	if (stdout.match(/^(NEW|CHANGED)/gm)?.length !== count) throw new Error(stderr);
	return [performance.now() - start, Number(stderr) * 1.024e-3];
}

const rows = [];
for (const count of [100, 1000]) {
	const jobs = Array.from({length: count}, (_, index) => `url: http://127.0.0.1:${server.address().port}/${index}\n`);
	writeFileSync(join(folder, `${count}.yaml`), jobs.join('---\n'), {mode: 0o600});
	const [[fresh, firstPeak], [changed, peak]] = [await runOnce(count), await runOnce(count)];
	rows.push([count, fresh, changed, changed / (rows[0]?.[2] ?? changed), Math.max(firstPeak, peak)]);
}

server.close();
report(
	'run --once on loopback URL jobs of 5 kB',
	['Jobs', 'All new (ms)', 'All changed (ms)', 'Ratio', 'Peak memory (MB)'],
	rows,
);

await import('./urlwatch.js');
