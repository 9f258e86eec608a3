import {scratch} from './files.js';
import {run} from './program.js';

/** A jobs file. JSON is YAML, so each job is written as that. */
export function jobsFile(...jobs) {
	const folder = scratch({'jobs.yaml': jobs.map(job => JSON.stringify(job)).join('\n---\n')});
	const args = ['run', 'jobs.yaml', '--state-dir', 'state', '-D'];
	const once = (extra = [], env = {}) => run([...args, '--once', ...extra], {cwd: folder.cwd, env});
	/** What one run prints after the file `data` has become this. */
	const after = async (data, extra) => {
		folder.write('data', data);
		return (await once(extra)).stdout;
	};

	return {...folder, args, once, after};
}

export const silence = {code: 0, stdout: '', stderr: ''};
