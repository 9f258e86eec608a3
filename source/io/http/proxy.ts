// Which proxy a request goes through, and how it gets there. The rules are curl's.
import type {Agent, ClientRequest, OutgoingHttpHeaders, RequestOptions} from 'node:http';
import {BlockList, isIP, type LookupFunction} from 'node:net';
import type {Duplex} from 'node:stream';
import {reasonOf} from '../../base/failure.js';
import {rememberSecretsIn} from '../../base/mask.js';
import {proxy as parseProxy} from '../../options/http-values.js';
import {parseAs} from '../../options/settings.js';
import {PollFailure} from '../poll-failure.js';
import {basicLogin} from './login.js';

const environmentVariable = (name: string) => process.env[name.toLowerCase()] || process.env[name] || '';

export const hostOf = (url: URL) => url.hostname.replace(/^\[(.*)\]$/, '$1');

/** The name to ask a TLS server for. An IP address must not be sent as one. */
export const serverNameOf = (url: URL) => (isIP(hostOf(url)) ? '' : url.hostname);

/** The proxy for a URL, if any. `chosen` comes from an option and overrides the environment. Empty means no proxy. */
export function proxyFor(url: URL, chosen: string | undefined): URL | undefined {
	if (matchesNoProxy(url, environmentVariable('NO_PROXY'))) return undefined;
	const name = url.protocol === 'https:' ? 'HTTPS_PROXY' : 'HTTP_PROXY';
	const address =
		chosen ?? parseAs(name, () => parseProxy(environmentVariable(name) || environmentVariable('ALL_PROXY')));
	if (address.includes('@')) rememberSecretsIn(address);
	return address ? new URL(address) : undefined;
}

function matchesNoProxy(url: URL, list: string): boolean {
	const host = hostOf(url);
	const family = isIP(host) === 6 ? 'ipv6' : 'ipv4';
	return list
		.toLowerCase()
		.split(/[\s,]+/)
		.some(entry => {
			const [, network, bits] = /^(.+)\/(\d+)$/.exec(entry) ?? [];
			if (network && isIP(network) && isIP(network) === isIP(host) && Number(bits) <= (family === 'ipv6' ? 128 : 32)) {
				const subnet = new BlockList();
				subnet.addSubnet(network, Number(bits), family);
				return subnet.check(host, family);
			}

			const domain = entry.replace(/^\*?\./, '');
			const names = [host, url.hostname, url.host];
			return entry === '*' || (domain !== '' && names.some(name => name === domain || name.endsWith(`.${domain}`)));
		});
}

/**
 * The options that send a plain HTTP request to the proxy, with the whole URL in its first line. That line comes from
 * the URL alone: a proxy obeys it, so a Host header or a path that starts with `//` must have no say in it.
 */
export function forwardOptions(proxy: URL, url: URL, headers: OutgoingHttpHeaders): RequestOptions {
	const login = basicLogin(proxy);
	return {
		protocol: proxy.protocol,
		hostname: hostOf(proxy),
		port: proxy.port || (proxy.protocol === 'https:' ? 443 : 80),
		path: url.origin + url.pathname + url.search,
		headers: {...(login && {'proxy-authorization': login}), ...headers},
	};
}

export const isSocks = (proxy: URL) => proxy.protocol.startsWith('socks');

/** An agent that reaches a server through a tunnel: any server through a SOCKS proxy, or an HTTPS one through an HTTP proxy. */
export async function tunnelAgent(proxy: URL, options: {signal?: AbortSignal; ca?: Buffer}): Promise<Agent> {
	if (isSocks(proxy)) return socksAgent(proxy);
	const agent = new (await import('https-proxy-agent')).HttpsProxyAgent(proxy, options);
	const connect = agent.connect.bind(agent);
	agent.connect = async (request, target) => {
		let answer = {statusCode: 200, statusText: ''};
		request.once('proxyConnect', (reply: typeof answer) => (answer = reply));
		const socket = await connect(request, target);
		// The library would return the proxy's refusal as if the server had sent it, even a redirect.
		if (answer.statusCode !== 200) {
			throw new PollFailure(`it refused the tunnel with HTTP ${answer.statusCode} ${answer.statusText}`.trim());
		}

		return asConnecting(socket, request);
	};

	return agent;
}

async function socksAgent(proxy: URL): Promise<Agent> {
	const [{SocksProxyAgent}, {lookup}] = await Promise.all([import('socks-proxy-agent'), import('node:dns')]);
	const agent = new SocksProxyAgent(proxy);
	// The library would keep the brackets of an IPv6 address.
	agent.proxy.host = hostOf(proxy);
	// SOCKS 4 has no room for an IPv6 address.
	const lookupIpv4: LookupFunction = (host, _, callback) => lookup(host, 4, callback);
	const connect = agent.connect.bind(agent);
	agent.connect = async (request, target) => {
		try {
			const socket = await connect(request, agent.proxy.type === 4 ? {...target, lookup: lookupIpv4} : target);
			return target.secureEndpoint ? asConnecting(socket, request) : socket;
		} catch (error) {
			// The library keeps only the text of a system error, as in `connect ECONNREFUSED 127.0.0.1:1080`.
			const code = /^\w+ (E[A-Z_]+)\b/.exec(reasonOf(error))?.[1];
			throw new PollFailure(reasonOf(Object.assign(new Error(reasonOf(error)), {code})));
		}
	};

	return agent;
}

/**
 * Node 22 and later hang up on a connected socket that has data waiting when the request gets it. A quick server's half
 * of the TLS handshake is such data, so until then the tunnel says that it is still connecting, which it is.
 */
function asConnecting<Socket extends Duplex>(socket: Socket, request: ClientRequest): Socket {
	request.prependOnceListener('socket', () => Object.assign(socket, {connecting: false}));
	return Object.assign(socket, {connecting: true});
}
