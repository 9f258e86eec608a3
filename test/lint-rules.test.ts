import {join} from 'node:path';
import {fileURLToPath} from 'node:url';
import {ESLint} from 'eslint';
import {expect, test} from 'vitest';

const root = fileURLToPath(new URL('..', import.meta.url));

// The project's own configuration, without the slow rules that need types.
const eslint = new ESLint({
	cwd: root,
	rulePaths: [join(root, 'scripts/eslint-rules')],
	overrideConfig: {extends: ['plugin:@typescript-eslint/disable-type-checked'], rules: {'no-import-cycle': 'error'}},
});

/** The messages that the file in source/ would get if it had this text. */
async function messagesFor(file, text) {
	const [{messages}] = await eslint.lintText(text, {filePath: join(root, 'source', file)});
	return messages.map(({message}) => message).join('\n');
}

test.each([
	['watch/new.ts', "import '../jobs/job.js';", 'down the layers'],
	['input/jq/new.ts', "import '../../rerun/triggers.js';", 'down the layers'],
	['dashboard/new.ts', "export type {Job} from '../jobs/job.js';", 'down the layers'],
	['print/new.ts', "export * from '../history/history.js';", 'down the layers'],
	['watch/new.ts', "await import('../jobs/job.js');", 'down the layers'],
	['watch/new.ts', "export type Job = import('../jobs/job.js').Job;", 'down the layers'],
	['print/new.ts', "import 'ink';", 'Only the dashboard draws'],
	['diff/new.ts', "import 'node:fs';", 'does no I/O'],
	['base/timers.ts', "import './wake.js';", 'Import cycle: timers.ts → wake.ts → timers.ts'],
	['base/timers.ts', "import type {Wake} from './wake.js';", 'Import cycle'],
	['base/timers.ts', "export type {Wake} from './wake.js';", 'Import cycle'],
	['base/timers.ts', "await import('./wake.js');", 'Import cycle'],
	['jobs/filters/filter.ts', "import './apply.js';", 'Import cycle'],
])('%s may not have %s', async (file, text, message) => {
	expect(await messagesFor(file, text)).toContain(message);
});

test.each([
	['jobs/new.ts', "import '../watch/watcher.js';"],
	['cli/new.ts', "await import('../jobs/job.js');"],
	['base/wake.ts', "import './timers.js';"],
	['base/timers.ts', "// import './wake.js';"],
])('%s may have %s', async (file, text) => {
	expect(await messagesFor(file, text)).toBe('');
});
