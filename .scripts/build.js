// Bundles source/ into dist/. A few CommonJS files load several times faster than the hundreds of modules they come from.
import {chmodSync, rmSync, writeFileSync} from 'node:fs';
import {join} from 'node:path';
import {fileURLToPath} from 'node:url';
import {build} from 'esbuild';
import {licenceNotices} from './bundle/licences.js';
import {patchLibraries} from './bundle/patches.js';

const root = fileURLToPath(new URL('..', import.meta.url));
const dist = join(root, 'dist');

// These load on first use, never at start-up, so they stay where npm put them.
const external = [
	'@ansi-tools/parser',
	'@xmldom/xmldom',
	'cheerio',
	'chokidar',
	'csv-parse',
	'eventsource-parser',
	'fast-yaml',
	'html-to-text',
	'http-link-header',
	'https-proxy-agent',
	'ignore',
	'jq-wasm',
	'nodemailer',
	'picomatch',
	'saxes',
	'smol-toml',
	'socks-proxy-agent',
	'tough-cookie',
	'turndown',
	'xpath',
	'yaml',
];

// These get a file of their own, which the line modes do not read at start-up.
const drawing = {
	ink: "import {Box, render, Transform, useStdin} from 'ink'; export const ink = {Box, render, Transform, useStdin};",
	'ink-spinner': "export {default as inkspinner} from 'ink-spinner';",
	react: "export {default as react} from 'react';",
	'react/jsx-runtime': "export {default as reactjsxruntime} from 'react/jsx-runtime';",
	'string-width': "export {default as stringwidth} from 'string-width';",
};

/** Puts a module of this text in place of each of these imports. */
const standIns = modules => ({
	name: 'stand-ins',
	setup(plugin) {
		plugin.onResolve({filter: /./}, ({path}) =>
			Object.hasOwn(modules, path) ? {path, namespace: 'stand-in'} : undefined,
		);
		plugin.onLoad({filter: /./, namespace: 'stand-in'}, ({path}) => ({contents: modules[path], resolveDir: root}));
	},
});

const shared = {
	absWorkingDir: root,
	bundle: true,
	format: 'cjs',
	platform: 'node',
	target: 'node20.19',
	minify: true,
	metafile: true,
	logLevel: 'warning',
};
const define = {'process.env.NODE_ENV': '"production"', 'import.meta': 'importMeta'};
const banner = {js: "'use strict';const importMeta={url:require('node:url').pathToFileURL(__filename).href};"};
const fromDrawing = name => [name, `module.exports = require('./drawing.js').${name.replaceAll(/\W/g, '')};`];
// The line modes measure text too, but have no need of this for ASCII.
const widthOnFirstUse = {'string-width': "export default text => require('./drawing.js').stringwidth(text);"};
const narrowText = './.scripts/bundle/narrow-text.js';

rmSync(dist, {recursive: true, force: true});
const results = await Promise.all([
	build({
		...shared,
		entryPoints: {main: 'source/modes/main.ts', worker: 'source/sandbox/worker.ts'},
		outdir: dist,
		external: [...external, './drawing.js'],
		// ofetch's entry for Node brings a fetch polyfill that we never call.
		alias: {ofetch: './node_modules/ofetch/dist/index.mjs'},
		define,
		banner,
		plugins: [
			patchLibraries,
			standIns({...Object.fromEntries(Object.keys(drawing).map(fromDrawing)), ...widthOnFirstUse}),
		],
	}),
	build({
		...shared,
		stdin: {contents: Object.values(drawing).join('\n'), resolveDir: root},
		outfile: join(dist, 'drawing.js'),
		alias: {'real-string-width': './node_modules/string-width/index.js'},
		inject: [narrowText],
		define: {...define, 'Intl.Segmenter': 'Segmenter'},
		banner,
		plugins: [
			patchLibraries,
			standIns({
				'string-width': `export {measureWidth as default} from '${narrowText}';`,
			}),
		],
	}),
	build({
		...shared,
		entryPoints: ['source/cli.ts'],
		outdir: dist,
		external: ['./main.js'],
		plugins: [standIns({'./modes/main.js': "export {main} from './main.js';"})],
	}),
]);

writeFileSync(join(dist, 'package.json'), '{"type": "commonjs"}\n');
writeFileSync(
	join(dist, 'third-party-licenses.txt'),
	licenceNotices(
		root,
		results.flatMap(({metafile}) => Object.keys(metafile.inputs)),
	),
);
chmodSync(join(dist, 'cli.js'), 0o755);
