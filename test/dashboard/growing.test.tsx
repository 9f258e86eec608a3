import {expect, test} from 'vitest';
import {hasFollowOption, StreamSigns} from '../../source/sources/stream-signs.js';
import {openScreen} from '../helpers/screen.js';

const make = (length, shape) => Array.from({length}, (_, index) => shape(index));

test.each([
	['lines of text', length => make(length, at => `step ${at} is done`), true],
	['a list', length => ({events: make(length, at => ({id: `step ${at}`, size: at}))}), false],
])(
	'the end of %s stays in view while it grows, until the cursor moves, and again after G',
	async (_, versionOf, isText) => {
		const screen = await openScreen([versionOf(60)], {isText});
		for (const length of [61, 62, 63, 64, 90])
			await screen.poll(
				versionOf(length),
				new RegExp(`^[+·] .*step ${length - 1}\\b[^]*─ Changes|^\\+ step ${length - 1} `, 'm'),
			);
		await screen.press('g', 'step 0');
		await screen.poll(versionOf(91), isText ? '+ step 90' : 'version 7/7');
		expect(screen.frame()).toContain('step 0');
		await screen.press('G', 'step 90');
		await screen.poll(versionOf(130), /^[+·] .*step 129\b/m);
	},
);

test('a change that is out of sight takes the place of the footer, where the log has no room', async () => {
	const pods = (age, status) => [
		'NAME      STATUS    AGE',
		...make(60, at => `web-${String(at).padEnd(6)}${at === 58 ? status : 'Running'}   ${age}s`),
	];
	const screen = await openScreen([pods(1, 'Running'), pods(2, 'Pulling'), pods(3, 'Pulling')], {
		isText: true,
		columns: 100,
		rows: 30,
	});
	expect(screen.rows().at(-1)).toMatch(/^\d\d:\d\d:\d\d web-58 STATUS: Running -> Pulling ↓32 lines$/);
});

test.each([
	['kubectl get pods -w -o json', true],
	['kubectl get events -A --watch-only', true],
	['kubectl logs -f deploy/web', true],
	['tail -n 5 -F app.log', true],
	['journalctl -fu web', true],
	['docker events --format json', true],
	['kubectl get -f pods.yaml -o json', false],
	['kubectl get events -o json', false],
	['curl -f -w %{http_code} localhost', false],
	['ps -w', false],
	['tail app.log | grep -f words', false],
])('%s says that it follows: %s', (line, follows) => {
	expect(hasFollowOption(line.split(' '))).toBe(follows);
});

test.each([
	[false, 5, 600_000, false],
	[false, 6, 9000, false],
	[false, 6, 10_000, true],
	[true, 1, 1000, true],
	[true, 0, 600_000, false],
])('with a follow option %s, %d values in %d ms are a stream: %s', (hasOption, count, elapsed, isStream) => {
	const signs = new StreamSigns(hasOption, true);
	signs.add(Buffer.from(`${'{"n":1}\n'.repeat(count)}{"n":`));
	expect(signs.seemsStream(elapsed)).toBe(isStream);
});
