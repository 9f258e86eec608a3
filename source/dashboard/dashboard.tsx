// The full-screen interface. Data flows one way:
//
//   watcher → store/ → ViewContext ─┐
//                                   ├→ panes/ (lines of text) → components/ (Ink) → terminal/screen.ts
//   keys → view/reducer.ts → View ──┘
//
// screens/watch-screen.tsx joins these parts, and show.tsx has the entry points. To add a pane, see panes/index.ts.
// To add a key, see keymap.ts.
import {PassThrough} from 'node:stream';
import {render} from 'ink';
import type {ReactNode} from 'react';
import {wantsColor, type Settings} from '../options/settings.js';
import {TerminalContext, type Terminal} from './hooks/use-terminal.js';
import {abilitiesOf} from './terminal/abilities.js';
import {Keyboard} from './terminal/keyboard.js';
import {ScreenWriter} from './terminal/screen.js';
import {saveScreenshot} from './terminal/screenshot.js';
import {TerminalSession} from './terminal/session.js';
import type {Size} from './view/view.js';

/** Puts a React screen on the terminal, and gives it a `Terminal` to work with. */
export class Dashboard {
	/** Resolves when a key quits. Rejects if drawing fails. */
	readonly quit: Promise<void>;

	readonly #session: TerminalSession;
	readonly #screen: ScreenWriter;
	readonly #keyboard = new Keyboard();
	readonly #resizeListeners = new Set<() => void>();
	readonly #roots: Array<ReturnType<typeof render>> = [];
	#size: Size;
	#onQuit = () => {};
	#onError: (error: unknown) => void = () => {};

	constructor(readonly settings: Settings) {
		this.#session = new TerminalSession(!settings.noMouse, () => this.#redraw());
		this.#size = this.#session.size;
		this.#screen = new ScreenWriter(
			text => this.#session.write(text),
			() => this.#size,
			wantsColor(settings),
			abilitiesOf(process.env),
		);
		this.quit = new Promise((resolve, reject) => {
			this.#onQuit = resolve;
			this.#onError = reject;
		});
	}

	open(screen: ReactNode): void {
		this.#session.open();
		this.#exportSize();
		const header = this.#mount(null);
		const terminal: Terminal = {
			keyboard: this.#keyboard,
			hasTitle: !this.settings.noTitle,
			getSize: () => this.#size,
			onResize: listener => {
				this.#resizeListeners.add(listener);
				return () => void this.#resizeListeners.delete(listener);
			},
			renderHeader: header.rerender,
			// OSC 52 asks the terminal to set the clipboard, which also works over SSH.
			copy: text => this.#session.write(`\u001B]52;c;${Buffer.from(text).toString('base64')}\u0007`),
			save: () => saveScreenshot(this.#screen.text, this.settings.shotsdir),
			suspend: () => this.#session.suspend(),
			redraw: () => this.#redraw(),
			quit: () => this.#onQuit(),
		};
		this.#mount(<TerminalContext value={terminal}>{screen}</TerminalContext>);
		this.#session.keyboard?.on('data', this.#keyboard.read);
	}

	close(): void {
		this.#session.keyboard?.off('data', this.#keyboard.read);
		this.#session.close();
		for (const root of this.#roots.splice(0).reverse()) root.unmount();
	}

	readonly ring = () => this.#session.write('\u0007');

	#mount(node: ReactNode): ReturnType<typeof render> {
		const root = render(node, {
			stdout: this.#screen.addRegion(),
			stdin: new PassThrough() as unknown as NodeJS.ReadStream,
			// In debug mode Ink writes each frame whole and at once, even if the `CI` variable is set.
			debug: true,
			isScreenReaderEnabled: false,
			exitOnCtrlC: false,
			patchConsole: false,
		});
		root.waitUntilExit().catch(this.#onError);
		this.#roots.push(root);
		return root;
	}

	#redraw(): void {
		const {size} = this.#session;
		if (size.columns !== this.#size.columns || size.rows !== this.#size.rows) this.#size = size;
		this.#exportSize();
		for (const listener of this.#resizeListeners) listener();
		this.#screen.invalidate();
	}

	/** As under watch(1), a command that lays out text learns how much room there is. */
	#exportSize(): void {
		const {columns, rows} = this.#size;
		Object.assign(process.env, {COLUMNS: String(columns), LINES: String(rows)});
	}
}
