import {closeSync} from 'node:fs';
import {constants} from 'node:os';
import {isatty} from 'node:tty';
import {Interrupt} from '../base/failure.js';

/** Aborts when the process gets a signal to end. A second signal exits at once. */
export function interruptOnSignals(): AbortController {
	const controller = new AbortController();
	for (const name of ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT'] as const) {
		process.on(name, () => {
			const status = 128 + constants.signals[name];
			if (controller.signal.aborted) process.exit(status);
			controller.abort(new Interrupt(status));
		});
	}

	return controller;
}

/**
 * Node resets the terminal as it exits, and crashes if that has hung up. Closing its descriptors first prevents this.
 */
export function surviveHangUp(): void {
	const terminals = [0, 1, 2].filter(fd => isatty(fd));
	process.on('exit', () => {
		for (const fd of terminals) if (!isatty(fd)) closeSync(fd);
	});
}
