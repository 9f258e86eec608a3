// One watch or recording: the header, the document, the log and the footer.
import {Box} from 'ink';
import {useEffect, useLayoutEffect, useMemo, useReducer, type ReactNode} from 'react';
import {after} from '../../base/timers.js';
import {Footer} from '../components/footer.js';
import {Header} from '../components/header.js';
import {PaneFrame} from '../components/pane-frame.js';
import {viewportOf} from '../document/viewport.js';
import {useDisplayedVersion} from '../hooks/use-displayed-version.js';
import {usePolling, usePollStatus} from '../hooks/use-polling.js';
import {useHeader, useKeys, useSize, useTerminal} from '../hooks/use-terminal.js';
import {bindings, mainPanesFor, overlayFor} from '../panes/index.js';
import {changeForFooter, drawRow, timeInFooter} from '../panes/log-rows.js';
import {timelineSpanOf, timeToMove} from '../panes/timeline-bar.js';
import {chartedNumberOf} from '../panes/value-pane.js';
import type {RunResult} from '../store/status.js';
import type {VersionLoader} from '../store/version-loader.js';
import type {WatchStore} from '../store/watch-store.js';
import {documentColumnsOf, headerHeight, layOut} from '../view/layout.js';
import {reduce, type Effect} from '../view/reducer.js';
import type {Size, View, ViewContext} from '../view/view.js';

/** The state that outlives the screen: a job's view is restored when it is opened again, and is read on exit. */
export type WatchSession = {store: WatchStore; loader: VersionLoader; view: View};

type Props = {
	session: WatchSession;
	/** Is called when escape has nothing left to undo. */
	onLeave?: () => void;
};

function WatchHeader({
	store,
	viewing,
	viewedRun,
	size,
	hasTitle,
}: {
	store: WatchStore;
	viewing?: number;
	viewedRun?: RunResult;
	size: Size;
	hasTitle: boolean;
}): ReactNode {
	return <Header status={{...usePollStatus(store), viewing, viewedRun}} size={size} hasTitle={hasTitle} />;
}

