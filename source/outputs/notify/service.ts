// What describes a service that is reached over HTTP, and the helpers that such descriptions share.
import type {Address} from './address.js';
import type {Message} from './message.js';
import type {ReplyRules, Request} from './post.js';
import type {Limits} from './target.js';

export type Service = {
	name: string;
	/** How it is written, for the message that says it was not. */
	form: string;
	/** Whether a final `s` in the scheme selects TLS. */
	hasSecureForm?: true;
	limits: Limits & {maxLength: number};
	/** Rewrites a URL as the service itself hands it out into the service's scheme. Other text is left as it is. */
	fromNativeUrl?: (url: string) => string;
	/** Gives undefined if the address is incomplete. Options that this does not read cause a warning. */
	read: (address: Address) => Account | undefined;
};

export type Account = ReplyRules & {
	/** The origin that gets the requests, unless `?endpoint=` names another. */
	server: string;
	/** Each gets its own request. Left out if the address itself says where messages go. */
	recipients?: string[];
	/** Whether messages to the user must number the recipients, and not name them. */
	hasSecretRecipients?: boolean;
	/** `id` is the same each time that this message is tried. */
	build: (message: Message, recipient: string, id: string) => Omit<Request, 'url'> & {path: string};
};

const zeroWidthSpace = '\u200B';

export const bytesOf = (text: string) => Buffer.byteLength(text);

export const escapeMarkup = (text: string) =>
	text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');

export const withoutMentions = (text: string) => text.replaceAll(/@|<(?=[!#\w])/g, `$&${zeroWidthSpace}`);

export const fenced = (text: string) =>
	`\`\`\`\n${withoutMentions(text).replaceAll('`', `\`${zeroWidthSpace}`)}\n\`\`\``;

export const pathOf = (...parts: string[]) =>
	parts.map(part => `/${encodeURIComponent(part).replaceAll('%3A', ':')}`).join('');

export const ownServer = ({isSecure, host}: Address) => `${isSecure ? 'https' : 'http'}://${host}`;
