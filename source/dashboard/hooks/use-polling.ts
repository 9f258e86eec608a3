import {useMemo, useSyncExternalStore} from 'react';
import type {Status} from '../store/status.js';
import type {WatchStore} from '../store/watch-store.js';

/** What the header shows. It changes on every poll. */
export function usePollStatus(store: WatchStore): Status {
	return useSyncExternalStore(store.subscribe, () => store.snapshot.status);
}

/**
 * The store's data as of `revision`, and the controls for polling. A poll that changes nothing does not render the component
 * again: `status` is renewed only when the watch pauses, fails, recovers or ends.
 */
export function usePolling(store: WatchStore, revision: number) {
	const phase = useSyncExternalStore(store.subscribe, () => {
		const {isPaused, failure, ended, updated} = store.snapshot.status;
		return JSON.stringify([isPaused, failure?.message, failure?.retryAt === undefined, ended, updated === undefined]);
	});
	return useMemo(() => {
		const {versions, hasDropped, log, activity, controls, chronicle} = store;
		return {
			phase,
			revision,
			status: store.snapshot.status,
			versions: {first: versions.first, last: store.liveVersion, hasDropped},
			log: {
				...log.lists,
				total: log.total,
				firstWholeVersion: log.firstWholeVersion,
				routineTotal: log.routineTotal,
			},
			activity,
			timeline: chronicle.timeline,
			output: store.output,
			showsEnd: store.showsEnd,
			isLive: controls !== undefined,
			pause: () => controls?.setPaused(!store.status.isPaused),
			refresh: () => controls?.refresh(),
			changeInterval: (direction: 1 | -1) => controls?.changeInterval(direction),
		};
	}, [store, revision, phase]);
}
