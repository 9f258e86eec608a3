// What `run` says about the jobs file itself.
import {expect, test} from 'vitest';
import {jobsFile} from '../helpers/jobs.js';
import {run, start} from '../helpers/program.js';
import {openTerminal} from '../helpers/terminal.js';

const job = {name: 'first', command: 'echo 1'};
const addJob = folder => folder.save('jobs.yaml', `${folder.read('jobs.yaml')}\n---\ncommand: echo 2\n`);

test('an edit during a run gets a notice on stderr', async () => {
	const folder = jobsFile(job);
	const program = start(folder.args, {cwd: folder.cwd});
	await program.prints('first');
	expect(program.stderr).toBe('');
	addJob(folder);
	await program.says(/^jsonwatch: jobs.yaml has changed\. .*restart/);
});

test('an edit during a run gets a notice above the list', async () => {
	const folder = jobsFile(job);
	const terminal = openTerminal(folder.args, {cwd: folder.cwd});
	await terminal.shows(/first +ok/);
	addJob(folder);
	await terminal.shows('The jobs file has changed. Restart to use it');
});

test.each([
	[{}, ''],
	[{filter: ['strip']}, 'jsonwatch: the dialect of job 1 is urlwatch.\n'],
	[{ignore_connection_errors: true}, 'jsonwatch: the dialect of job 1 is urlwatch.\n'],
])('--list names the dialect only where it matters: %j', async (more, stderr) => {
	const {args, cwd} = jobsFile({...job, ...more});
	expect(await run([...args, '--list'], {cwd})).toMatchObject({code: 0, stderr});
});
