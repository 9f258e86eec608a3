// Installs and builds what is missing. It runs on a fresh clone, so it imports nothing but Node itself.
import {spawnSync} from 'node:child_process';
import {existsSync, readdirSync, readFileSync, statSync} from 'node:fs';
import {join} from 'node:path';
import {fileURLToPath} from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
const modified = file => statSync(join(root, file), {throwIfNoEntry: false})?.mtimeMs ?? 0;

function install() {
	// A global install from git runs this with its own settings in the environment and no dev dependencies.
	const flags = ['ci', '--global=false', '--prefix', '.', '--include=dev', '--ignore-scripts', '--dry-run=false'];
	const {status} = spawnSync('npm', flags, {
		cwd: root,
		stdio: ['ignore', process.stderr, process.stderr],
		shell: process.platform === 'win32',
	});
	if (status !== 0) {
		console.error('jsonwatch: could not install the dependencies. Run `npm ci` to see why.');
		process.exit(2);
	}
}

const {dependencies, devDependencies} = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
const isInstalled = name => existsSync(join(root, 'node_modules', name, 'package.json'));
if (!Object.keys({...dependencies, ...devDependencies}).every(isInstalled)) install();

const filesIn = folder => readdirSync(join(root, folder), {recursive: true}).map(file => join(folder, file));
const inputs = [...filesIn('source'), 'package.json', 'package-lock.json', ...filesIn('scripts')];
// The notices are written last, so they are missing after a build that failed.
const built = Math.min(modified('dist/cli.js'), modified('dist/third-party-licenses.txt'));
if (Math.max(...inputs.map(modified)) >= built) await import('./build.js');
