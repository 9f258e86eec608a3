import {Failure, reasonOf} from '../base/failure.js';

// In cron, one of the two day fields is enough, unless either starts with a star. croner sees no star in `*/2`.
function needsBothDays(expression: string): boolean {
	const fields = expression.trim().split(/\s+/);
	const [dayOfMonth, , dayOfWeek] = fields.slice(fields.length > 5 ? 3 : 2);
	return [dayOfMonth, dayOfWeek].some(field => field?.startsWith('*'));
}

/** Returns a function that gives the next time the expression matches, in the local time zone. */
export async function parseCron(expression: string): Promise<() => number> {
	const {Cron} = await import('croner');
	try {
		// With a colon in it, the library would take the text for a date.
		if (expression.includes(':')) throw new Failure('it has a colon');
		const cron = new Cron(expression, {domAndDow: needsBothDays(expression)});
		if (!cron.nextRun()) throw new Failure('that time never comes');
		return () => cron.nextRun()?.getTime() ?? Infinity;
	} catch (cause) {
		throw new Failure(`takes five fields, as in '*/15 8-18 * * mon-fri', not "${expression}": ${reasonOf(cause)}`, {
			cause,
		});
	}
}
