// Preloaded into every Node process and thread of the tests. It refuses each connection, datagram and look-up that is not
// for loopback, and notes it in the file NETWORK_GUARD_LOG, so that the test fails even if the program hides the error.
const {ChildProcess} = require('node:child_process');
const dgram = require('node:dgram');
const dns = require('node:dns');
const {appendFileSync} = require('node:fs');
const {syncBuiltinESMExports} = require('node:module');
const net = require('node:net');
const {isLoopback} = require('./loopback.cjs');

// The guard's own tests name a loopback host here, so that nothing leaves the machine even if the guard is broken.
const isAllowed = host => isLoopback(host) && host !== process.env.NETWORK_GUARD_ALSO_REFUSE;

function refuse(attempt) {
	const log = process.env.NETWORK_GUARD_LOG;
	if (log) appendFileSync(log, `${attempt}\n`);
	return Object.assign(new Error(`Tests may reach only loopback. Refused: ${attempt}`), {code: 'ENETUNREACH'});
}

/** Calls `check` with the method's arguments. If that returns an error, `fail` takes the method's place. */
function guard(owner, name, check, fail) {
	const original = owner[name];
	function guarded(...args) {
		const error = check.apply(this, args);
		return error ? fail.call(this, error, args) : original.apply(this, args);
	}

	// `util.promisify` reads symbols on the function.
	owner[name] = Object.defineProperties(guarded, Object.getOwnPropertyDescriptors(original));
}

function callBack(error, args) {
	const callback = args.at(-1);
	process.nextTick(() => (typeof callback === 'function' ? callback(error) : this.emit('error', error)));
}

guard(
	net.Socket.prototype,
	'connect',
	function (...args) {
		const [first, second] = args.flat();
		const {path, host, port} = typeof first === 'object' ? first : {port: first, host: second};
		if (path || !host || typeof host !== 'string') return undefined;
		const check = address => (isAllowed(address) ? undefined : refuse(`connect to ${address} port ${port}`));
		if (net.isIP(host)) return check(host);
		// A name is checked when it is looked up. The caller may have its own look-up, so the answer is checked too.
		this.on('lookup', (_, address) => {
			const error = address && check(address);
			if (error) this.destroy(error);
		});
		return undefined;
	},
	function (error) {
		this.connecting = true;
		setImmediate(() => this.destroy(error));
		return this;
	},
);

for (const name of ['send', 'connect']) {
	const check = (...args) => {
		const host = args.slice(1).find(value => typeof value === 'string');
		return host && !isAllowed(host) && refuse(`send a datagram to ${host}`);
	};

	guard(dgram.Socket.prototype, name, check, callBack);
}

for (const [api, fail] of [
	[dns, callBack],
	[dns.promises, error => Promise.reject(error)],
]) {
	// Looking up an address asks nobody, and `listen` does it.
	guard(api, 'lookup', host => host && !net.isIP(host) && !isAllowed(host) && refuse(`look up ${host}`), fail);
	guard(api, 'lookupService', host => !isAllowed(host) && refuse(`look up ${host}`), fail);
	// These ask a name server whatever the name is.
	for (const owner of [api, api.Resolver.prototype]) {
		for (const name of Object.keys(api).filter(key => /^(resolve|reverse)/.test(key)))
			guard(owner, name, host => refuse(`ask a name server about ${host}`), fail);
	}
}

// Chromium has its own network code. These rules hold for addresses as well as names.
const {spawn} = ChildProcess.prototype;
ChildProcess.prototype.spawn = function (options) {
	if (options.args?.includes('--remote-debugging-pipe')) {
		const exceptions = ['localhost', '127.0.0.1', '::1'].filter(isAllowed).map(host => `EXCLUDE ${host}`);
		options.args.push(`--host-resolver-rules=${['MAP * ~NOTFOUND', ...exceptions].join(', ')}`);
	}

	return spawn.call(this, options);
};

syncBuiltinESMExports();
