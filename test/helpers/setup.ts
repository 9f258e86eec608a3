import fc from 'fast-check';
import {afterAll, beforeEach, vi} from 'vitest';
import {guarded, takeRefusals} from './network.js';

// `npm run fuzz` sets both, to go on long after the short, seeded run that the tests make. `npm run test:unit` makes
// fewer runs.
fc.configureGlobal({seed: Number(process.env.FUZZ_SEED ?? 1), numRuns: Number(process.env.FUZZ_RUNS ?? 300)});

// For this process, which vitest.config.js starts with the guard, and for those that inherit its environment.
Object.assign(process.env, guarded(process.env));

function failOnRefusals() {
	const refusals = takeRefusals();
	if (refusals.length > 0) throw new Error(`Tests may reach only loopback. Refused: ${refusals.join('; ')}`);
}

// Registered first, so it runs last: after the test's processes have been stopped.
beforeEach(({onTestFinished}) => onTestFinished(failOnRefusals));
afterAll(failOnRefusals);

// The worker goes on to another file, which must not find what this one left, such as the secrets that it has masked.
afterAll(() => {
	vi.useRealTimers();
	vi.unstubAllEnvs();
	vi.resetModules();
});
