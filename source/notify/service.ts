// The type that describes a service which is reached over HTTP, and helpers for writing such descriptions.
import type {Address} from './address.js';
import type {Message} from './message.js';
import type {ReplyRules, Request} from './post.js';
import type {Limits} from './target.js';

export type Service = {
	name: string;
	/** The form of its address, for the error about an incomplete one. */
	form: string;
	/** Whether a final `s` in the scheme selects TLS. */
	hasSecureForm?: true;
	limits: Limits & {maxLength: number};
	/** Rewrites the service's own webhook URL into its scheme, such as `slack://`. Other text is left as it is. */
	fromNativeUrl?: (url: string) => string;
	/** Returns undefined if the address is incomplete. Options that this does not read cause a warning. */
	read: (address: Address) => Account | undefined;
};

/** What a service makes of one address: where to send, and how to build a request. */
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

export const byteLengthOf = (text: string) => Buffer.byteLength(text);

/** An invisible space keeps `@here` and `<!channel>` in watched text from notifying anyone. */
export const withoutMentions = (text: string) => text.replaceAll(/@|<(?=[!#\w])/g, `$&${zeroWidthSpace}`);

/** A Markdown code block that no backticks in the text can end. */
export const inCodeFence = (text: string) =>
	`\`\`\`\n${withoutMentions(text).replaceAll('`', `\`${zeroWidthSpace}`)}\n\`\`\``;

/** A URL path from unescaped segments. Colons stay, since Telegram's tokens have one. */
export const pathOf = (...parts: string[]) =>
	parts.map(part => `/${encodeURIComponent(part).replaceAll('%3A', ':')}`).join('');

export const selfHostedOrigin = ({isSecure, host}: Address) => `${isSecure ? 'https' : 'http'}://${host}`;
