// The entry point for browser jobs: reads one page in Chromium. browsers.ts provides the browser, request.ts translates
// the job's HTTP options, visit.ts loads the page, and traffic.ts intercepts its requests.
import type {Settings} from '../../options/settings.js';
import type {Reading} from '../../sources/source.js';
import {BrowserCrash, Browsers} from './browsers.js';
import {browserFailure} from './failures.js';
import type {LaunchOptions} from './launch.js';
import {pageRequest} from './request.js';
import {visit, type VisitOptions} from './visit.js';

export type BrowserJob = {url: URL; settings: Settings; browser: LaunchOptions; options: VisitOptions};

const browsers = new Browsers();

export async function readPage({url, settings, browser, options}: BrowserJob, signal: AbortSignal): Promise<Reading> {
	const request = pageRequest(url, settings);
	const read = () =>
		browsers.withContext(browser, request.context, signal, context =>
			visit(context, {request, options, settings, signal}),
		);
	try {
		return await read().catch((error: unknown) => {
			// A crash ends the pages of all jobs, so each gets a second try, unless that would send its data twice.
			if (error instanceof BrowserCrash && request.method === 'GET') return read();
			throw error;
		});
	} catch (error) {
		signal.throwIfAborted();
		throw browserFailure(error);
	}
}
