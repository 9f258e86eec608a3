// Finds Chromium and playwright-core, without loading or starting either.
import {createRequire} from 'node:module';
import {delimiter, isAbsolute, join, resolve} from 'node:path';
import {isExecutable} from '../../options/executable.js';
import {Failure} from '../../work/failure.js';
import {driverName} from './driver.js';

const usualNames = [
	...['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'chrome'],
	'/Applications/Chromium.app/Contents/MacOS/Chromium',
	'/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
];

function locate(name: string): string | undefined {
	const folders = (process.env.PATH ?? '').split(delimiter).filter(folder => isAbsolute(folder));
	const paths = /[\\/]/.test(name) ? [resolve(name)] : folders.map(folder => join(folder, name));
	return paths.find(path => isExecutable(path));
}

export function findChromium(): string {
	const chosen = process.env.JSONWATCH_BROWSER;
	const path = (chosen ? [chosen] : usualNames).map(name => locate(name)).find(Boolean);
	if (path) return path;
	const installCommand =
		process.platform === 'darwin' ? 'brew install --cask google-chrome' : 'sudo apt install chromium';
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
