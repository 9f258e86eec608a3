import {Failure, reasonOf, type OptionPlace} from '../base/failure.js';
import type {Rules} from '../diff/rules.js';
import {flagList, flags, type FlagKey} from './flags.js';

/** The value of every option. One that was not given is undefined, false or empty. */
export type Settings = {[Key in FlagKey]: ReturnType<(typeof flags)[Key]['read']>} & {
	/** Where messages tell the user to set an option. */
	optionPlace: OptionPlace;
};

/** What was typed for each flag, once for each use. */
export type Uses = Partial<Record<FlagKey, string[]>>;

/** Runs a parser, and puts the option's name in front of its error. */
export function parseAs<Value>(name: string, parse: () => Value): Value {
	try {
		return parse();
	} catch (error) {
		throw new Failure(`${name} ${reasonOf(error)}`);
	}
}

export function readSettings(uses: Uses, optionPlace: OptionPlace = 'command line'): Settings {
	const entries = flagList.map(({key, long, read}) => [key, parseAs(long, () => read(uses[key] ?? []))]);
	return {...Object.fromEntries(entries), optionPlace} as Settings;
}

export function rulesOf({ignore, only, key, ignoreOrder, tolerance}: Settings): Rules {
	return {ignore, only, keys: key, ignoreOrder, tolerance};
}

/** In milliseconds, as the time-out that applies: the option's 0 means none. */
export function timeLimitOf({timeout}: Settings, fallback: number): number {
	return timeout === 0 ? Infinity : (timeout ?? fallback);
}

export function wantsColor({color, noColor}: Settings): boolean {
	if (noColor || color) return !noColor;
	return process.stdout.isTTY && !process.env.NO_COLOR && process.env.TERM !== 'dumb';
}

export function wantsDashboard({plain, format, once}: Settings): boolean {
	return process.stdout.isTTY && !plain && !format && !once && process.env.TERM !== 'dumb';
}

// Read at the start, since the dashboard then sets them for the command.
const {COLUMNS, LINES} = process.env;

/** As in watch(1), COLUMNS and LINES override the terminal's size, but not beyond it. */
export function screenSize(): {columns: number; rows: number} {
	const within = (preset = '', actual: number, usual: number) =>
		Math.min(/^[1-9]\d{0,3}$/.test(preset) ? Number(preset) : actual || usual, actual || Infinity);
	return {
		columns: within(COLUMNS, process.stdout.columns, 80),
		rows: within(LINES, process.stdout.rows, 24),
	};
}

/** Whether an option was given that makes sense for data, and hardly for text. */
export function expectsData({jq, until, failIf, key, tolerance, columns, sort, collect}: Settings): boolean {
	return collect || key.length > 0 || (jq ?? until ?? failIf ?? tolerance ?? columns ?? sort) !== undefined;
}

/** Whether a jq filter decides the exit status. */
export function hasCondition({until, failIf}: Settings): boolean {
	return (until ?? failIf) !== undefined;
}

export function watchesFiles({onFile, onFileFrom}: Settings): boolean {
	return onFile.length > 0 || onFileFrom !== undefined;
}

/**
 * Whether a watch may work out by itself that it has a stream, records or log lines. That is only where the screen is the
 * only listener, and no option was written for the values as they come.
 */
export function adaptsToStreams(settings: Settings): boolean {
	const {
		record,
		onChange,
		notify,
		chgexit,
		changes,
		equexit,
		errexit,
		jq,
		only,
		input = 'auto',
		collect,
		tty,
	} = settings;
	const hasOtherListener =
		hasCondition(settings) ||
		(record ?? onChange ?? changes ?? equexit) !== undefined ||
		notify.length > 0 ||
		chgexit ||
		errexit;
	const isAsTyped = jq !== undefined || only.length > 0 || input !== 'auto' || collect || tty || watchesFiles(settings);
	return wantsDashboard(settings) && !hasOtherListener && !isAsTyped;
}
