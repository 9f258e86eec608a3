// 200 jobs with `css` and `html2text`, run by jsonwatch and by urlwatch on the same loopback pages.
import {spawn, spawnSync} from 'node:child_process';
import {once} from 'node:events';
import {mkdtempSync, writeFileSync} from 'node:fs';
import {createServer} from 'node:http';
import {join} from 'node:path';
import {text} from 'node:stream/consumers';
import {env, executable, folder, report} from './measure.js';

const jobCount = 200;
const cases = {
	small: {title: '5 kB', products: 25, latency: 0},
	large: {title: '100 kB', products: 500, latency: 0},
	slow: {title: '5 kB after 200 ms', products: 25, latency: 200},
};

// Python comes with urlwatch, and can tell what a child has used.
const tellUsage = `import resource, subprocess, sys
subprocess.call(sys.argv[1:])
used = resource.getrusage(resource.RUSAGE_CHILDREN)
print(used.ru_utime + used.ru_stime, used.ru_maxrss, file=sys.stderr)`;

function pageOf(path, products, round) {
	const product = id =>
		`<li class="product" data-id="${id}"><a href="/products/${id}"><h3>Product ${id} of ${path}</h3></a>
<p>A plain thing, <em>well</em> made &amp; easy to mend.</p><span class="price">${id === 3 ? round : id}.99</span></li>`;
	const list = (from, to) => Array.from({length: to - from}, (_, index) => product(from + index)).join('\n');
	return `<!doctype html><html><head><title>Shop</title></head><body>
<main><ul>${list(0, products / 5)}</ul></main><aside><ul>${list(products / 5, products)}</ul></aside></body></html>`;
}

async function measure(command, home, expected) {
	const start = performance.now();
	const child = spawn('python3', ['-c', tellUsage, ...command], {cwd: home, env: {...env, HOME: home}});
	const [stdout, stderr] = await Promise.all([text(child.stdout), text(child.stderr)]);
	const [cpu, peak] = stderr.trim().split('\n').at(-1).split(' ').map(Number);
	if ((stdout.match(/^(NEW|CHANGED): /gm)?.length ?? 0) !== expected) throw new Error(`${command[0]}: ${stderr}`);
	return {cpu, peak: peak * 1.024e-3, time: (performance.now() - start) / 1000};
}

async function rowsOf({title, products, latency}) {
	let round = 0;
	const server = createServer(({url}, response) => {
		response.setHeader('content-type', 'text/html; charset=utf-8');
		setTimeout(() => response.end(pageOf(url, products, round)), latency);
	});
	await once(server.listen(0, '127.0.0.1'), 'listening');
	const home = mkdtempSync(join(folder, 'home-'));
	const job = (_, index) => `url: http://127.0.0.1:${server.address().port}/${index}\nfilter: [css: main, html2text]\n`;
	writeFileSync(join(home, 'urls.yaml'), Array.from({length: jobCount}, job).join('---\n'), {mode: 0o600});
	writeFileSync(join(home, 'config.yaml'), 'report: {stdout: {enabled: true, color: false}}\n');

	const rows = [];
	for (const run of ['First', 'Unchanged', 'All changed']) {
		if (run === 'All changed') round++;
		const expected = run === 'Unchanged' ? 0 : jobCount;
		const ourArgs = ['run', 'urls.yaml', '--once', '--state-dir', 'state'];
		const theirArgs = ['--urls', 'urls.yaml', '--config', 'config.yaml', '--cache', join(home, 'cache.db')];
		const ours = await measure([process.execPath, executable, ...ourArgs], home, expected);
		const theirs = await measure(['urlwatch', ...theirArgs], home, expected);
		const {cpu, time, peak} = ours;
		rows.push([title, run, cpu, theirs.cpu, cpu / theirs.cpu, time, theirs.time, peak, theirs.peak]);
	}

	server.close();
	return rows;
}

if (spawnSync('urlwatch', ['--version'], {env: {...env, HOME: folder}}).status === 0) {
	const rows = [];
	for (const name of process.env.BENCH_PAGES?.split(',') ?? Object.keys(cases))
		rows.push(...(await rowsOf(cases[name])));
	report(
		`run --once on ${jobCount} jobs with css and html2text`,
		['Pages', 'Run', 'CPU (s)', 'urlwatch', 'Ratio', 'Time (s)', 'urlwatch', 'Peak memory (MB)', 'urlwatch'],
		rows,
	);
} else {
	console.log('\nurlwatch is not installed, so the comparison with it is skipped.');
}
