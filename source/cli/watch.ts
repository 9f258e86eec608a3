import {Failure} from '../base/failure.js';
import {sleep} from '../base/wake.js';
import {say} from '../io/write.js';
import {adaptsToStreams, wantsDashboard, watchesFiles} from '../options/settings.js';
import {Printer} from '../print/printer.js';
import {RunPrinter, wantsRuns} from '../rerun/run-printer.js';
import {extend, type Source} from '../sources/source.js';
import {withTimeout} from '../sources/timeout.js';
import {describeStop, isUnexplainedFailure} from '../watch/conditions.js';
import {withLastSeen} from '../watch/deadline.js';
import {intervalFor} from '../watch/schedule.js';
import {Watcher} from '../watch/watcher.js';
import type {Invocation} from './arguments/parse.js';
import {assemble, checkOptions, repeatedConditionWarnings} from './assemble.js';
import {withShellHint} from './shell-hint.js';

async function sourceFor({command, operands, settings, isShortForm}: Invocation): Promise<Source> {
	if (command === 'cmd') {
		const source = (await import('../sources/command.js')).commandSource(operands, settings, {isShortForm});
		if (watchesFiles(settings) || (settings.cron ?? (settings.once && !settings.stream))) return source;
		const {withStreaming} = await import('../sources/command-stream.js');
		return withStreaming(source, operands, settings, intervalFor(settings, source));
	}

	if (command === 'url') return (await import('../sources/url.js')).urlSource(operands[0], settings);
	if (command === 'demo') return (await import('../sources/demo.js')).demoSource();
	if (operands[0] !== '-') return (await import('../sources/file.js')).fileSource(operands[0], settings);
	if (settings.onFile.includes('-')) throw new Failure('stdin cannot be both the stream and the list for --on-file.');
	if (process.stdin.isTTY && wantsDashboard(settings)) throw new Failure('file - reads stdin. Pipe a stream into it.');
	return (await import('../sources/stream.js')).streamSource(process.stdin, settings, isShortForm);
}

/** `cmd`, `url`, `file` and `demo`. */
export async function watch(invocation: Invocation, signal: AbortSignal): Promise<number> {
	const {settings} = invocation;
	const isDashboard = wantsDashboard(settings);
	const hinting = withShellHint(await sourceFor(invocation), invocation, text => watcher.notice(text));
	const adapts = adaptsToStreams(settings) && hinting.kind !== 'url' && hinting.ready !== undefined;
	const gathering = adapts ? (await import('../sources/log-stream.js')).withLogRows(hinting) : hinting;
	const source = extend(gathering, {isShortForm: invocation.isShortForm, adapts});
	await checkOptions(settings, signal);
	const watcher: Watcher = new Watcher(withTimeout(source, settings), settings, {
		countsLateStart: !isDashboard && (settings.format ?? 'text') === 'text',
	});
	for (const warning of repeatedConditionWarnings(invocation.uses)) await watcher.notice(warning);
	const printer = wantsRuns(watcher) ? new RunPrinter(settings, signal, watcher) : new Printer(settings, signal);
	const attachOutput = isDashboard ? undefined : () => printer.attach(watcher);
	const assembly = await assemble(watcher, signal, {attachOutput});
	try {
		if (settings.once && settings.jitter) await sleep(watcher.schedule.randomDelay(), signal);
		const stop = isDashboard
			? await (await import('./watch-on-screen.js')).watchOnScreen(watcher, signal)
			: await watcher.run(signal);
		// With two conditions, a log must show which of them ended the wait.
		const isGateMet = stop.code === 0 && settings.until && (settings.failIf ?? stop.doubt);
		if ((isUnexplainedFailure(stop) || isGateMet) && !isDashboard)
			await say(`${isGateMet ? 'done: ' : ''}${describeStop(stop)}`, signal);
		const isComplete = await assembly.finish();
		signal.throwIfAborted();
		return stop.code || (isComplete ? 0 : 2);
	} catch (error) {
		throw await withLastSeen(signal.aborted ? signal.reason : error, [{watcher}]);
	} finally {
		await assembly.close();
	}
}
