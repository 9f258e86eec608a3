// Targets are written as Apprise writes them, `scheme://user:password@host/path?query`. Many are not valid URLs.
// An Address notes which parts a service has read, so that the user can be warned about all the others.
import {Failure} from '../base/failure.js';
import {percentDecode} from '../io/http/client.js';

export class Address {
	static parse(text: string): Address | undefined {
		const parts = /^([a-z]+):\/\/(?:([^/?]*)@)?([^/?]*)([^?]*)\??(.*)$/is.exec(text.trim());
		return parts ? new Address(parts) : undefined;
	}

	readonly scheme: string;
	/** With its port. */
	readonly host: string;
	readonly path: string[];

	readonly #user: string;
	readonly #password: string;
	readonly #query: URLSearchParams;
	readonly #ignored: string[] = [];
	readonly #read = {user: false, password: false, options: new Set<string>()};
	readonly #recipients = {pathStart: Infinity, options: new Set<string>()};

	private constructor([, scheme, login = '', host, path, query]: Array<string | undefined>) {
		const [user, password = ''] = login.split(/:(.*)/s);
		this.scheme = scheme!.toLowerCase();
		this.host = percentDecode(host!);
		this.path = path!.split('/').filter(Boolean).map(percentDecode);
		this.#user = percentDecode(user);
		this.#password = percentDecode(password);
		// A plus in a mail address is a plus.
		this.#query = new URLSearchParams(query!.replaceAll('+', '%2B'));
	}

	get isSecure(): boolean {
		return this.scheme.endsWith('s');
	}

	/** The name before the `@`, whatever `?user=` says. */
	get writtenUser(): string {
		this.#read.user = true;
		return this.#user;
	}

	get user(): string {
		const written = this.writtenUser;
		return this.option('user') ?? written;
	}

	get password(): string {
		this.#read.password = true;
		return this.option('pass', 'password') ?? this.#password;
	}

	/** The value of the first of these options that has one. */
	option(...names: string[]): string | undefined {
		return this.#values(names).at(0);
	}

	/** An option with fixed values, in any letter case. Another value is refused: a guess could misdirect a secret. */
	choice<Value extends string>(name: string, values: readonly Value[]): Value | undefined {
		const value = this.option(name)?.toLowerCase();
		if (value === undefined || values.includes(value as Value)) return value as Value | undefined;
		throw new Failure(`does not know that ?${name}= of ${this.scheme}://. Use ${values.join(' or ')}.`);
	}

	/** An option whose value `parse` may not understand, in which case it is ignored with a warning. */
	parsedOption<Value>(names: string[], parse: (text: string) => Value | undefined): Value | undefined {
		const text = this.option(...names);
		const value = text === undefined ? undefined : parse(text.toLowerCase());
		if (text !== undefined && value === undefined) this.ignore(`the value of ?${names[0]}=`);
		return value;
	}

	flag(name: string): boolean | undefined {
		return this.parsedOption([name], text => {
			if (/^(y|yes|true|on|1|enabled?|always)$/.test(text)) return true;
			return /^(n|no|false|off|0|disabled?|never)$/.test(text) ? false : undefined;
		});
	}

	/** The lists of recipients as written: the path from this segment on, and these options. */
	recipientLists(pathStart: number, ...options: string[]): string[] {
		this.#recipients.pathStart = Math.min(pathStart, this.#recipients.pathStart);
		for (const name of options) this.#recipients.options.add(name);
		return [...this.path.slice(pathStart), ...this.#values(options)];
	}

	/** Each recipient once. One that does not match the pattern is ignored with a warning. */
	recipients(pattern: RegExp, pathStart: number, ...options: string[]): string[] {
		const all = this.recipientLists(pathStart, ...options).flatMap(list => list.split(/[\s,]+/).filter(Boolean));
		for (const [index, name] of all.entries()) if (!pattern.test(name)) this.ignore(`recipient ${index + 1}`);
		return [...new Set(all.filter(name => pattern.test(name)))];
	}

	/** `part` is shown to the user, so it must describe the part without quoting it. */
	ignore(part: string): void {
		this.#ignored.push(part);
	}

	/** The parts that nothing has read. No value is repeated, nor a name that may itself be a token. */
	ignoredParts(): string[] {
		const options = [...this.#query]
			.filter(([name]) => !this.#read.options.has(name.toLowerCase()))
			.map(([name, value]) => (value && /^[+:-]?[a-z_-]{1,20}$/i.test(name) ? `?${name}=` : 'an option'));
		const user = this.#user && !this.#read.user ? ['the user name'] : [];
		const password = this.#password && !this.#read.password ? ['the password'] : [];
		return [...new Set([...user, ...password, ...this.#ignored, ...options])];
	}

	/** What the id of a whole target is made from. Recordings store that id, so this must not change. */
	identity(): unknown[] {
		// A password is left out, since it is short enough to be guessed from its hash.
		return [this.scheme, this.#user, this.host, this.path, String(this.#query)];
	}

	/** The same without the recipients, so that editing their list leaves the ids of the others as they are. */
	identityWithoutRecipients(): unknown[] {
		const {pathStart, options} = this.#recipients;
		const leftOut = ['pass', 'password', ...options];
		const query = [...this.#query].filter(([name]) => !leftOut.includes(name.toLowerCase()));
		// In `PASSWORD@HOST?user=NAME`, what stands in the user's place is the password.
		const user = this.#query.has('user') && !this.#password ? '' : this.#user;
		return [this.scheme, user, this.host, this.path.slice(0, pathStart), query];
	}

	#values(names: string[]): string[] {
		for (const name of names) this.#read.options.add(name);
		const pairs = [...this.#query].filter(([, value]) => value !== '');
		return names.flatMap(name => pairs.filter(([key]) => key.toLowerCase() === name).map(([, value]) => value));
	}
}
