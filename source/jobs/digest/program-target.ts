// Reporters that are programs: urlwatch's `shell`, webchanges' `run_command`, and sendmail.
import {basename} from 'node:path';
import {buffer} from 'node:stream/consumers';
import type {Program} from '../../io/process.js';
import {shortHash} from '../../notify/ids.js';
import {maxMailLength} from '../../notify/mail.js';
import {payloadOf, fitMessage, messageOf} from '../../notify/message.js';
import {runDeliveryProgram} from '../../notify/run-delivery-program.js';
import type {Notification, Target} from '../../notify/target.js';

type Call = {program: Program; input: Buffer};

function programTarget(
	[file, ...args]: string[],
	prepare: (notification: Notification) => Call | Promise<Call>,
	maxLength?: number,
): Target {
	const id = shortHash(['program', file, ...args]);
	async function send(notification: Notification, signal: AbortSignal) {
		const {program, input} = await prepare(notification);
		return runDeliveryProgram(program, input, signal);
	}

	const recipients = [{id, name: `the command "${basename(file)}"`, send}];
	return {id, recipients, limits: {maxLength}, runsCommand: true, warnings: []};
}

// Linux refuses an argument longer than 128 KiB, and a character can take 4 bytes.
const maxArgumentLength = 30_000;

/**
 * The command gets the text on stdin. `{text}` in an argument is replaced with it too, and is never split into words.
 */
export function commandReporter([file, ...args]: string[]): Target {
	const takesText = args.some(argument => argument.includes('{text}'));
	const prepare = (notification: Notification) => {
		const message = messageOf(notification);
		const [count, jobs] = message.title.split(/ (.*)/s);
		const values: Record<string, string> = {
			count,
			jobs,
			text: takesText ? fitMessage(message, maxArgumentLength, String) : '',
		};
		const filled = args.map(word => word.replaceAll(/\{(count|jobs|text)\}/g, (_, name: string) => values[name]));
		return {program: {file, args: filled}, input: payloadOf(notification)};
	};

	return programTarget([file, ...args], prepare, takesText ? maxArgumentLength : undefined);
}

/** The subject that `commandReporter` takes its `{count}` and `{jobs}` from. */
export const commandSubject = '{count} {jobs}';

export function sendmailReporter(file: string, from: string, to: string, replyTo?: string): Target {
	async function prepare(notification: Notification): Promise<Call> {
		const message = messageOf(notification);
		const transport = (await import('nodemailer')).createTransport({streamTransport: true, newline: 'unix'});
		const text = fitMessage(message, maxMailLength, String);
		const mail = await transport.sendMail({from, to, replyTo, subject: message.title, text, html: message.html});
		const sender = mail.envelope.from ? ['-f', mail.envelope.from] : [];
		const input = Buffer.isBuffer(mail.message) ? mail.message : await buffer(mail.message);
		return {program: {file, args: ['-oi', ...sender, ...mail.envelope.to]}, input};
	}

	return programTarget([file, to], prepare, maxMailLength);
}
