import {fileURLToPath} from 'node:url';
import {defineConfig} from 'vitest/config';
import {BaseSequencer} from 'vitest/node';

/** The tests that need the built program, a terminal or a browser. All others are unit tests. */
const endToEnd = [
	'test/e2e/**/*.test.ts',
	'test/releases/*.test.ts',
	'test/docs-examples.test.ts',
	'test/network-guard.test.ts',
];

const slowFiles = /\/(browser|notify-refusals|releases)\.test\.ts$/;

/** Starts the slowest files first, so that none runs alone at the end. In a fresh clone, vitest goes by file size. */
class SlowFirst extends BaseSequencer {
	async sort(files) {
		const isSlow = ({moduleId}) => Number(slowFiles.test(moduleId));
		return (await super.sort(files)).sort((a, b) => isSlow(b) - isSlow(a));
	}
}

export default defineConfig({
	root: fileURLToPath(new URL('..', import.meta.url)),
	oxc: {jsx: {runtime: 'automatic'}},
	test: {
		projects: [
			{extends: true, test: {name: 'e2e', include: endToEnd}},
			{extends: true, test: {name: 'unit', include: ['test/**/*.test.{ts,tsx}'], exclude: endToEnd}},
		],
		execArgv: ['--require', fileURLToPath(new URL('helpers/network-guard.cjs', import.meta.url))],
		env: {JSONWATCH_CHECK_MEMORY: '1'},
		setupFiles: ['test/helpers/setup.ts'],
		// A worker runs many files, and loads each library once. helpers/setup.ts gives each file a fresh copy of the source.
		isolate: false,
		sequence: {sequencer: SlowFirst},
		// Generous, since no test measures speed and a busy machine must not fail one.
		testTimeout: 120_000,
		hookTimeout: 60_000,
		maxWorkers: 4,
	},
});
