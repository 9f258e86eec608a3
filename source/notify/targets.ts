// Reads the text of a `--notify` into a Target. No error here repeats that text, since it holds a token.
import {Failure} from '../base/failure.js';
import {Address} from './address.js';
import {execTarget} from './exec.js';
import {recipientId, shortHash} from './ids.js';
import {mailRecipients, maxMailLength} from './mail.js';
import {mailMessageOf, messageOf, payloadOf} from './message.js';
import {post} from './post.js';
import type {Account, Service} from './service.js';
import {services} from './services.js';
import type {Notification, Recipient, Target} from './target.js';

export type {Target} from './target.js';

const schemes = `http, https, ${Object.keys(services).join(', ')} or mailto`;

export function parseTarget(text: string): Target {
	const command = /^\s*exec:(.*)$/is.exec(text);
	if (command) return execTarget(command[1]);

	const written = Address.parse(text);
	if (!written) throw new Failure(`takes a URL that starts with ${schemes}, or exec:<shell line>.`);
	const id = shortHash(written.identity());
	const address = Address.parse(fromNativeUrl(text)) ?? written;
	const {scheme} = address;
	if (scheme === 'http' || scheme === 'https') return webhookTarget(text, id);

	const base = address.isSecure ? scheme.slice(0, -1) : scheme;
	if (base === 'mailto') {
		const recipients = mailRecipients(address);
		const limits = {maxLength: maxMailLength};
		return {id, recipients, limits, runsCommand: false, warnings: warningsFor(address, 'e-mail')};
	}

	if (!Object.hasOwn(services, base) || (address.isSecure && !services[base].hasSecureForm)) {
		throw new Failure(`does not know ${scheme}://. Use ${schemes}, or exec:<shell line> for any other service.`);
	}

	const service = services[base];
	const recipients = serviceRecipients(service, address, id);
	return {id, recipients, limits: service.limits, runsCommand: false, warnings: warningsFor(address, service.name)};
}

/** A webhook URL of a known service in that service's scheme, or any other text as it is. */
export function fromNativeUrl(text: string): string {
	return Object.values(services).reduce((url, service) => service.fromNativeUrl?.(url) ?? url, text.trim());
}

function warningsFor(address: Address, name: string): string[] {
	return address
		.ignoredParts()
		.map(part => `--notify: ${part} in the ${name} address is not understood, and is ignored.`);
}

function webhookTarget(url: string, id: string): Target {
	if (!URL.canParse(url)) throw new Failure('has an address that is not a valid URL.');
	const headers = {'content-type': 'application/json'};
	const send = (notification: Notification, signal: AbortSignal) =>
		post({url, headers, body: payloadOf(notification)}, signal);
	return {id, recipients: [{id, name: new URL(url).host, send}], limits: {}, runsCommand: false, warnings: []};
}

function serviceRecipients(service: Service, address: Address, targetId: string): Recipient[] {
	const account = service.read(address);
	const server = (address.option('endpoint') ?? account?.server ?? '').replace(/\/$/, '');
	if (!account || !isSendable(server, account)) throw new Failure(`takes ${service.name} as ${service.form}.`);
	const rules = {...account, insecure: address.flag('verify') === false};
	const {recipients, hasSecretRecipients} = account;
	const isOneOfSeveral = recipients !== undefined && recipients.length > 1;

	const sendTo = (recipient: string) => (notification: Notification, signal: AbortSignal) => {
		const message = (service.limits.maxLength === maxMailLength ? mailMessageOf : messageOf)(notification);
		const messageId = shortHash([targetId, notification.time, message, ...(isOneOfSeveral ? [recipient] : [])]);
		const {path, ...request} = account.build(message, recipient, messageId);
		return post({url: server + path, ...request}, signal, rules);
	};

	if (!recipients) return [{id: targetId, name: service.name, send: sendTo('')}];
	return recipients.map((recipient, index) => {
		const label = hasSecretRecipients ? `recipient ${index + 1}` : recipient;
		return {
			id: recipientId(address, service.name, recipient),
			name: isOneOfSeveral ? `${service.name} (${label})` : service.name,
			send: sendTo(recipient),
		};
	});
}

/** Builds a trial request, so that an invalid URL or header is found at start and not at the first change. */
function isSendable(server: string, account: Account): boolean {
	const {path, headers = {}} = account.build({title: '', lines: []}, account.recipients?.[0] ?? '', '0');
	const areHeadersValid = Object.values(headers).every(value => /^[ -~]*$/.test(value));
	// With no host of its own, the first part of the path would become the host.
	return areHeadersValid && /^https?:\/\/[^/]/i.test(server) && URL.canParse(server + path);
}
