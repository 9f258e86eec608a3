import {once} from 'node:events';
import {text as readText} from 'node:stream/consumers';
import {SMTPServer} from 'smtp-server';
import {onTestFinished} from 'vitest';
import {scratch} from './files.js';
import {start} from './program.js';
import {answer} from './server.js';

/** A reply that every service takes for success. */
export const accept = answer('{"ok":true,"status":1}');

/** Of each `jsonl` event, the first new value, or else its type. */
export const newsIn = requests =>
	requests.map(({body}) => JSON.parse(body)).map(({type, changes}) => changes?.[0].new ?? type);

/** Runs of `--once` that share a recording. */
export function recorded({files, env} = {}) {
	const folder = scratch(files);
	const begin = (value, ...targets) => {
		folder.write('data', value);
		const options = targets.flatMap(target => ['--notify', target]);
		return start(['--once', '--record', 'rec', ...options, 'cmd', 'cat', 'data'], {cwd: folder.cwd, env});
	};

	return {...folder, begin, poll: (...args) => begin(...args).exited};
}

/** A loopback SMTP server, with TLS only if given a `key`. `refuseRecipient` and `refuseMail` may give the status of a refusal. */
export async function serveMail({refuseRecipient, refuseMail, ...options} = {}) {
	const mails = [];
	const logins = [];
	const errorFor = responseCode => responseCode && Object.assign(new Error('no'), {responseCode});
	const server = new SMTPServer({
		allowInsecureAuth: true,
		authOptional: true,
		disabledCommands: options.key ? [] : ['STARTTLS'],
		disableReverseLookup: true,
		onAuth({username, password}, _, done) {
			logins.push(`${username}:${password}`);
			done(null, {user: username});
		},
		onRcptTo: ({address}, _, done) => done(errorFor(refuseRecipient?.(address))),
		async onData(stream, {secure, envelope}, done) {
			const raw = await readText(stream);
			const error = errorFor(refuseMail?.(raw));
			if (!error) mails.push({secure, to: envelope.rcptTo.map(to => to.address), raw});
			done(error);
		},
		...options,
	}).on('error', () => undefined);
	await once(server.listen(0, '127.0.0.1'), 'listening');
	onTestFinished(() => server.close());
	const {port} = server.server.address();
	return {mails, logins, port, host: `127.0.0.1:${port}`};
}
