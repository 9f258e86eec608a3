// --cert and --cert-key: checking the pair, and saying in plain words when a server wants or refuses a certificate.
import {codeOf, Failure, type Hint} from '../../base/failure.js';
import {parseAs, type Settings} from '../../options/settings.js';

export type ClientCertificate = {cert: Buffer; key: Buffer};

export const certificateHint: Hint = {goal: 'To send a client certificate', option: 'cert', value: 'FILE'};

/** Re-reads and checks the files. OpenSSL would reject the same mistakes, but its messages do not name the cause. */
export async function loadClientCertificate(settings: Settings): Promise<ClientCertificate | undefined> {
	if (!settings.cert) return undefined;
	const cert = parseAs('--cert', settings.cert);
	const key = settings.certKey ? parseAs('--cert-key', settings.certKey) : cert;
	const keyOption = settings.certKey ? '--cert-key' : '--cert';
	if (!key.includes('PRIVATE KEY-----')) {
		throw new Failure('the --cert file holds no private key', {
			hints: [{goal: 'If the key is in another file', option: 'cert-key', value: 'FILE'}],
		});
	}

	if (/BEGIN ENCRYPTED PRIVATE KEY|Proc-Type: *4,ENCRYPTED/.test(key.toString('latin1'))) {
		throw new Failure(`the private key in the ${keyOption} file is encrypted`, {
			hints: ['Give --cert-key a decrypted copy, which this makes: openssl pkey -in FILE -out plain.key'],
		});
	}

	const {createPrivateKey, X509Certificate} = await import('node:crypto');
	const certificate = parseOrFail('the certificate in the --cert file', () => new X509Certificate(cert));
	const privateKey = parseOrFail(`the private key in the ${keyOption} file`, () => createPrivateKey(key));
	if (certificate.checkPrivateKey(privateKey)) return {cert, key};
	throw new Failure(
		`the private key in the ${keyOption} file does not belong to the first certificate in the --cert file`,
	);
}

function parseOrFail<Value>(subject: string, parse: () => Value): Value {
	try {
		return parse();
	} catch (error) {
		throw new Failure(`${subject} is damaged`, {cause: error});
	}
}

/** Explains an error of an HTTPS request, if it may be about the client certificate. */
export function explainRefusal(
	error: unknown,
	{clientCertificate, withholdsCertificate}: {clientCertificate?: ClientCertificate; withholdsCertificate?: boolean},
): {reason: string; hints: Hint[]} | undefined {
	// The server reports TLS errors as alerts. Often the code is only EPROTO, and just OpenSSL's message names the alert.
	const alert = /\balert ([a-z ]+)/.exec(error instanceof Error ? error.message : '')?.[1] ?? '';
	const isCertain = /certificate|unknown ca|access denied/.test(alert);
	// Before TLS 1.3 there is no alert for a missing certificate, and some servers just hang up on one that they refuse.
	const isPossible = alert === 'handshake failure' || (clientCertificate && codeOf(error) === 'ECONNRESET');
	if (!isCertain && !isPossible) return undefined;
	if (clientCertificate) {
		const reason = isCertain
			? `the server refused the client certificate (${alert})`
			: 'the server ended the connection, and may have refused the client certificate';
		return {reason, hints: ['Check that --cert is current, and from an authority that the server trusts.']};
	}

	return {
		reason: isCertain
			? 'the server wants a client certificate'
			: 'the TLS handshake failed, perhaps for want of a client certificate',
		hints: [
			withholdsCertificate
				? '--cert is not sent after a redirect to another origin, so give the final address.'
				: certificateHint,
		],
	};
}
