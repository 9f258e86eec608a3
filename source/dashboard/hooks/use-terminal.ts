import {
	createContext,
	useContext,
	useEffect,
	useLayoutEffect,
	useRef,
	useSyncExternalStore,
	type ReactNode,
} from 'react';
import type {Keyboard} from '../terminal/keyboard.js';
import type {Key} from '../terminal/keys.js';
import type {Size} from '../view/view.js';

/** What a screen may ask of the terminal. */
export type Terminal = {
	keyboard: Pick<Keyboard, 'listen' | 'unread'>;
	hasTitle: boolean;
	/** The same object until the terminal is resized. */
	getSize: () => Size;
	onResize: (listener: () => void) => () => void;
	/** The header is a separate React root, because it changes often and Ink repaints a whole root for any change. */
	renderHeader: (header: ReactNode) => void;
	copy: (text: string) => void;
	/** Saves the screen, and returns what to tell the user. */
	save: () => string;
	suspend: () => void;
	redraw: () => void;
	quit: () => void;
};

export const TerminalContext = createContext<Terminal | undefined>(undefined);

export const useTerminal = () => useContext(TerminalContext)!;

export function useSize(): Size {
	const {onResize, getSize} = useTerminal();
	return useSyncExternalStore(onResize, getSize);
}

/** Shows this above the screen. Give it a memoised element, since each new one is drawn. */
export function useHeader(header: ReactNode): void {
	const {renderHeader} = useTerminal();
	useEffect(() => renderHeader(header), [renderHeader, header]);
}

/** Calls back with the keys of each chunk of input. */
export function useKeys(onKeys: (keys: Key[]) => void): void {
	const {keyboard} = useTerminal();
	const latest = useRef(onKeys);
	useLayoutEffect(() => {
		latest.current = onKeys;
	});
	useEffect(() => keyboard.listen(keys => latest.current(keys)), [keyboard]);
}
