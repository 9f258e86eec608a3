import {closeSync} from 'node:fs';
import {constants} from 'node:os';
import {isatty} from 'node:tty';
import {Interrupt} from '../base/failure.js';

const usualSignals: NodeJS.Signals[] = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT'];

/**
 * The other signals that would end the process on the spot, with the terminal raw and the command running. Those that
 * report a crash, such as SIGSEGV, are left out, since no JavaScript may run after them.
 */
function rareSignals(): NodeJS.Signals[] {
	const names: NodeJS.Signals[] = ['SIGUSR2', 'SIGALRM', 'SIGVTALRM', 'SIGXCPU', 'SIGABRT', 'SIGBREAK'];
	if (process.platform === 'linux') names.push('SIGIO', 'SIGPWR', 'SIGSTKFLT');
	// Node's profiler takes its samples with this one.
	if (!/--(cpu-prof|prof|inspect)/.test([...process.execArgv, process.env.NODE_OPTIONS].join())) names.push('SIGPROF');
	// A signal that has a listener, as after Node's --report-on-signal, does not end the process.
	return names.filter(name => name in constants.signals && process.listenerCount(name) === 0);
}

/** Aborts when the process gets a signal to end. A second signal exits at once. */
export function interruptOnSignals(): AbortController {
	const controller = new AbortController();
	for (const name of [...usualSignals, ...rareSignals()]) {
		process.on(name, () => {
			const status = 128 + constants.signals[name];
			// When a terminal closes, both the shell and the system may send SIGHUP.
			if (controller.signal.aborted && name !== 'SIGHUP') process.exit(status);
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
