// Bundles source/ into dist/. A few CommonJS files load several times faster than the hundreds of modules they come from.
//
//   cli.js       the executable
//   bytecode.js  reads, checks and writes V8's bytecode
//   load.js      loads the next two, each with its bytecode
//   main.js      the program, with the libraries that every run needs
//   drawing.js   Ink and React, which the line modes never read
//   worker.js    the thread for jq, converters and filters
//   jsonwatch.1  the man page
import {spawnSync} from 'node:child_process';
import {chmodSync, copyFileSync, readFileSync, rmSync, writeFileSync} from 'node:fs';
import {join} from 'node:path';
import {fileURLToPath} from 'node:url';
import {build} from 'esbuild';
import {patchedLibraries} from './bundle/apply-patches.js';
import {licenceNotices} from './bundle/licences.js';
import {manPage} from './man-page.js';

const root = fileURLToPath(new URL('..', import.meta.url));
const dist = join(root, 'dist');

// Run-time dependencies load on first use, from where npm put them. What is bundled is a development dependency.
const {dependencies, optionalDependencies} = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
const external = Object.keys({...dependencies, ...optionalDependencies});

// What drawing.js exports for each of these imports.
const drawing = {
	ink: "import {Box, render, Text, Transform} from 'ink'; export const ink = {Box, render, Text, Transform};",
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

/** yoga-layout ships its WebAssembly only as a data URL in a script. */
function yogaWasm() {
	const script = readFileSync(join(root, 'node_modules/yoga-layout/dist/binaries/yoga-wasm-base64-esm.js'), 'utf8');
	return Buffer.from(/base64,([\w+/=]{100,})/.exec(script)[1], 'base64');
}

const shared = {
	absWorkingDir: root,
	bundle: true,
	format: 'cjs',
	platform: 'node',
	target: 'node20.19',
	metafile: true,
	logLevel: 'warning',
};
const patches = patchedLibraries(root);
const define = {'process.env.NODE_ENV': '"production"', 'import.meta': 'importMeta'};
const banner = {js: "'use strict';\nconst importMeta = {url: require('node:url').pathToFileURL(__filename).href};"};
const fromDrawing = name => [name, `module.exports = require('./drawing.js').${name.replaceAll(/\W/g, '')};`];
// The line modes measure text too, but have no need of this for ASCII.
const widthOnFirstUse = {'string-width': "export default text => require('./drawing.js').stringwidth(text);"};
const narrowText = './scripts/bundle/narrow-text.js';
const drawingStandIns = {
	'string-width': `export {measureWidth as default} from '${narrowText}';`,
	// Ink always paints in colour, whatever Chalk would make of the environment. The screen writer decides what is sent.
	'#supports-color': 'export default {stdout: {level: 2}, stderr: false};',
};
const program = {
	...shared,
	outdir: dist,
	external: [...external, './drawing.js'],
	// ofetch's entry for Node brings a fetch polyfill that we never call.
	alias: {ofetch: './node_modules/ofetch/dist/index.mjs'},
	define,
	banner,
	plugins: [patches, standIns({...Object.fromEntries(Object.keys(drawing).map(fromDrawing)), ...widthOnFirstUse})],
};

rmSync(dist, {recursive: true, force: true});
const results = await Promise.all([
	// A script that comes with its bytecode cannot use `import()`, so here that becomes `require`.
	build({...program, entryPoints: {main: 'source/cli/main.ts'}, supported: {'dynamic-import': false}}),
	build({...program, entryPoints: {worker: 'source/worker.ts'}}),
	build({
		...shared,
		stdin: {contents: Object.values(drawing).join('\n'), resolveDir: root},
		outfile: join(dist, 'drawing.js'),
		alias: {'real-string-width': './node_modules/string-width/index.js', 'yoga-layout': './scripts/bundle/yoga.js'},
		inject: [narrowText],
		define: {...define, 'Intl.Segmenter': 'Segmenter'},
		banner,
		plugins: [patches, standIns(drawingStandIns)],
	}),
	build({
		...shared,
		entryPoints: ['source/cli.ts'],
		outdir: dist,
		external: ['./load.js'],
		plugins: [standIns({'./cli/main.js': "export const {main} = require('./load.js').load('./main.js');"})],
	}),
]);

// esbuild leaves such characters in comments and patterns. With none, a bundle is decoded sooner and takes half the memory.
for (const path of ['main.js', 'drawing.js'].map(name => join(dist, name))) {
	const escaped = character => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
	writeFileSync(path, readFileSync(path, 'utf8').replaceAll(/[\u0080-\uFFFF]/g, escaped));
}

writeFileSync(join(dist, 'yoga.wasm'), yogaWasm());
writeFileSync(join(dist, 'jsonwatch.1'), await manPage(root));
writeFileSync(join(dist, 'package.json'), '{"type": "commonjs"}\n');
for (const name of ['load', 'bytecode'])
	copyFileSync(join(root, `scripts/bundle/${name}.cjs`), join(dist, `${name}.js`));
// Without its bytecode the program only starts more slowly, so a failure here is none of the build.
// The environment names no cache folder, so that the build writes only to dist/.
const env = {...process.env, HOME: '', XDG_CACHE_HOME: '', LOCALAPPDATA: ''};
spawnSync(process.execPath, [join(root, 'scripts/bundle/write-bytecode.cjs')], {env, stdio: 'ignore', timeout: 60_000});
const bundled = results.flatMap(({metafile}) => Object.keys(metafile.inputs));
writeFileSync(join(dist, 'third-party-licenses.txt'), licenceNotices(root, bundled));
chmodSync(join(dist, 'cli.js'), 0o755);
