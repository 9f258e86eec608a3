// The last step of the build: draws a frame and runs one poll, and saves the bytecode that V8 has compiled by then.
const {PassThrough} = require('node:stream');
const {writeBytecode} = require('../../dist/bytecode.js');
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
	for (const {path, source, script} of bundles.values()) writeBytecode(`${path}.bytecode`, source, script, 0o644);
});
main(['--once', process.execPath, '-p', 'JSON.stringify({a: [1]})']);
