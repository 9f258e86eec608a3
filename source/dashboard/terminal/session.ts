import {closeSync, openSync} from 'node:fs';
import {isatty, ReadStream} from 'node:tty';
import {after} from '../../base/timers.js';
import {isInBackground} from '../../io/process-list.js';
import {screenSize} from '../../options/settings.js';
import type {Size} from '../view/view.js';

// The alternate screen, no cursor, and no wrapping, so that a character wider than we think cannot push a row down.
// Pasted text comes in brackets, so that it is not taken for keys.
const enterFullScreen = '\u001B[?1049h\u001B[?25l\u001B[?7l\u001B[?2004h';
const leaveFullScreen = '\u001B[0m\u001B[?2004l\u001B[?7h\u001B[?25h\u001B[?1049l';
const mouseOn = '\u001B[?1000h\u001B[?1006h';
const mouseOff = '\u001B[?1006l\u001B[?1000l';

const hangUpCheckInterval = 500;
/** How long a signal to end gets to be handled, when it comes together with SIGCONT. */
const backgroundDelay = 500;

/** Keys come from the terminal even where stdin is a pipe. */
function openKeyboard(): ReadStream | undefined {
	if (isatty(0)) return process.stdin;
	try {
		return new ReadStream(openSync(process.platform === 'win32' ? String.raw`\\.\CONIN$` : '/dev/tty', 'r+'));
	} catch {
		return undefined;
	}
}

/** Node sets the keyboard's mode once more as it exits, which would stop a job in the background for good. */
function closeIfInBackground(keyboard: ReadStream | undefined): void {
	const fd = (keyboard as {_handle?: {fd?: number}} | undefined)?._handle?.fd;
	if (fd !== undefined && fd >= 0 && isInBackground()) closeSync(fd);
}

/** Switches the terminal to full screen and raw mode, and restores it on exit, on suspend and after a crash. */
export class TerminalSession {
	readonly keyboard = openKeyboard();

	readonly #usesMouse: boolean;
	readonly #onRedraw: () => void;
	#isActive = false;
	#hangUpCheck: NodeJS.Timeout | undefined;
	#cancelResume = () => {};

	/** `onRedraw` is called when what is on screen can no longer be trusted. */
	constructor(usesMouse: boolean, onRedraw: () => void) {
		this.#usesMouse = usesMouse && this.keyboard !== undefined;
		this.#onRedraw = onRedraw;
		this.keyboard?.setEncoding('utf8').on('error', () => undefined);
	}

	get size(): Size {
		return screenSize();
	}

	open(): void {
		// Runs before other exit listeners, so that a crash is reported on the normal screen.
		process.prependListener('exit', this.#leave).on('SIGTSTP', this.#stop).on('SIGCONT', this.#resume);
		process.on('exit', () => closeIfInBackground(this.keyboard));
		process.stdout.on('resize', this.#onRedraw);
		// The system sends SIGHUP only to the leader of the terminal's session, which need not pass it on.
		this.#hangUpCheck = setInterval(() => isatty(1) || process.emit('SIGHUP'), hangUpCheckInterval).unref();
		this.#enter();
	}

	close(): void {
		clearInterval(this.#hangUpCheck);
		this.#cancelResume();
		this.#leave();
		process.off('exit', this.#leave).off('SIGTSTP', this.#stop).off('SIGCONT', this.#resume);
		process.stdout.off('resize', this.#onRedraw);
		this.keyboard?.pause();
	}

	write(text: string): void {
		if (this.#isActive) process.stdout.write(text);
	}

	/** Raw mode turns ctrl+z into a key. This does what the terminal would have: it stops the whole job. */
	suspend(): void {
		if (process.platform !== 'win32') this.#stopProcess(0);
	}

	readonly #stop = () => this.#stopProcess(process.pid);

	#stopProcess(pid: number): void {
		this.#leave();
		process.off('SIGTSTP', this.#stop);
		// This returns when the shell lets us go on, or at once if there is no shell that could.
		process.kill(pid, 'SIGTSTP');
		process.on('SIGTSTP', this.#stop);
		this.#resume();
	}

	/** In the background, taking the terminal stops us until `fg`. But `kill %1` wakes us there only so that we can end. */
	readonly #resume = () => {
		this.#cancelResume();
		if (isInBackground()) this.#cancelResume = after(backgroundDelay, this.#takeTerminal);
		else this.#takeTerminal();
	};

	readonly #takeTerminal = () => {
		// The shell has reset the terminal meanwhile, and Node sets a mode only when it thinks that it differs.
		this.#setRawMode(false);
		this.#enter();
		// A stopped process gets no resize signal, so have Node read the size again.
		process.kill(process.pid, 'SIGWINCH');
		this.#onRedraw();
	};

	#enter(): void {
		this.#setRawMode(true);
		const wasActive = this.#isActive;
		this.#isActive = true;
		if (!wasActive) this.write(enterFullScreen + (this.#usesMouse ? mouseOn : ''));
	}

	readonly #leave = () => {
		this.write((this.#usesMouse ? mouseOff : '') + leaveFullScreen);
		this.#isActive = false;
		// A shell that is hung up on takes the terminal back, and exits. If that stopped us, nobody might wake us again.
		if (!isInBackground()) this.#setRawMode(false);
	};

	#setRawMode(isRaw: boolean): void {
		try {
			this.keyboard?.setRawMode(isRaw);
		} catch {
			// The terminal is gone.
		}
	}
}
