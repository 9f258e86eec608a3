import {Interrupt} from '../base/failure.js';
import {take} from '../base/slices.js';
import {paint} from '../base/terminal/style.js';
import {formatTimestamp, plural} from '../base/units.js';
import {showWatch} from '../dashboard/show.js';
import {describeChange} from '../diff/lines.js';
import {hold} from '../document/memory.js';
import {formatMessage} from '../io/write.js';
import {wantsColor, type Settings} from '../options/settings.js';
import {withoutSecrets} from '../summary/told.js';
import {describeStop, type Stop} from '../watch/conditions.js';
import type {Report} from '../watch/events.js';
import type {Watcher} from '../watch/watcher.js';
import {printChoices} from './choices.js';

const changesLeftOnScreen = 20;

function printLastChange(report: Report & {type: 'change'}, settings: Settings): void {
	const changes = Array.from(
		take(report.changes({labels: true, terms: true, limit: 200}), changesLeftOnScreen),
		withoutSecrets,
	);
	const lines = changes.map(change => paint(describeChange(change, change.label), wantsColor(settings)));
	if (report.count > changes.length) lines.push(`and ${plural(report.count - changes.length, 'more change')}`);
	process.stdout.write(`${[formatTimestamp(report.time), ...lines].join(lines.length > 1 ? '\n    ' : ' ')}\n`);
}

/** The dashboard. When a condition ends it, the last change and the reason stay on the normal screen. */
export async function watchOnScreen(watcher: Watcher, signal: AbortSignal): Promise<Stop> {
	const {settings} = watcher;
	let last: (Report & {type: 'change'}) | undefined;
	let release = () => {};
	let isClosed = false;
	watcher.subscribe(event => {
		if (event.type === 'change') {
			release();
			[last, release] = [event, hold(event.comparison.before)];
		}

		// Hooks and notifications may still be at work when the dashboard has gone.
		if (event.type === 'notice' && isClosed) process.stderr.write(formatMessage(event.message));
	});

	try {
		const stop = await showWatch(watcher, signal, choices => {
			isClosed = true;
			printChoices(choices);
		});
		if (stop.code === 0 && stop.kind !== 'condition') return stop;
		if (last) printLastChange(last, settings);
		process.stderr.write(formatMessage(`${stop.code === 0 ? 'done: ' : ''}${describeStop(stop)}`));
		return stop;
	} catch (error) {
		if (error instanceof Interrupt && error.message && last) printLastChange(last, settings);
		throw error;
	}
}
