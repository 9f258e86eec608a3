// A folder of source/ may import from the folders listed for it, and from no other.
const base = ['work', 'terminal'];
const core = [...base, 'document', 'formats', 'diff', 'summary'];
const pipeline = [...core, 'options', 'sandbox', 'sources', 'watcher'];
const mayImport = {
	work: [],
	terminal: ['work'],
	document: base,
	formats: [...base, 'document'],
	diff: [...base, 'document'],
	summary: [...base, 'document', 'diff'],
	options: core,
	filters: [...base, 'document'],
	sandbox: [...base, 'document', 'formats', 'filters'],
	sources: [...base, 'document', 'formats', 'options'],
	watcher: pipeline,
	history: pipeline,
	outputs: [...pipeline, 'history'],
	jobs: [...pipeline, 'filters', 'history', 'outputs'],
	dashboard: [...pipeline, 'history'],
	modes: [...pipeline, 'history', 'outputs', 'jobs', 'dashboard'],
};
const withoutIo = ['work', 'terminal', 'document', 'formats', 'diff', 'summary'];

const importRules = Object.entries(mayImport).map(([folder, allowed]) => {
	const closed = Object.keys(mayImport).filter(other => other !== folder && !allowed.includes(other));
	const patterns = [];
	if (closed.length > 0) {
		patterns.push({group: closed.map(other => `**/../${other}/**`), message: 'Imports point one way.'});
	}

	if (folder !== 'dashboard') {
		patterns.push({group: ['ink', 'ink-*', 'react'], message: 'Only the dashboard draws.'});
	}

	if (withoutIo.includes(folder)) {
		patterns.push({group: ['node:*', '!node:buffer'], message: 'This folder does no I/O.'});
	}

	return {files: [`source/${folder}/**`], rules: {'no-restricted-imports': ['error', {patterns}]}};
});

module.exports = {
	root: true,
	env: {node: true, es2024: true},
	ignorePatterns: ['dist', '!.eslintrc.cjs'],
	parser: '@typescript-eslint/parser',
	extends: ['eslint:recommended', 'plugin:@typescript-eslint/recommended', 'plugin:react-hooks/recommended'],
	rules: {
		eqeqeq: 'error',
		// Finding control characters is part of this program's job.
		'no-control-regex': 'off',
	},
	overrides: [
		{
			files: ['source/**'],
			parserOptions: {project: './tsconfig.json', tsconfigRootDir: __dirname},
			extends: ['plugin:@typescript-eslint/recommended-type-checked'],
		},
		{files: ['*.cjs'], rules: {'@typescript-eslint/no-require-imports': 'off'}},
		...importRules,
	],
};
