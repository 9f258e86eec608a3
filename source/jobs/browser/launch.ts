// Starts Chromium so that it leaves no process or file behind. When we exit, Playwright kills it. When we are killed, it quits by
// itself, since the pipe that controls it closes. All its temporary files are in one folder, which is then removed.
import {spawn} from 'node:child_process';
import {mkdtempSync, rmSync} from 'node:fs';
import {tmpdir} from 'node:os';
import {join} from 'node:path';
import {Failure, reasonOf} from '../../base/failure.js';
import {maskSecrets} from '../../base/mask.js';
import {loadDriver, type Context, type ContextOptions} from './driver.js';

export type LaunchOptions = {executable: string; switches: string[]; profile?: string};

const noBackgroundTraffic = [
	...['--disable-background-networking', '--disable-component-update', '--disable-sync', '--no-first-run'],
	...['--disable-domain-reliability', '--disable-quic', '--no-pings'],
];

// `read` returns when our end of its pipe closes. Chromium writes to its profile as it quits, which may take a while.
const removeWhenOrphaned = 'read _; for pause in 1 2 7; do sleep $pause; rm -rf -- "$1"; done';

const removers = new Set<() => void>();

function removeAll(): void {
	for (const remove of removers) remove();
}

function temporaryFolder(): {folder: string; remove: () => void} {
	const folder = mkdtempSync(join(tmpdir(), 'jsonwatch-'));
	const cleaner = spawn('/bin/sh', ['-c', removeWhenOrphaned, 'sh', folder], {
		detached: true,
		stdio: ['pipe', 'ignore', 'ignore'],
	});
	// Without a shell, as on Windows, the folder is left behind only if this process is killed.
	cleaner.on('error', () => undefined).unref();
	const remove = () => {
		removers.delete(remove);
		try {
			rmSync(folder, {recursive: true, force: true, maxRetries: 3});
			cleaner.kill();
		} catch {
			cleaner.stdin.destroy();
		}
	};

	return {folder, remove};
}

/** Returns the context of the browser's profile. Closing that ends the browser. */
export async function launch(
	{executable, switches, profile}: LaunchOptions,
	options?: ContextOptions,
): Promise<Context> {
	const {chromium} = await loadDriver();
	const {folder, remove} = temporaryFolder();
	// Each job decides on its own proxy, and one that wants none must not get the environment's.
	const inherited = Object.entries(process.env).filter(([name]) => !/^(https?|all)_proxy$/i.test(name));
	try {
		const context = await chromium.launchPersistentContext(profile ?? join(folder, 'profile'), {
			...options,
			executablePath: executable,
			args: [...noBackgroundTraffic, ...switches],
			env: {...Object.fromEntries(inherited), TMPDIR: folder},
			artifactsDir: folder,
			// Chromium refuses to start as root with its sandbox on.
			chromiumSandbox: process.getuid?.() !== 0,
			handleSIGINT: false,
			handleSIGTERM: false,
			handleSIGHUP: false,
		});
		removers.add(remove);
		// Re-added so that it runs after Playwright's exit listener, which kills the browser.
		process.off('exit', removeAll).on('exit', removeAll);
		// After a crash, its other processes write to the folder for a moment longer.
		context.once('close', () => setTimeout(remove, 2000).unref());
		return context;
	} catch (error) {
		remove();
		throw launchFailure(executable, reasonOf(error), profile);
	}
}

function launchFailure(executable: string, log: string, profile: string | undefined): Failure {
	if (profile && /ProcessSingleton|already in use|existing browser session/.test(log))
		return new Failure(`another browser is using the profile ${profile}. Close it, or give the job a copy.`);
	if (/sandboxing failed|No usable sandbox|Failed to move to new namespace/.test(log)) {
		return new Failure(`${executable} cannot start its sandbox here.`, {
			hints: ['On Debian, run: sudo apt install chromium-sandbox. To do without, add "switches: [--no-sandbox]".'],
		});
	}

	const lastErrorLine = [...log.matchAll(/\[err\] (.+)/g)].at(-1)?.[1] ?? log.split('\n')[0].replace(/^[\w.]+: /, '');
	return new Failure(`${executable} did not start: ${maskSecrets(lastErrorLine)}`);
}
