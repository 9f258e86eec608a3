// Reporters that are programs: urlwatch's `shell`, webchanges' `run_command`, and sendmail.
import {basename} from 'node:path';
import {buffer} from 'node:stream/consumers';
import {runProgram, type Program} from '../../sources/process.js';
import {digest} from '../notify/ids.js';
import {maxMailLength} from '../notify/mail.js';
import {eventOf, fitMessage, messageOf} from '../notify/message.js';
import {Refusal, withoutSecrets} from '../notify/refusal.js';
import type {Letter, Target} from '../notify/target.js';

type Call = {program: Program; input?: Buffer; env?: Record<string, string>};

function programTarget([file, ...args]: string[], prepare: (letter: Letter) => Call | Promise<Call>, maxLength?: number): Target {
	const id = digest(['program', file, ...args]);
	async function send(letter: Letter, signal: AbortSignal) {
		const {program, ...call} = await prepare(letter);
		const {code, ending, stderr} = await runProgram(program, {...call, signal, maxSize: Infinity, isChatter: true});
		if (code === 0) return {};
		const said = withoutSecrets(stderr.trim().split(/\r?\n/).slice(-3).join('\n'), []);
		throw new Refusal(said ? `${ending}: ${said}` : ending, 'temporary');
	}

	const recipients = [{id, name: `the command "${basename(file)}"`, send}];
	return {id, recipients, limits: {maxLength}, runsCommand: true, warnings: []};
}

// Linux refuses an argument longer than 128 KiB.
const maxArgumentLength = 30_000;

/** The command gets the text on stdin. `{text}` in an argument is replaced with it, and stays that one argument. */
export function commandReporter([file, ...args]: string[]): Target {
	const takesText = args.some(argument => argument.includes('{text}'));
	const prepare = (letter: Letter) => {
		const message = messageOf(letter);
		const [count, jobs] = message.title.split(/ (.*)/s);
		const values: Record<string, string> = {
			count,
			jobs,
			text: takesText ? fitMessage(message, maxArgumentLength, String) : '',
		};
		const filled = args.map(word => word.replaceAll(/\{(count|jobs|text)\}/g, (_, name: string) => values[name]));
		return {program: {file, args: filled}, input: eventOf(letter)};
	};

	return programTarget([file, ...args], prepare, takesText ? maxArgumentLength : undefined);
}

/** The subject that `commandReporter` takes its `{count}` and `{jobs}` from. */
export const commandSubject = '{count} {jobs}';

export function sendmailReporter(file: string, from: string, to: string, replyTo?: string): Target {
	async function prepare(letter: Letter): Promise<Call> {
		const message = messageOf(letter);
		const transport = (await import('nodemailer')).createTransport({streamTransport: true, newline: 'unix'});
		const text = fitMessage(message, maxMailLength, String);
		const mail = await transport.sendMail({from, to, replyTo, subject: message.title, text, html: message.html});
		const sender = mail.envelope.from ? ['-f', mail.envelope.from] : [];
		const input = Buffer.isBuffer(mail.message) ? mail.message : await buffer(mail.message);
		return {program: {file, args: ['-oi', ...sender, ...mail.envelope.to]}, input};
	}

	return programTarget([file, to], prepare, maxMailLength);
}
