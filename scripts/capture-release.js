// `node scripts/capture-release.js 1.1 PATH/dist/cli.js`: runs the cases of test/releases on a release's own build, and
// saves what it printed, returned and stored. A case that is captured already is left alone, unless its commands changed.
import {existsSync, rmSync, writeFileSync} from 'node:fs';
import {resolve} from 'node:path';
import pLimit from 'p-limit';
import {stringify} from 'yaml';
import {appliesTo, cases, results, resultsPath, storedPath} from '../test/releases/cases.js';
import {runCase} from '../test/releases/run-case.js';

const [release, path] = process.argv.slice(2);
if (!/^\d+\.\d+$/.test(release) || !path || !existsSync(path)) {
	console.error('Usage: node scripts/capture-release.js <release, such as 1.1> <the dist/cli.js of that release>');
	process.exit(2);
}

// The same environment as `cleanEnv` in the tests.
const env = {PATH: process.env.PATH, LANG: 'C.UTF-8', TZ: 'UTC', TERM: 'xterm-256color'};
const build = {executable: resolve(path), env};

async function capture(testCase) {
	const earlier = results[release]?.[testCase.name];
	const commands = [testCase.run].flat().map(line => `$ ${line}`);
	if (earlier?.match(/^\$ .*/gm).join('\n') === commands.join('\n')) return earlier;

	const data = testCase.store && storedPath(release, testCase);
	if (data) {
		rmSync(data, {recursive: true, force: true});
		await runCase({...testCase, run: testCase.store}, {...build, dataTo: data});
	}

	const {transcript} = await runCase(testCase, {...build, dataFrom: data});
	console.log(`Captured: ${testCase.name}`);
	return transcript;
}

const entries = await pLimit(4).map(
	cases.filter(testCase => appliesTo(release, testCase)),
	async testCase => [testCase.name, await capture(testCase)],
);
const heading = `# What release ${release} printed and returned. Written by scripts/capture-release.js.\n`;
writeFileSync(resultsPath(release), heading + stringify(Object.fromEntries(entries), {lineWidth: 0}));
