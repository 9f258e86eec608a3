import {expect, test} from 'vitest';
import {Cookies} from '../../source/sources/http/cookies.js';
import {redirect} from '../../source/sources/http/redirects.js';
import {replyValidators} from '../../source/sources/http/validators.js';

test.each([
	['/next', ['accept', 'x-token']],
	['https://example.test:8443/', ['accept']],
	['http://example.test/', ['accept']],
	['https://other.test/', ['accept']],
])('a redirect to %s keeps the headers %j', (location, expected) => {
	const headers = new Map(Object.entries({accept: '*/*', 'x-token': 'a'}));
	const request = {url: new URL('https://example.test/'), method: 'GET', headers};
	expect([...redirect(request, {status: 302, headers: {location}}, 0).headers.keys()]).toEqual(expected);
});

test.each([
	['example.test', 'a=1'],
	['www.example.test', 'a=1'],
	['notexample.test', undefined],
])('of a cookie for example.test and its subdomains, %s gets %s', async (host, expected) => {
	const saved = {domain: 'example.test', hasSubdomains: true, path: '/', expires: 0, name: 'a', value: '1'};
	const headers = new Map();
	await new Cookies([{...saved, isSecure: false}]).addTo(headers, new URL(`http://${host}/`), true);
	expect(headers.get('cookie')).toBe(expected);
});

test.each([
	[1, undefined],
	[2, '"a"'],
])('a reply that changed %d seconds ago leaves the ETag %s', (seconds, expected) => {
	const dateAt = second => new Date(second * 1000).toUTCString();
	const headers = {etag: '"a"', 'last-modified': dateAt(100), date: dateAt(100 + seconds)};
	expect(replyValidators('request', {headers})?.etag).toBe(expected);
});
