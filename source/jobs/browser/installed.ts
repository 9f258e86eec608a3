// Finds Chromium and playwright-core, without loading or starting either.
import {createRequire} from 'node:module';
import {delimiter, isAbsolute, join, resolve} from 'node:path';
import {Failure} from '../../base/failure.js';
import {findProgram} from '../../io/executable.js';
import {driverName} from './driver.js';

const usualNames = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'chrome'];

/** Where the installers of macOS and Windows put it, which is not on the PATH. */
function usualPaths(platform: NodeJS.Platform, env: NodeJS.ProcessEnv): string[] {
	if (platform !== 'win32')
		return ['Chromium', 'Google Chrome'].map(name => `/Applications/${name}.app/Contents/MacOS/${name}`);
	const folders = [env.LOCALAPPDATA, env.ProgramFiles, env['ProgramFiles(x86)']].flatMap(folder => folder || []);
	return ['Chromium', 'Google/Chrome'].flatMap(name =>
		folders.map(folder => join(folder, name, 'Application', 'chrome.exe')),
	);
}

const installCommands: Partial<Record<NodeJS.Platform, string>> = {
	darwin: 'brew install --cask google-chrome',
	win32: 'winget install Google.Chrome',
};

export function findChromium(platform = process.platform, env = process.env): string {
	const chosen = env.JSONWATCH_BROWSER;
	const folders = (env.PATH ?? '').split(delimiter).filter(folder => isAbsolute(folder));
	const names = chosen ? [chosen] : [...usualNames, ...usualPaths(platform, env)];
	const path = names.map(name => findProgram(name, platform, folders.join(delimiter))).find(Boolean);
	if (path) return resolve(path);
	const installCommand = installCommands[platform] ?? 'sudo apt install chromium';
	const reason = chosen
		? `JSONWATCH_BROWSER names "${chosen}", which is not a program.`
		: 'a browser job needs Chromium, which is not on the PATH. If it is elsewhere, set JSONWATCH_BROWSER to its path.';
	throw new Failure(reason, {hints: [`To install it, run: ${installCommand}`]});
}

export function checkDriver(): void {
	try {
		createRequire(import.meta.url).resolve(driverName);
	} catch {
		const hint = import.meta.url.includes('/node_modules/')
			? `To install it, run: npm install -g ${driverName}`
			: "To install it, run this in jsonwatch's folder: npm install --include=optional";
		throw new Failure(`a browser job needs the package ${driverName}, which is not installed.`, {hints: [hint]});
	}
}
