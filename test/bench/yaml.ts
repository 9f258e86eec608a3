// YAML as kubectl prints it against the same data as JSON, in CPU time of the built program with its worker thread.
import {spawn} from 'node:child_process';
import {once} from 'node:events';
import {writeFileSync} from 'node:fs';
import {createServer} from 'node:http';
import {join} from 'node:path';
import {asKubectlYaml, podListOf, podOf} from '../helpers/kubernetes-yaml.js';
import {cpuTimeOfRun, cpuOf, env, executable, folder, median, memoryOf, report} from './measure.js';

const count = Math.ceil(5e6 / asKubectlYaml([podOf(1000)]).length);
const marker = 987_654_321;
const pods = Array.from({length: count}, (_, id) => podOf(id, marker));
// Writing YAML is slow, so each version is made from one text with markers in it.
const templates = {yaml: asKubectlYaml(podListOf(pods)), json: JSON.stringify(podListOf(pods))};
function versionOf(format, restartsOf) {
	let index = 0;
	return Buffer.from(templates[format].replaceAll(String(marker), () => restartsOf(index++)));
}

function oneRun(format) {
	const file = join(folder, `pods.${format}`);
	writeFileSync(file, templates[format]);
	return cpuTimeOfRun(['--once', '-I', 'file', file]);
}

/** The CPU time between requests is that of whole polls. */
async function perPoll(format, restartsAt) {
	const [warmUp, polls] = [2, 8];
	const times = [];
	const server = createServer((_, response) => {
		const poll = times.push(cpuOf(child.pid)) - 1;
		if (poll === warmUp + polls) server.emit('measured');
		else response.end(versionOf(format, index => restartsAt(poll, index)));
	});
	await once(server.listen(0, '127.0.0.1'), 'listening');
	const args = ['--plain', '-I', '-n', '0.1', '--input', format, 'url', `http://127.0.0.1:${server.address().port}/`];
	const child = spawn(process.execPath, [executable, ...args], {env, stdio: ['ignore', 'ignore', 'inherit']});
	child.on('exit', code => child.killed || server.emit('error', new Error(`The program ended with ${code}`)));
	await once(server, 'measured');
	const memory = memoryOf(child.pid);
	child.kill();
	await once(child, 'exit');
	server.close();
	return {time: ((times.at(-1) - times[warmUp]) * 1000) / polls, memory};
}

const runs = Array.from({length: 5}, () => [oneRun('yaml'), oneRun('json')]);
const [yamlRun, jsonRun] = [0, 1].map(side => median(runs.map(run => run[side])));
const rows = [['One run', yamlRun, jsonRun, yamlRun / jsonRun, 'at most 8', '']];
for (const [name, restartsAt] of Object.entries({
	'Unchanged poll': () => 0,
	'Poll with 10 edits': (poll, index) => (index % Math.ceil(count / 10) === 7 ? poll : 0),
	'Poll with every pod edited': poll => poll,
})) {
	const [yaml, json] = [await perPoll('yaml', restartsAt), await perPoll('json', restartsAt)];
	rows.push([name, yaml.time, json.time, yaml.time / json.time, 'at most 8', yaml.memory]);
}

report(
	`${(templates.yaml.length / 1e6).toFixed(1)} MB of YAML, in milliseconds of CPU`,
	['', 'YAML', 'JSON', '÷ JSON', 'Target', 'Peak MB'],
	rows,
);
