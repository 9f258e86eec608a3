// `npm run fuzz [minutes]`: runs the property tests and the fault run with ever new seeds, until the time is up or one fails.
import {spawnSync} from 'node:child_process';

await import('./prepare.js');

const files = [
	'test/document',
	'test/diff',
	'test/jobs',
	'test/history',
	'test/cli',
	'test/base/text',
	'test/base/render-text',
	'view.test',
	'recording.test',
	'faults.test',
	'control-characters',
];
const end = Date.now() + Number(process.argv[2] ?? 10) * 60_000;
do {
	const env = {FUZZ_RUNS: '3000', FUZZ_SEED: String(Math.floor(Math.random() * 2 ** 31)), ...process.env};
	console.log(`FUZZ_SEED=${env.FUZZ_SEED} FUZZ_RUNS=${env.FUZZ_RUNS}`);
	const vitest = [
		'node_modules/vitest/vitest.mjs',
		'run',
		'--config',
		'test/vitest.config.js',
		'--reporter=dot',
		'--testTimeout=0',
	];
	process.exitCode = spawnSync(process.execPath, [...vitest, ...files], {stdio: 'inherit', env}).status ?? 1;
} while (process.exitCode === 0 && Date.now() < end);
