const {BlockList, isIP} = require('node:net');

const loopback = new BlockList();
loopback.addSubnet('127.0.0.0', 8);
loopback.addAddress('::1', 'ipv6');

/** Of all names only `localhost` counts, since the system may ask a name server about any other. */
function isLoopback(host) {
	const family = isIP(host);
	return family ? loopback.check(host, `ipv${family}`) : host.toLowerCase() === 'localhost';
}

module.exports = {isLoopback};
