// Preloaded into the program, to skip its waits between retries. When nothing but timers keeps the process alive, the
// clock jumps to the first of them. While a command, a connection or a read is under way, time passes as usual, so no
// time-out fires early, however busy the machine is.
//
// The real timers do not keep the process alive, so Node emits `beforeExit` at just that moment.
const real = {setTimeout, clearTimeout, dateNow: Date.now, now: performance.now.bind(performance)};
const pending = new Set();
let skipped = 0;

class Timer {
	keepsAlive = true;
	#callback;
	#realTimer;

	constructor(callback, delay) {
		this.#callback = callback;
		this.dueAt = performance.now() + delay;
		this.schedule();
	}

	schedule() {
		this.cancel();
		pending.add(this);
		const fire = () => {
			pending.delete(this);
			this.#callback();
		};

		this.#realTimer = real.setTimeout(fire, Math.max(0, Math.ceil(this.dueAt - performance.now()))).unref();
	}

	cancel() {
		pending.delete(this);
		real.clearTimeout(this.#realTimer);
	}

	ref() {
		this.keepsAlive = true;
		return this;
	}

	unref() {
		this.keepsAlive = false;
		return this;
	}
}

Date.now = () => real.dateNow() + skipped;
performance.now = () => real.now() + skipped;
globalThis.setTimeout = (callback, delay = 0, ...args) => new Timer(() => callback(...args), delay);
globalThis.clearTimeout = timer => (timer instanceof Timer ? timer.cancel() : real.clearTimeout(timer));

process.on('beforeExit', () => {
	const timers = [...pending].sort((a, b) => a.dueAt - b.dueAt);
	if (!timers.some(({keepsAlive}) => keepsAlive)) return;
	skipped += Math.max(0, Math.ceil(timers[0].dueAt - performance.now()));
	for (const timer of timers) timer.schedule();
	// Keeps the process alive until the first has fired.
	real.setTimeout(() => undefined, 1);
});
