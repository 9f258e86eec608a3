import {randomUUID} from 'node:crypto';
import {existsSync, readFileSync, rmSync} from 'node:fs';
import {tmpdir} from 'node:os';
import {join} from 'node:path';
import {fileURLToPath} from 'node:url';

const preload = `--require ${JSON.stringify(fileURLToPath(new URL('network-guard.cjs', import.meta.url)))}`;

/** Each test file has its own. It exists only after a refusal. */
const log = join(tmpdir(), `jsonwatch-refused-${randomUUID()}`);

/** The environment, with what puts the network guard into every Node process that inherits it. */
export function guarded(env) {
	const options = env.NODE_OPTIONS ?? '';
	const NODE_OPTIONS = options.includes(preload) ? options : `${preload} ${options}`.trim();
	return {...env, NODE_OPTIONS, NETWORK_GUARD_LOG: log};
}

/** What the guard has refused since the last call. */
export function takeRefusals() {
	if (!existsSync(log)) return [];
	const refusals = readFileSync(log, 'utf8').trimEnd().split('\n');
	rmSync(log);
	return [...new Set(refusals)];
}
