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
 */
export function useDisplayedVersion(loader: VersionLoader, view: View, revision: number) {
	const {version, base, highlight, filter, mutedPatterns, tables} = view;
	const request = useMemo(
		() => ({version, base, highlight, filter, mutedPatterns}),
		[version, base, highlight, filter, mutedPatterns],
	);
	const isTyping = view.prompt !== undefined && view.prompt.kind !== 'search';
	const [loaded, setLoaded] = useState<Loaded>({});
	const [isSlow, setIsSlow] = useState(false);
	const reload = useRef(() => {});
	const last = useRef<Unordered>(undefined);

	useEffect(() => {
		const controller = new AbortController();
		const {signal} = controller;
		const {store} = loader;
		let isStale = false;
		let isLoading = false;

		async function load(): Promise<void> {
			if (isTyping) await sleep(typingPause, signal);
			const wanted = {request, revision: store.snapshot.revision};
			const isKnown = last.current?.request === request && last.current.revision === wanted.revision;
			if (!isKnown && store.timeline.last > 0) {
				const fresh = await loader.load(request, signal);
				last.current?.release();
				last.current = {...wanted, ...fresh};
			}

			const unordered = last.current?.displayed;
			const release = hold(unordered?.unfiltered, unordered?.marks.comparison?.before);
			const displayed = unordered && (await loader.order(unordered, tables, signal));
			if (!signal.aborted) setLoaded({displayed, request, release});
		}

		async function loadWhileStale(): Promise<void> {
			isStale = true;
			if (isLoading) return;
			for (isLoading = true; isStale && !signal.aborted;) {
				isStale = false;
				const cancelHint = after(slowLoad, () => setIsSlow(true));
				await load().catch((error: unknown) => signal.aborted || setLoaded({error}));
				cancelHint();
				setIsSlow(false);
			}

			isLoading = false;
		}

		store.setMutedPatterns(request.mutedPatterns);
		reload.current = () => void loadWhileStale();
		reload.current();
		return () => controller.abort();
	}, [loader, request, tables, isTyping]);

	useEffect(() => reload.current(), [revision]);
	// A version is read for the last time in the render that shows the next one.
	useEffect(() => loaded.release, [loaded]);
	if (loaded.error) throw loaded.error as Error;
	return {...loaded, isSlow};
}
