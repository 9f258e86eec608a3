// Playwright's errors as failed polls. They carry no codes, so Chromium's `net::ERR_…` is read from their text.
import {Failure, reasonOf} from '../../base/failure.js';
import {maskSecrets} from '../../base/mask.js';
import {PollFailure} from '../../io/poll-failure.js';

const reasons: Record<string, string> = {
	ADDRESS_UNREACHABLE: 'no route to the host',
	CONNECTION_CLOSED: 'the connection was closed early',
	CONNECTION_REFUSED: 'connection refused',
	CONNECTION_RESET: 'the connection was closed early',
	EMPTY_RESPONSE: 'the connection was closed early',
	INTERNET_DISCONNECTED: 'the network is unreachable',
	NAME_NOT_RESOLVED: 'no such host',
	PROXY_CONNECTION_FAILED: 'the proxy does not answer',
	SSL_PROTOCOL_ERROR: 'the TLS handshake failed. Is it an http:// address?',
	TUNNEL_CONNECTION_FAILED: 'the proxy refused the tunnel',
};

/** The page was replaced by another while it was being read. */
export const isNavigating = (error: unknown) => /context was destroyed|page is navigating/.test(reasonOf(error));

export function browserFailure(error: unknown): Failure {
	if (error instanceof Failure) return error;
	const line = reasonOf(error)
		.split('\n')[0]
		.replace(/^\w+\.\w+: /, '');
	const [, code, address = ''] = /^net::ERR_(\w+)(?: at (\S+))?/.exec(line) ?? [];
	if (code) return networkFailure(code, URL.canParse(address) ? new URL(address).host : 'the page');
	if (/^(Page|Target) crashed/.test(line)) return new PollFailure('the page crashed', {category: 'incomplete'});
	if (error instanceof Error && error.name === 'TimeoutError')
		return new PollFailure('timed out while waiting for the page', {category: 'timeout'});
	return new PollFailure(maskSecrets(line));
}

function networkFailure(code: string, host: string): PollFailure {
	if (code === 'FILE_NOT_FOUND') return new PollFailure('no such file or folder');
	if (code === 'TOO_MANY_REDIRECTS') return new PollFailure('too many redirects', {category: 'redirects'});
	if (code === 'UNSAFE_PORT') {
		const hint = {
			goal: 'To allow it',
			option: 'switches',
			value: `--explicitly-allowed-ports=${host.split(':').at(-1)}`,
		};
		return new PollFailure(`Chromium refuses the port of ${host}`, {}, {hints: [hint]});
	}

	if (code.startsWith('CERT_')) {
		return new PollFailure(
			`cannot reach ${host}: its certificate is not trusted (ERR_${code})`,
			{category: 'connection'},
			{hints: [{goal: 'To skip the check', option: 'ignore-https-errors'}]},
		);
	}

	if (code.endsWith('TIMED_OUT'))
		return new PollFailure(`cannot reach ${host}: the connection timed out`, {category: 'timeout'});
	return new PollFailure(`cannot reach ${host}: ${reasons[code] ?? `ERR_${code}`}`, {category: 'connection'});
}
