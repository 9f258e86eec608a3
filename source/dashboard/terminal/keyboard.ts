import {parseKeys, type Key} from './keys.js';

// How long the rest of a sequence may take to follow its escape, before that counts as the escape key.
const escapeDelay = 40;
// A long paste comes in many chunks, and over a slow link with pauses between them.
const pasteDelay = 2000;

/** Turns the terminal's input into keys. Those that come while no screen listens wait for the next one. */
export class Keyboard {
	#listener: ((keys: Key[]) => void) | undefined;
	#waiting: Key[] = [];
	#unparsed = '';
	#timer: NodeJS.Timeout | undefined;

	readonly read = (chunk: string, isFinal = false): void => {
		clearTimeout(this.#timer);
		const {keys, rest, isPasting} = parseKeys(this.#unparsed + chunk, isFinal);
		this.#unparsed = rest;
		if (rest) this.#timer = setTimeout(this.read, isPasting ? pasteDelay : escapeDelay, '', true);
		this.#waiting.push(...keys);
		this.#deliver();
	};

	readonly listen = (listener: (keys: Key[]) => void): (() => void) => {
		this.#listener = listener;
		this.#deliver();
		return () => {
			if (this.#listener === listener) this.#listener = undefined;
		};
	};

	/** Puts keys back in the queue for the next screen, and stops sending keys to the current one. */
	readonly unread = (keys: Key[]): void => {
		this.#listener = undefined;
		this.#waiting.unshift(...keys);
	};

	#deliver(): void {
		if (this.#listener && this.#waiting.length > 0) this.#listener(this.#waiting.splice(0));
	}
}
