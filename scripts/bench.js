// `npm run bench [section]...`: builds the benchmark as the program is built, and runs each section in a process of its own.
import {spawnSync} from 'node:child_process';
import {cpus, totalmem} from 'node:os';

await import('./prepare.js');
const {build} = await import('esbuild');

const sections = [
	'screen',
	'whole-poll',
	'diff',
	'lists',
	'accuracy',
	'summary',
	'formats',
	'collect',
	'yaml',
	'jq',
	'files',
	'memory',
	'start',
	'dashboard',
	'history',
	'time',
	'log',
	'jobs',
	'soak',
];
const chosen = process.argv.length > 2 ? process.argv.slice(2) : sections;
if (!chosen.every(section => sections.includes(section))) {
	console.error(`The sections are: ${sections.join(', ')}`);
	process.exit(2);
}

const outdir = 'node_modules/.cache/bench';
const entryPoints = chosen.map(section => `test/bench/${section}.ts`);
await build({
	entryPoints,
	outdir,
	bundle: true,
	packages: 'external',
	format: 'esm',
	platform: 'node',
	outExtension: {'.js': '.mjs'},
});

console.log(`Node ${process.version}, ${cpus().length} × ${cpus()[0].model}, ${Math.round(totalmem() / 2 ** 30)} GiB`);
for (const section of chosen) {
	const flags = ['--expose-gc', '--max-old-space-size=8192'];
	process.exitCode ||=
		spawnSync(process.execPath, [...flags, `${outdir}/${section}.mjs`], {stdio: 'inherit'}).status ?? 1;
}
