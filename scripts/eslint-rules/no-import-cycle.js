// Refuses an import that leads back to its own file. Unlike the rule of eslint-plugin-import, this one also follows
// imports of types, and `import()`. `npm run lint` loads it with --rulesdir.
const {readFileSync, statSync} = require('node:fs');
const {dirname, relative, resolve} = require('node:path');
const {preProcessFile} = require('typescript');

/** The source files that a text imports, each with the offset of its name in the text. */
function importsIn(text, file) {
	return preProcessFile(text).importedFiles.flatMap(({fileName, pos}) => {
		if (!fileName.startsWith('.')) return [];
		const stem = resolve(dirname(file), fileName).replace(/\.js$/, '');
		const target = [`${stem}.ts`, `${stem}.tsx`].find(path => statSync(path, {throwIfNoEntry: false}));
		return target ? [{target, offset: pos}] : [];
	});
}

/** By path. Each file is read once in a run. */
const knownImports = new Map();

function importsOf(file) {
	if (!knownImports.has(file)) knownImports.set(file, importsIn(readFileSync(file, 'utf8'), file));
	return knownImports.get(file);
}

/** The shortest chain of imports from `start` to `goal`, or undefined if there is none. */
function findChain(start, goal) {
	const chains = new Map([[start, [start]]]);
	for (const [file, chain] of chains) {
		if (file === goal) return chain;
		for (const {target} of importsOf(file)) if (!chains.has(target)) chains.set(target, [...chain, target]);
	}

	return undefined;
}

module.exports = {
	meta: {type: 'problem', schema: []},
	create: ({filename, sourceCode, report}) => ({
		Program() {
			for (const {target, offset} of importsIn(sourceCode.text, filename)) {
				const chain = findChain(target, filename);
				if (!chain) continue;
				const names = [filename, ...chain].map(file => relative(dirname(filename), file));
				report({
					loc: sourceCode.getLocFromIndex(offset),
					message: `Import cycle: ${names.join(' → ')}. Move what they share into a file below them.`,
				});
			}
		},
	}),
};
