// The part of playwright-core that we use. It is an optional dependency, so its own types may be absent.

export type LoadState = 'commit' | 'domcontentloaded' | 'load' | 'networkidle';

/** A connection to one page in the Chrome DevTools Protocol. */
export type DevToolsSession = {
	send: <Result>(method: string, parameters?: object) => Promise<Result>;
	on: <Event>(name: string, listener: (event: Event) => void) => void;
};

export type Page = {
	goto: (url: string, options: {waitUntil: LoadState; referer?: string}) => Promise<unknown>;
	waitForURL: (pattern: string, options: {waitUntil: LoadState; timeout?: number}) => Promise<void>;
	waitForSelector: (selector: string, options: {state?: string; timeout?: number}) => Promise<unknown>;
	waitForLoadState: (state: 'domcontentloaded') => Promise<void>;
	evaluate: (expression: string) => Promise<unknown>;
	content: () => Promise<string>;
	url: () => string;
};

export type Cookie = {name: string; value: string; url?: string; domain?: string; path?: string; secure?: boolean};

export type ContextOptions = {
	userAgent?: string;
	ignoreHTTPSErrors: boolean;
	proxy?: {server: string; bypass?: string};
	acceptDownloads: false;
	serviceWorkers: 'block';
};

export type Context = {
	newPage: () => Promise<Page>;
	newCDPSession: (page: Page) => Promise<DevToolsSession>;
	addCookies: (cookies: Cookie[]) => Promise<void>;
	addInitScript: (script: string) => Promise<unknown>;
	setDefaultTimeout: (milliseconds: number) => void;
	browser: () => {newContext: (options: ContextOptions) => Promise<Context>; isConnected: () => boolean};
	once: (event: 'close', listener: () => void) => void;
	close: () => Promise<void>;
};

type Driver = {chromium: {launchPersistentContext: (profile: string, options: object) => Promise<Context>}};

export const driverName: string = 'playwright-core';

export const loadDriver = () => import(driverName) as Promise<Driver>;
