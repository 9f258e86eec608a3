// The dashboard below its header, drawn by ink-testing-library, on a watch that the test feeds.
import {cleanup, render} from 'ink-testing-library';
import {expect, onTestFinished, vi} from 'vitest';
import {withoutColors} from '../../source/base/terminal/ansi.js';
import {TerminalContext} from '../../source/dashboard/hooks/use-terminal.js';
import {WatchScreen} from '../../source/dashboard/screens/watch-screen.js';
import {Keyboard} from '../../source/dashboard/terminal/keyboard.js';
import {watchOf} from './view.js';
import {eventually} from './wait.js';

const namedKeys = {enter: '\r', tab: '\t', escape: '\u001B', space: ' '};

export function renderScreen(session, size) {
	const keyboard = new Keyboard();
	const terminal = {keyboard, hasTitle: false, getSize: () => size, onResize: () => () => {}, renderHeader() {}};
	const screen = (
		<TerminalContext value={terminal}>
			<WatchScreen session={session} />
		</TerminalContext>
	);
	const rendered = render(screen);
	return {...rendered, lastFrame: () => withoutColors(rendered.lastFrame()), type: keyboard.read};
}

/** With `now`, the clock stands at that time, and the last of the versions has just come. */
export async function openScreen(versions, {columns = 80, rows = 24, now, step = 1000, ...options} = {}) {
	const clock = now === undefined ? undefined : vi.spyOn(Date, 'now').mockReturnValue(now);
	const start = Date.now() - versions.length * step;
	const watch = await watchOf(versions, {...options, start, step});
	const rendered = renderScreen(watch.session, {columns, rows});
	onTestFinished(() => {
		cleanup();
		clock?.mockRestore();
	});
	const screen = {
		...watch,
		frame: rendered.lastFrame,
		/** With single spaces, and without the cursor. The first is empty, in place of the header. */
		rows: () =>
			['', ...rendered.lastFrame().split('\n')].map(row => row.replace('›', ' ').replaceAll(/\s+/g, ' ').trim()),
		shows: text => eventually(() => expect(screen.rows().join('\n')).toMatch(text)),
		/** Keys are named with spaces between them. */
		async press(keys, text) {
			for (const key of keys.split(' ')) rendered.type(namedKeys[key] ?? key);
			await screen.shows(text);
		},
		type: rendered.type,
		async poll(value, text) {
			await watch.poll(value);
			await screen.shows(text);
		},
	};
	await screen.shows(versions.length > 0 ? /version|\d lines/ : 'No document');
	return screen;
}
