import {Failure, reasonOf} from '../work/failure.js';

/** Returns a function that gives the next time the expression matches, in the local time zone. */
export async function parseCron(expression: string): Promise<() => number> {
	const {Cron} = await import('croner');
	try {
		// With a colon in it, the library would take the text for a date.
		if (expression.includes(':')) throw new Failure('it has a colon');
		const cron = new Cron(expression);
		if (!cron.nextRun()) throw new Failure('that time never comes');
		return () => cron.nextRun()?.getTime() ?? Infinity;
	} catch (cause) {
		throw new Failure(`takes five fields, as in '*/15 8-18 * * mon-fri', not "${expression}": ${reasonOf(cause)}`, {
			cause,
		});
	}
}
