// The last step of the build: draws a frame and runs one poll, and saves the bytecode that V8 has compiled by then.
const {writeFileSync} = require('node:fs');
const {PassThrough} = require('node:stream');
const {bundles, load} = require('../../dist/load.js');

const {main} = load('./main.js');
const {ink, react} = load('./drawing.js');
const screen = {stdout: new PassThrough(), stdin: new PassThrough(), patchConsole: false};
ink
	.render(
		react.createElement(ink.Box, {width: 10}, react.createElement(ink.Transform, {transform: String}, 'a')),
		screen,
	)
	.unmount();

process.on('exit', () => {
	for (const {path, script} of bundles.values()) writeFileSync(`${path}.bytecode`, script.createCachedData());
});
main(['--once', process.execPath, '-p', 'JSON.stringify({a: [1]})']);
