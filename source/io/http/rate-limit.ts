// How long a reply asks us to wait: by Retry-After, or until a rate limit that is used up resets.
import type {IncomingHttpHeaders} from 'node:http';
import {unitLengths} from '../../base/units.js';

type Reply = {status: number; headers: IncomingHttpHeaders};

const maxWait = unitLengths.d;

/** In milliseconds, up to a day. Retry-After wins over the other headers. */
export function retryAfterOf(reply: Reply): number | undefined {
	const {status, headers} = reply;
	// The server's own clock is used where it gives one, since ours may differ from it.
	const now = Date.parse(headers.date ?? '') || Date.now();
	const waitsOf = (texts: string[]) =>
		texts.map(text => waitUntil(text.trim(), now)).filter(wait => !Number.isNaN(wait));
	const asked = waitsOf([403, 429, 503].includes(status) ? [headers['retry-after'] ?? ''] : []);
	const waits = asked.length > 0 ? asked : waitsOf(resetsOf(reply));
	return waits.length > 0 ? Math.min(Math.max(0, ...waits), maxWait) : undefined;
}

/** GitHub names its secondary limit only in the body, and documents a wait of a minute where no header gives one. */
export const secondaryLimitWait = unitLengths.m;
export const namesSecondaryLimit = (body: Buffer) => /secondary rate limit/i.test(body.toString('latin1', 0, 1024));

export const isQuotaUsedUp = (reply: Reply) => resetsOf(reply).length > 0;

/** When each quota that is used up resets, as the server spells it. */
function resetsOf({status, headers}: Reply): string[] {
	const valueOf = (name: string) => headers[name]?.toString().split(/,\s*(?=[\d.]+\s*(?:,|$))/);
	const resets: string[] = [];
	// X-RateLimit-Reset, X-Rate-Limit-Reset, RateLimit-Reset, X-RateLimit-Reset-After, X-RateLimit-Reset-Requests
	for (const name of Object.keys(headers)) {
		if (!/rate-?limit.*-reset/.test(name) || `${name}-after` in headers) continue;
		const remaining = valueOf(name.replace(/-reset(-after)?/, '-remaining'));
		const isRefusedForIt = !remaining && status === 429 && !headers['retry-after'];
		// A header may list several quotas, such as one for each second and one for each month. -1 means no limit.
		resets.push(
			...valueOf(name)!.filter((_, index) => isRefusedForIt || Number.parseFloat(remaining?.[index] ?? '') === 0),
		);
	}

	// The IETF drafts have `RateLimit: limit=9, remaining=0, reset=30`, and later `RateLimit: "a";r=0;t=30, "b";r=5;t=9`.
	for (const quota of headers.ratelimit?.toString().split(/,(?!\s*\w+=)/) ?? []) {
		const reset = /\b(?:reset|t)=([\d.]+)/.exec(quota)?.[1];
		if (reset && /\b(?:remaining|r)=0(?![\d.])/.test(quota)) resets.push(reset);
	}

	return resets;
}

/** Takes seconds from now, seconds or milliseconds since 1970, a duration such as `1m30s`, or a date. Else NaN. */
function waitUntil(text: string, now: number): number {
	if (/^-?[\d.]+$/.test(text)) {
		const number = Number(text);
		if (number < 1e9) return number * 1000;
		return (number < 1e12 ? number * 1000 : number) - now;
	}

	if (!/^([\d.]+(ms|[smh]))+$/.test(text)) return Date.parse(text) - now;
	const parts = [...text.matchAll(/([\d.]+)(ms|[smh])/g)];
	return parts.reduce((sum, [, count, unit]) => sum + Number(count) * unitLengths[unit], 0);
}
