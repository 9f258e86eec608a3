// One poll in a browser: open the page, wait for what the job waits for, and take the document as it then is.
import {failureIn} from '../../base/failure.js';
import {formatTime} from '../../base/units.js';
import {sleep} from '../../base/wake.js';
import {PollFailure, tooLarge} from '../../io/poll-failure.js';
import type {Settings} from '../../options/settings.js';
import {maxSizeOf} from '../../sources/http/reply.js';
import type {Reading} from '../../sources/source.js';
import type {Context, LoadState, Page} from './driver.js';
import {browserFailure, isNavigating} from './failures.js';
import type {PageRequest} from './request.js';
import {Traffic} from './traffic.js';

/** `timeout` is in milliseconds. */
export type ScriptWait = {expression: string; argument?: string; timeout?: number};

export type VisitOptions = {
	waitUntil: LoadState;
	waitForUrl?: {pattern: string; waitUntil?: LoadState; timeout?: number};
	waitForSelectors: Array<{selector: string; state?: string; timeout?: number}>;
	waitForFunction?: ScriptWait;
	/** In milliseconds. */
	pause: number;
	blockedTypes: string[];
	initializationUrl?: string;
	initializationScript?: string;
	initScript?: string;
	referer?: string;
};

type Visit = {request: PageRequest; options: VisitOptions; settings: Settings; signal: AbortSignal};

const checkInterval = 100;

export async function visit(context: Context, job: Visit): Promise<Reading> {
	const {request, options, settings} = job;
	// The poll's own time-out covers every step.
	context.setDefaultTimeout(0);
	await context.addCookies(request.cookies);
	if (options.initScript) await context.addInitScript(options.initScript);
	const page = await context.newPage();
	const traffic = new Traffic(await context.newCDPSession(page), request, options.blockedTypes, settings);
	await traffic.start();
	return Promise.race([traffic.reply, render(page, traffic, job)]);
}

async function render(page: Page, traffic: Traffic, {request, options, settings, signal}: Visit): Promise<Reading> {
	const {waitUntil, waitForUrl, initializationUrl, initializationScript} = options;
	const reachUrl = async () => {
		if (!waitForUrl) return;
		await page.waitForURL(waitForUrl.pattern, {
			waitUntil: waitForUrl.waitUntil ?? waitUntil,
			timeout: waitForUrl.timeout,
		});
	};

	if (initializationUrl) await page.goto(initializationUrl, {waitUntil});
	if (initializationScript) {
		await runScript(page, 'initialization_js', {expression: initializationScript});
		await reachUrl();
	}

	traffic.expectJobRequest();
	await page.goto(request.url.href, {waitUntil, referer: options.referer ?? request.referer});
	if (!initializationScript) await reachUrl();
	for (const {selector, ...wait} of options.waitForSelectors) await page.waitForSelector(selector, wait);
	if (options.waitForFunction) await waitForFunction(page, options.waitForFunction, signal);
	if (options.pause > 0) await sleep(options.pause, signal);

	const bytes = Buffer.from(await contentOf(page, signal));
	if (page.url().startsWith('chrome-error:'))
		throw new PollFailure('the page went on to an address that could not be loaded', {category: 'connection'});
	if (bytes.length > maxSizeOf(settings)) throw tooLarge(maxSizeOf(settings));
	const {status} = traffic;
	return {
		bytes,
		charset: 'utf-8',
		contentType: 'text/html',
		...(status !== undefined && {status: `HTTP ${status}`, isFailing: status >= 400}),
	};
}

async function contentOf(page: Page, signal: AbortSignal): Promise<string> {
	for (;;) {
		try {
			return await page.content();
		} catch (error) {
			if (!isNavigating(error)) throw error;
			await sleep(checkInterval, signal);
			await page.waitForLoadState('domcontentloaded');
		}
	}
}

/** Runs statements or calls a function, and returns whether the result is truthy. Playwright would not call the function. */
async function runScript(page: Page, key: string, {expression, argument = ''}: ScriptWait): Promise<boolean> {
	const isFunction = /^\s*(async\s+)?function\s*\(/.test(expression);
	const code = JSON.stringify(isFunction ? `(${expression}\n)` : expression);
	const call = `(async value => Boolean(await (typeof value === 'function' ? value(${argument}) : value)))`;
	try {
		return (await page.evaluate(`${call}(globalThis.eval(${code}))`)) === true;
	} catch (error) {
		if (isNavigating(error)) return false;
		throw failureIn(key, browserFailure(error));
	}
}

async function waitForFunction(page: Page, wait: ScriptWait, signal: AbortSignal): Promise<void> {
	const start = performance.now();
	while (!(await runScript(page, 'wait_for_function', wait))) {
		if (wait.timeout && performance.now() - start > wait.timeout)
			throw new PollFailure(`wait_for_function timed out after ${formatTime(wait.timeout)}`, {category: 'timeout'});
		await sleep(checkInterval, signal);
	}
}
