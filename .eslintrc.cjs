// The folders of source/, from the bottom up. Each may import from the layers below its own, and from no other.
// `npm run lint` also refuses import cycles, with the rule in scripts/eslint-rules.
const layers = [
	['base'],
	['document'],
	['fields'],
	['formats'],
	['diff'],
	['summary'],
	['options'],
	['io'],
	['sources'],
	['input'],
	['watch'],
	['history', 'print'],
	['notify'],
	['dashboard', 'rerun', 'jobs'],
	['cli'],
];
const folders = layers.flat();
const withoutIo = folders.slice(0, folders.indexOf('options'));

const importRules = layers.flatMap((layer, level) =>
	layer.map(folder => {
		const closed = layers
			.slice(level)
			.flat()
			.filter(other => other !== folder);
		const patterns = [];
		if (closed.length > 0) {
			patterns.push({group: closed.map(other => `**/../${other}/**`), message: 'Imports point down the layers.'});
		}

		if (folder !== 'dashboard') {
			patterns.push({group: ['ink', 'ink-*', 'react'], message: 'Only the dashboard draws.'});
		}

		if (withoutIo.includes(folder)) {
			patterns.push({group: ['node:*', '!node:buffer'], message: 'This folder does no I/O.'});
		}

		// `no-restricted-imports` does not look at `import()`, in code or in a type.
		const dynamicImports = closed.map(other => ({
			selector: `:matches(ImportExpression, TSImportType) Literal[value=/\\.\\.\\x2F${other}\\x2F/]`,
			message: 'Imports point down the layers.',
		}));
		return {
			files: [`source/${folder}/**`],
			rules: {'no-restricted-imports': ['error', {patterns}], 'no-restricted-syntax': ['error', ...dynamicImports]},
		};
	}),
);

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
		{files: ['*.cjs', 'scripts/eslint-rules/*.js'], rules: {'@typescript-eslint/no-require-imports': 'off'}},
		...importRules,
	],
};
