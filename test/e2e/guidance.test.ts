// The footer, the help and the list of jobs.
import {expect, test} from 'vitest';
import {jobsFile} from '../helpers/jobs.js';
import {keys, openDashboard, openTerminal} from '../helpers/terminal.js';

test('the footer offers what applies now', async () => {
	const dashboard = await openDashboard([{name: 'web', status: 'Running'}]);
	await dashboard.shows(/p pause.*\[ \] history/);
	await dashboard.lacks('! trouble');
	await dashboard.change([{name: 'web', status: 'Failed'}]);
	await dashboard.press('p<', /p resume {2}} live/);
	await dashboard.press('}p', /p pause.*! trouble.*\[ \] history/);
});

test('? explains the marks, and scrolls through the keys by task', async () => {
	const dashboard = await openDashboard([1]);
	await dashboard.press('?', /↓ more[^]*Marks\n ~ \+ - +Changed[^]*◆ +The version on screen[^]*Watch\n p +Pause/);
	const first = dashboard.text();
	await dashboard.press(keys.pageDown, /Go back in time\n \[ \][^]*Inspect and copy/);
	await dashboard.lacks('↓ more');
	expect(first + dashboard.text()).not.toContain('…');
});

test('the list of jobs has headings, the last and next check, and help', async () => {
	const {cwd, args} = jobsFile(
		{name: 'hourly', command: 'echo 1', interval: '1h'},
		{name: 'broken', command: 'exit 1', interval: '3h'},
	);
	const terminal = openTerminal(args, {cwd});
	await terminal.shows(/NAME +STATE +CHECKED +NEXT +LAST CHANGE\n›hourly +ok +\d+s ago +in 59m/);
	await terminal.shows(/broken +failed +\d+s ago +in 2h/);
	await terminal.press('\u001B[<0;5;5M', '›broken');
	await terminal.press('?', 'Pause or resume all jobs');
	expect(terminal.text()).not.toContain('…');
	await terminal.press('k?p', /›broken +failed +\d+s ago +- [^]*p resume/);
});
