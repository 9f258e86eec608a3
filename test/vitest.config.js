import {fileURLToPath} from 'node:url';
import {defineConfig} from 'vitest/config';

export default defineConfig({
	oxc: {jsx: {runtime: 'automatic'}},
	test: {
		root: fileURLToPath(new URL('..', import.meta.url)),
		include: ['test/**/*.test.{ts,tsx}'],
		execArgv: ['--require', fileURLToPath(new URL('helpers/network-guard.cjs', import.meta.url))],
		env: {JSONWATCH_CHECK_MEMORY: '1'},
		setupFiles: ['test/helpers/setup.ts'],
		// Generous, since no test measures speed and a busy machine must not fail one.
		testTimeout: 120_000,
		maxWorkers: 3,
	},
});
