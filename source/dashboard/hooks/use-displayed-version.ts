import {useEffect, useMemo, useRef, useState} from 'react';
import {after} from '../../base/timers.js';
import {sleep} from '../../base/wake.js';
import {hold} from '../../document/memory.js';
import type {DisplayedVersion} from '../document/item.js';
import type {VersionLoader, VersionRequest} from '../store/version-loader.js';
import type {View} from '../view/view.js';

// In milliseconds: the wait for the next key in a prompt, and the time after which a load counts as slow.
const typingPause = 120;
const slowLoad = 400;

type Loaded = {displayed?: DisplayedVersion; request?: VersionRequest; error?: unknown; release?: () => void};
type Unordered = {request: VersionRequest; revision: number; displayed: DisplayedVersion; release: () => void};

/**
 * Loads the version that the view asks for. The previous one stays until then, and `request` says which is shown.
 * A new request cancels the load. A new poll does not, or a busy source could keep any version from ever being shown.
 * `revision` is the store's. It changes along with the version, so that a poll is drawn once, unless the load is slow.
 */
export function useDisplayedVersion(loader: VersionLoader, view: View) {
	const {version, base, highlight, filter, mutedPatterns, tables} = view;
	const request = useMemo(
		() => ({version, base, highlight, filter, mutedPatterns}),
		[version, base, highlight, filter, mutedPatterns],
	);
	const isTyping = view.prompt !== undefined && view.prompt.kind !== 'search';
	const [loaded, setLoaded] = useState<Loaded>({});
	const [isSlow, setIsSlow] = useState(false);
	const [revision, setRevision] = useState(loader.store.snapshot.revision);
	const last = useRef<Unordered>(undefined);

	useEffect(() => {
		const controller = new AbortController();
		const {signal} = controller;
		const {store} = loader;
		let isStale = false;
		let isLoading = false;
		let isOverdue = false;
		let seenRevision = store.snapshot.revision;

		async function load(): Promise<void> {
			if (isTyping) await sleep(typingPause, signal);
			const wanted = {request, revision: store.snapshot.revision};
			const isKnown = last.current?.request === request && last.current.revision === wanted.revision;
			if (!isKnown && store.versions.last > 0) {
				const fresh = await loader.load(request, signal);
				last.current?.release();
				last.current = {...wanted, ...fresh};
			}

			const unordered = last.current?.displayed;
			const release = hold(unordered?.unfiltered, unordered?.marks.comparison?.before);
			const displayed = unordered && (await loader.order(unordered, tables, signal));
			if (!signal.aborted) setLoaded({displayed, request, release});
		}

		function showProgress(isLate: boolean): void {
			setIsSlow((isOverdue = isLate));
			setRevision(store.snapshot.revision);
		}

		async function loadWhileStale(): Promise<void> {
			isStale = true;
			if (isLoading) return;
			for (isLoading = true; isStale && !signal.aborted;) {
				isStale = false;
				const cancelHint = after(slowLoad, () => showProgress(true));
				await load().catch((error: unknown) => signal.aborted || setLoaded({error}));
				cancelHint();
				showProgress(false);
			}

			isLoading = false;
		}

		store.setMutedPatterns(request.mutedPatterns);
		const unsubscribe = store.subscribe(() => {
			if (store.snapshot.revision === seenRevision) return;
			seenRevision = store.snapshot.revision;
			if (isOverdue) showProgress(true);
			void loadWhileStale();
		});
		void loadWhileStale();
		return () => {
			unsubscribe();
			controller.abort();
		};
	}, [loader, request, tables, isTyping]);

	// A version is read for the last time in the render that shows the next one.
	useEffect(() => loaded.release, [loaded]);
	if (loaded.error) throw loaded.error as Error;
	return {...loaded, isSlow, revision};
}
