// Attaches to a watcher what its options ask for: the recording, the output, the hook, notifications and file triggers.
// Each part is loaded only if it is used.
import {Failure, reasonOf} from '../base/failure.js';
import {rememberSecretsInLine} from '../base/mask-command.js';
import {shellWord} from '../base/terminal/escape.js';
import type {Recorder} from '../history/recording/recorder.js';
import type {NotifierOptions} from '../notify/notifier.js';
import type {Target} from '../notify/targets.js';
import {parseAs, type Settings, type Uses} from '../options/settings.js';
import type {Watcher} from '../watch/watcher.js';

/** Ends the parts that were attached. */
export type Assembly = {
	/** Waits for running hooks and deliveries. Returns false if a notification could not be delivered. */
	finish: () => Promise<boolean>;
	close: () => Promise<void>;
};

export type AssemblyOptions = NotifierOptions & {
	/** Targets in addition to those of `--notify`. */
	moreTargets?: Target[];
	/** Subscribes what shows the events. It comes after the recording, and before hooks and notifications. */
	attachOutput?: () => void;
};

async function targetsOf({notify}: Settings): Promise<Target[]> {
	if (notify.length === 0) return [];
	const {parseTarget} = await import('../notify/targets.js');
	return notify.map(text => parseAs('--notify', () => parseTarget(text)));
}

async function cronOf({cron}: Settings): Promise<(() => number) | undefined> {
	if (cron === undefined) return undefined;
	return (await import('../watch/cron.js')).parseCron(cron).catch((error: unknown) => {
		throw new Failure(`--cron ${reasonOf(error)}`, {cause: error});
	});
}

/** Refuses wrong filters and targets before anything runs. */
export async function checkOptions(settings: Settings, signal: AbortSignal): Promise<void> {
	const {jq, until, failIf} = settings;
	await targetsOf(settings);
	await cronOf(settings);
	for (const [name, filter] of Object.entries({'--jq': jq, '--until': until, '--fail-if': failIf})) {
		if (filter) await (await import('../input/jq/jq.js')).checkFilter(filter, signal, name);
	}
}

/** The last use of an option counts, and a wait that silently checks less than was typed could end too soon. */
export function repeatedConditionWarnings({until = [], failIf = []}: Uses): string[] {
	const options = [
		{name: '--until', filters: until, operator: 'and'},
		{name: '--fail-if', filters: failIf, operator: 'or'},
	];
	return options
		.filter(({filters}) => new Set(filters).size > 1)
		.map(({name, filters, operator}) => {
			const joined = filters.map(filter => (/^[\w.]+$/.test(filter) ? filter : `(${filter})`)).join(` ${operator} `);
			return `only the last ${name} counts. To check each, type: ${name} ${shellWord(joined)}`;
		});
}

export async function assemble(
	watcher: Watcher,
	signal: AbortSignal,
	{job, wants, moreTargets = [], attachOutput}: AssemblyOptions,
): Promise<Assembly> {
	const {record, onChange, onFile, onFileFrom, once, notify, restart} = watcher.settings;
	for (const text of [...notify, onChange, onFileFrom]) if (text) rememberSecretsInLine(text);
	const finishers: Array<() => Promise<boolean | void>> = [];
	const closers: Array<() => void | Promise<void>> = [];
	const close = async () => {
		for (const closer of closers.splice(0).reverse()) await closer();
	};

	try {
		watcher.schedule.nextCronTime = await cronOf(watcher.settings);
		let recorder: Recorder | undefined;
		if (record) {
			recorder = await (await import('../history/recording/recorder.js')).Recorder.start(record, watcher);
			closers.push(() => recorder!.close());
		}

		attachOutput?.();
		if (onChange) {
			const waitForHook = (await import('../notify/hook.js')).startHook(watcher, onChange, signal, job?.name);
			finishers.push(waitForHook);
		}

		const targets = [...(await targetsOf(watcher.settings)), ...moreTargets];
		if (targets.length > 0) {
			const notifier = (await import('../notify/notifier.js')).startNotifier(watcher, targets, recorder, signal, {
				job,
				wants,
			});
			finishers.push(notifier.finish);
			closers.push(notifier.close);
		}

		if (restart) watcher.schedule.onDemand = isKey => watcher.abortReading(isKey);
		if (!once && (watcher.source.path ?? onFileFrom ?? onFile.at(0))) {
			closers.push(await (await import('../rerun/triggers.js')).startTriggers(watcher, signal));
		}
	} catch (error) {
		await close();
		throw error;
	}

	return {finish: async () => !(await Promise.all(finishers.map(finish => finish()))).includes(false), close};
}
