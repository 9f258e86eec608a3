// Reads a `mailto[s]://` address into a server, a login and the mailboxes of each header.
import {Failure} from '../base/failure.js';
import type {Address} from './address.js';
import {providerFor, type Provider} from './mail-providers.js';

export type Mailbox = {name: string; address: string};

export type MailAccount = {
	host: string;
	port: number;
	mode: keyof typeof defaultPorts;
	verifiesCertificate: boolean;
	login?: {user: string; pass: string};
	from: Mailbox;
	to: Mailbox[];
	cc: Mailbox[];
	bcc: Mailbox[];
	replyTo: Mailbox[];
};

const defaultPorts = {ssl: 465, starttls: 587, insecure: 25};

// nodemailer would rewrite any other address, and a server's refusal of it could then not be matched to it.
const mailboxPattern = /^[^\s()<>[\]:;,\\"@]+(@[^\s()<>:;,\\"@]+)?$/;

const badMailbox = () => new Failure('takes a mailbox as NAME@DOMAIN.');
const incomplete = () => new Failure('takes e-mail as mailto[s]://USER:PASS@DOMAIN[:PORT]?smtp=HOST&from=FROM&to=TO.');

export function readMailAccount(address: Address): MailAccount {
	const {user, writtenUser} = address;
	// Apprise reads `PASSWORD@DOMAIN?user=NAME` too.
	const isPasswordFirst = !address.password && user !== writtenUser;
	const password = isPasswordFirst ? writtenUser : address.password;
	const sender = (isPasswordFirst ? user : writtenUser) || user;

	// An address that has everything in its options has `_` for a host.
	const domain = splitHost(/^_?$/.test(address.host) ? (user.split('@').at(1) ?? address.host) : address.host);
	const smtp = address.option('smtp');
	const provider = smtp === undefined && user ? providerFor(domain.host) : undefined;
	const server = smtp === undefined ? {...domain, host: provider?.host ?? domain.host} : splitHost(smtp);
	const port = address.parsedOption(['port'], parsePort) ?? server.port ?? domain.port;

	const needsTls = address.isSecure || provider !== undefined;
	const secureMode = port === undefined ? (provider?.mode ?? 'starttls') : port === 465 ? 'ssl' : 'starttls';
	const mode = address.choice('mode', ['ssl', 'starttls', 'insecure']) ?? (needsTls ? secureMode : 'insecure');
	if (needsTls && mode === 'insecure' && password) {
		throw new Failure('never logs in without TLS for mailtos:// or a well-known provider. Remove ?mode=insecure.');
	}

	const from = senderOf(address, sender.includes('@') ? sender : `${sender || 'jsonwatch'}@${domain.host}`);
	const mailboxes = (pathStart: number, name: string) =>
		address.recipientLists(pathStart, name).flatMap(parseMailboxes);
	const to = mailboxes(0, 'to');
	if (!user && to.length === 0 && !address.option('from')) throw incomplete();
	return {
		host: server.host,
		port: port ?? defaultPorts[mode],
		mode,
		verifiesCertificate: address.flag('verify') ?? true,
		login: password ? {user: loginName(user, domain.host, provider), pass: password} : undefined,
		from,
		to: to.length > 0 ? to : [{name: '', address: from.address}],
		cc: mailboxes(Infinity, 'cc'),
		bcc: mailboxes(Infinity, 'bcc'),
		replyTo: parseMailboxes(address.option('reply') ?? ''),
	};
}

function parsePort(text: string): number | undefined {
	return /^[1-9]\d*$/.test(text) && Number(text) < 65_536 ? Number(text) : undefined;
}

function splitHost(text: string): {host: string; port?: number} {
	const bracketed = /^[\da-f]*:[\da-f]*:[\da-f:]*$/i.test(text) ? `[${text}]` : text;
	if (!URL.canParse(`smtp://${bracketed}`)) throw incomplete();
	const {hostname, port} = new URL(`smtp://${bracketed}`);
	return {host: decodeURIComponent(hostname).replace(/^\[(.*)\]$/, '$1'), port: parsePort(port)};
}

function loginName(user: string, domain: string, provider: Provider | undefined): string {
	if (provider?.logsInByName) return user.split('@')[0];
	return provider && !user.includes('@') ? `${user}@${domain}` : user;
}

/** `?from=` is a mailbox, or only a name for the usual one. */
function senderOf(address: Address, usual: string): Mailbox {
	const from = address.option('from') ?? '';
	const mailbox = from.includes('@') ? parseMailboxes(from).find(({address}) => address.includes('@')) : undefined;
	return {name: address.option('name') ?? mailbox?.name ?? from, address: mailbox?.address ?? usual};
}

/** Reads a list such as `a@example.test, "Night, Ops" <b@example.test>`. */
function parseMailboxes(list: string): Mailbox[] {
	const items = list.match(/(?:"[^"]*"|[^,;])+/g) ?? [];
	const mailboxes = items.flatMap(item => {
		const named = /^(.*)<([^<>]+)>\s*$/s.exec(item);
		if (named) return [{name: named[1].trim().replace(/^"(.*)"$/s, '$1'), address: named[2].trim()}];
		const words = item.split(/\s+/).filter(Boolean);
		// A word with no domain is a local mailbox when it stands alone, and otherwise part of a name.
		const addresses = words.length === 1 ? words : words.filter(word => word.includes('@'));
		if (words.length > 0 && addresses.length === 0) throw badMailbox();
		const name = words.filter(word => !addresses.includes(word)).join(' ');
		return addresses.map(address => ({name, address}));
	});
	if (!mailboxes.every(({address}) => mailboxPattern.test(address))) throw badMailbox();
	return mailboxes;
}
