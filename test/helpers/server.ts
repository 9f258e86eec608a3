import {execFileSync} from 'node:child_process';
import {once} from 'node:events';
import http from 'node:http';
import https from 'node:https';
import net from 'node:net';
import {buffer} from 'node:stream/consumers';
import {onTestFinished} from 'vitest';
import {scratch} from './files.js';

/** A loopback server for one test. `requests` has what it was sent, and the handler gets each one's number. */
export async function serve(handler, {tls, listen = {host: '127.0.0.1', port: 0}} = {}) {
	const requests = [];
	const listener = async (request, response) => {
		const body = await buffer(request).catch(() => Buffer.alloc(0));
		const {method, url, headers} = request;
		const seen = {method, url, headers, body: body.toString(), time: Date.now()};
		handler(seen, response, requests.push(seen) - 1);
	};

	const server = tls ? https.createServer(tls, listener) : http.createServer(listener);
	const sockets = new Set();
	server.on('connection', socket => sockets.add(socket.once('close', () => sockets.delete(socket))));
	await once(server.listen(listen), 'listening');
	onTestFinished(() => {
		for (const socket of sockets) socket.destroy();
		server.close();
	});
	const {port} = server.address();
	return {server, requests, port, url: `${tls ? 'https' : 'http'}://127.0.0.1:${port}`};
}

export const answer =
	(body, status = 200, headers = {}) =>
	(_, response) =>
		response.writeHead(status, headers).end(body);

/** Gives each handler one request, and the last all that follow. */
export const inTurn =
	(...handlers) =>
	(request, response, index) =>
		handlers[Math.min(index, handlers.length - 1)](request, response);

/** A self-signed certificate for 127.0.0.1. */
export function makeCertificate() {
	const folder = scratch();
	const request = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -keyout key -out cert -days 2';
	const subject = ['-subj', '/CN=test', '-addext', 'subjectAltName=IP:127.0.0.1'];
	execFileSync('openssl', [...request.split(' '), ...subject], {cwd: folder.cwd, stdio: 'ignore'});
	return {tls: {key: folder.read('key'), cert: folder.read('cert')}, path: folder.path('cert')};
}

/** A SOCKS 4, 4a and 5 proxy that leads only to loopback. `targets` has what it was asked for. */
export async function serveSocks() {
	const targets = [];
	const sockets = [];
	const server = net.createServer(async socket => {
		sockets.push(socket.on('error', () => undefined));
		const receive = async () => (await once(socket, 'data'))[0];
		const relay = (target, reply) => {
			targets.push(target);
			const upstream = net.connect(target.port, '127.0.0.1', () => socket.write(Buffer.from(reply)));
			sockets.push(upstream.on('error', () => socket.destroy()));
			socket.pipe(upstream).pipe(socket);
		};

		const hello = await receive();
		if (hello[0] === 4) {
			const host = hello[4] === 0 ? hello.toString('latin1', 8).split('\0')[1] : hello.subarray(4, 8).join('.');
			return relay({host, port: hello.readUInt16BE(2)}, [0, 90, 0, 0, 0, 0, 0, 0]);
		}

		let login;
		const hasLogin = hello.subarray(2).includes(2);
		socket.write(Buffer.from([5, hasLogin ? 2 : 0]));
		if (hasLogin) {
			const bytes = await receive();
			login = `${bytes.subarray(2, 2 + bytes[1])}:${bytes.subarray(3 + bytes[1])}`;
			socket.write(Buffer.from([1, 0]));
		}

		const request = await receive();
		const host = request[3] === 3 ? String(request.subarray(5, -2)) : request.subarray(4, -2).join('.');
		relay({host, port: request.readUInt16BE(request.length - 2), login}, [5, 0, 0, 1, 0, 0, 0, 0, 0, 0]);
	});
	await once(server.listen(0, '127.0.0.1'), 'listening');
	onTestFinished(() => {
		for (const socket of sockets) socket.destroy();
		server.close();
	});
	return {server, targets, host: `127.0.0.1:${server.address().port}`};
}
