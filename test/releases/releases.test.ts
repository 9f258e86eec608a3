// Holds the current build to what each release printed, returned and stored. See readme.md in this folder.
import {describe, expect, test} from 'vitest';
import {cleanEnv, executable} from '../helpers/program.js';
import {appliesTo, cases, releases, results, storedPath} from './cases.js';
import {findOtherUrls, runCase} from './run-case.js';

const releasesOf = testCase => releases.filter(release => appliesTo(release, testCase));
const transcriptsOf = testCase => releasesOf(testCase).map(release => results[release][testCase.name]);
const commandCases = cases.filter(({store}) => !store);
const storedCases = cases.filter(({store}) => store);

describe.concurrent('programs keep working', () => {
	for (const testCase of commandCases) {
		const {name, holds = releasesOf(testCase)[0], corrected} = testCase;
		test(name, async ({expect}) => {
			const {transcript, stderr} = await runCase(testCase, {executable, env: cleanEnv});
			expect(transcript, stderr).toBe(results[holds]?.[name] ?? corrected);
		});
	}
});

describe.concurrent('stored data keeps opening', () => {
	for (const testCase of storedCases) {
		for (const release of releasesOf(testCase)) {
			test(`${testCase.name}, from ${release}`, async ({expect}) => {
				const dataFrom = storedPath(release, testCase);
				const {transcript, stderr} = await runCase(testCase, {executable, env: cleanEnv, dataFrom});
				expect(transcript, stderr).toBe(results[release][testCase.name]);
			});
		}
	}
});

test('every case is captured from every release that it applies to', () => {
	for (const release of releases) {
		const names = cases.filter(testCase => appliesTo(release, testCase)).map(({name}) => name);
		expect(Object.keys(results[release]), release).toEqual(names);
	}
});

test('where results differ, the case says which holds and why', () => {
	const differing = commandCases.filter(testCase => testCase.corrected || new Set(transcriptsOf(testCase)).size > 1);
	expect(cases.filter(({holds}) => holds).map(({name}) => name)).toEqual(differing.map(({name}) => name));

	expect(differing.filter(({why}) => !why).map(({name}) => name)).toEqual([]);
});

test('a case can reach only its own server', () => {
	const allowed = ['http://localhost:8080/a', 'slack://A/B/C?endpoint=http://localhost:8080'];
	const refused = ['slack://A/B/C', 'http://localhost:80800', 'http://localhost:8080@other.invalid/', 'ntfy://topic'];
	expect(findOtherUrls({run: [...allowed, ...refused]})).toEqual(refused);
});
