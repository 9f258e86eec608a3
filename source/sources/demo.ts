// The source of the demo: this machine's load and memory, plus a made-up upload queue.
import {cpus, freemem, loadavg, totalmem, uptime, type CpuInfo} from 'node:os';
import type {Source} from './source.js';

const round = (number: number, places: number) => Number(number.toFixed(places));
const mebibytes = (bytes: number) => Math.round(bytes / 2 ** 20);
const totalTime = ({times}: CpuInfo) => Object.values(times).reduce((sum, time) => sum + time, 0);

const regions = ['eu-west', 'us-east', 'ap-south'];
const pollsPerUpload = 4;
const uploadCount = 6;

/** A made-up queue. Every few polls the oldest upload leaves and a new one joins. */
export function uploadsAt(poll: number) {
	const oldest = Math.floor(poll / pollsPerUpload);
	return Array.from({length: uploadCount}, (_, place) => {
		const id = oldest + place;
		const age = poll - (id - uploadCount + 1) * pollsPerUpload;
		const [start, end] = [pollsPerUpload + 1, (uploadCount - 1) * pollsPerUpload - 2];
		const pollsSending = Math.max(0, Math.min(age, end) - start);
		const outcome = id % 3 === 0 ? 'failed' : 'done';
		const state = age < start ? 'queued' : age < end ? 'running' : outcome;
		return {
			name: `backup-${101 + id}`,
			state,
			region: regions[id % regions.length],
			bytes_sent: pollsSending * (24_000 + ((id * 37_813) % 90_000)) + ((pollsSending ** 2 * 7919) % 9000),
			chunks_sent: pollsSending * (6 + ((id * 7) % 20)),
			...(state === 'failed' && {error: 'the bucket is full'}),
		};
	});
}

/** The made-up queue makes sure that something changes even on an idle machine. */
export function demoSource(): Source {
	let polls = 0;
	let previousCpus: CpuInfo[] = [];
	const busyPercent = (cpu: CpuInfo, index: number) => {
		const before = previousCpus.at(index);
		const total = totalTime(cpu) - (before ? totalTime(before) : 0);
		return total > 0 ? Math.round(100 * (1 - (cpu.times.idle - (before?.times.idle ?? 0)) / total)) : 0;
	};

	return {
		kind: 'demo',
		title: 'demo: this machine',
		origin: 'demo',
		read() {
			const now = cpus();
			const [total, free] = [totalmem(), freemem()];
			const figures = {
				uptime_seconds: Math.round(uptime()),
				load: Object.fromEntries(loadavg().map((load, index) => [['1m', '5m', '15m'][index], round(load, 2)])),
				memory: {
					total_mib: mebibytes(total),
					free_mib: mebibytes(free),
					used_percent: round(100 * (1 - free / total), 1),
				},
				cpus: now.map((cpu, index) => ({name: `cpu${index}`, busy_percent: busyPercent(cpu, index)})),
				made_up_uploads: uploadsAt(polls++),
			};
			previousCpus = now;
			return Promise.resolve({bytes: Buffer.from(JSON.stringify(figures))});
		},
	};
}
