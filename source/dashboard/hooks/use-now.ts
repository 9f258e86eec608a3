import {useEffect, useReducer} from 'react';

/** The time. The component draws again each second, for as long as it is mounted and `ticks`. */
export function useNow(ticks = true): number {
	const [, tick] = useReducer((count: number) => count + 1, 0);
	useEffect(() => {
		const timer = ticks ? setInterval(tick, 1000) : undefined;
		return () => clearInterval(timer);
	}, [ticks]);
	return Date.now();
}