export function WatchScreen({session, onLeave}: Props): ReactNode {
	const {store, loader} = session;
	const terminal = useTerminal();
	const {hasTitle} = terminal;
	const screenSize = useSize();
	const [{view, seen, effects}, dispatch] = useReducer(reduce, {view: session.view, heldKeys: [], effects: []});
	const {displayed, request, isSlow, revision} = useDisplayedVersion(loader, view);
	const polling = usePolling(store, revision);

	const {status, log, activity, timeline, versions, output, showsEnd} = polling;
	const top = headerHeight(status, screenSize, hasTitle);
	const size = useMemo(() => ({columns: screenSize.columns, rows: screenSize.rows - top}), [screenSize, top]);
	const context: ViewContext = {
		displayed,
		log,
		activity,
		timeline,
		hasFailed: status.failure !== undefined,
		versions,
		output,
		showsEnd,
		size,
		top,
		bindings,
		polledAt: store.polledAt,
		now: polling.isLive ? Date.now() : undefined,
	};
	const canLeave = onLeave !== undefined;
	const isViewStale = !seen || seen.displayed !== displayed || seen.request !== request || seen.size !== size;
	// As React's docs advise for state that follows a prop: it renders again at once, before anything is drawn.
	if (isViewStale) dispatch({type: 'displayChanged', context, request, canLeave});

	const hasStoppedOnError = status.ended === 'stopped';
	useKeys(keys => {
		if (hasStoppedOnError && keys.some(({name}) => !/^(wheel|ctrl\+z)/.test(name))) terminal.quit();
		else dispatch({type: 'keys', keys, context, canLeave});
	});

	function run(effect: Effect): void {
		if (effect.type === 'pause') polling.pause();
		else if (effect.type === 'refresh') polling.refresh();
		else if (effect.type === 'slower' || effect.type === 'faster')
			polling.changeInterval(effect.type === 'slower' ? 1 : -1);
		else if (effect.type === 'save') dispatch({type: 'showMessage', message: terminal.save()});
		else if (effect.type === 'copy') terminal.copy(effect.text);
		else if (effect.type === 'leave') {
			terminal.keyboard.unread(effect.keys);
			onLeave?.();
		} else terminal[effect.type]();
	}

	useLayoutEffect(() => {
		// A filter that fails is not worth keeping, or printing on exit.
		session.view = displayed?.filterError ? {...view, filter: displayed.filter ?? ''} : view;
		if (effects.length === 0) return;
		dispatch({type: 'effectsDone', effects});
		for (const effect of effects) run(effect);
	});

	const charted = chartedNumberOf(view);
	useEffect(() => (charted ? store.chart(charted.label, charted.value) : undefined), [store, charted]);

	const lastChange = layOut(view, context).hasLog ? undefined : changeForFooter(view, context);
	// The ages on screen go on growing while nothing changes.
	const [, redraw] = useReducer((count: number) => count + 1, 0);
	useEffect(() => {
		const expiresAt =
			polling.isLive && view.version === undefined ? viewportOf(view, context)?.rowList.expiresAt : undefined;
		const span = polling.isLive && !status.ended ? timelineSpanOf(view, context) : undefined;
		const inFooter = lastChange ? lastChange.time + timeInFooter - Date.now() : Infinity;
		return after(Math.min(inFooter, (expiresAt ?? Infinity) - Date.now(), span ? timeToMove(span) : Infinity), redraw);
	});

	const viewing = view.version === undefined ? undefined : displayed?.time;
	const viewedRun = displayed && viewing !== undefined ? store.resultOf?.(displayed.number) : undefined;
	useHeader(
		useMemo(
			() => <WatchHeader {...{store, viewing, viewedRun, hasTitle}} size={screenSize} />,
			[store, viewing, viewedRun, screenSize, hasTitle],
		),
	);
	if (isViewStale) return null;

	const layout = layOut(view, context);
	const frame = {columns: size.columns, hasRule: layout.hasRules};
	const panes = mainPanesFor(view, context);
	const document = !view.overlay && layout.document > 0 ? panes.document.draw(view, context) : undefined;
	if (status.isPaused && !hasTitle) document?.notes?.push({text: 'paused', style: 'badge'});
	return (
		<Box flexDirection="column" width={size.columns}>
			{view.overlay && (
				<PaneFrame
					{...frame}
					content={overlayFor(view.overlay.key)!.draw(view, context)}
					height={layout.overlay}
					isFocused
				/>
			)}
			<Box flexDirection={layout.logColumns ? 'row' : 'column'} columnGap={1}>
				{document && (
					<PaneFrame
						{...frame}
						columns={documentColumnsOf(view, context)}
						content={document}
						height={layout.document}
						isFocused={view.focus === 'document'}
					/>
				)}
				{!view.overlay && layout.hasLog && (
					<PaneFrame
						{...frame}
						columns={layout.logColumns ?? size.columns}
						content={panes.log.draw(view, context)}
						height={layout.log}
						isFocused={view.focus === 'log'}
					/>
				)}
			</Box>
			{layout.hasFooter && (
				<Footer
					{...{view, hasStoppedOnError}}
					columns={size.columns}
					filterError={displayed?.filterError}
					isBusy={isSlow}
					paneNotes={
						layout.hasRules || !displayed?.isText
							? undefined
							: [
									...(document?.tally?.slice(1) ?? []).map(span => ({...span, text: span.text.trim()})),
									...(document?.notes ?? []),
								]
					}
					isLive={polling.isLive}
					isPaused={status.isPaused}
					hasTrouble={Boolean(document?.tally?.length)}
					lastChange={lastChange && drawRow(lastChange, size.columns, view.isExact)}
				/>
			)}
		</Box>
	);
}
