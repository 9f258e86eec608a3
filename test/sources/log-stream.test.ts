import {expect, test} from 'vitest';
import {repeatsOf} from '../../source/sources/log-stream.js';

const timed = (second, msg = 'ok') => JSON.stringify({time: `2026-03-01T10:00:0${second}Z`, level: 'info', msg});
const untimed = JSON.stringify({level: 'error', msg: 'cannot connect'});
const trace = '"  at connect (db.js:4)"';

test.each([
	['timed lines that come again', [timed(1), timed(2)], [timed(1), timed(2), timed(3)], [timed(3)]],
	['only the last of them', [timed(1), timed(2)], [timed(2), timed(3)], [timed(3)]],
	['a plain line among them', [timed(1), trace], [timed(1), trace, timed(2), trace], [timed(2), trace]],
	['a line with no time', [untimed], [untimed], [untimed]],
	['a line with no time after the repeats', [untimed, timed(1)], [timed(1), untimed], [untimed]],
	['a line with no time before the repeats', [untimed, timed(1)], [untimed, timed(1)], [untimed]],
	['the same line once more than before', [timed(1)], [timed(1), timed(1)], [timed(1)]],
	['an old line after a new one', [timed(1)], [timed(2), timed(1)], [timed(2), timed(1)]],
])('after a restart, with %s, no new line is lost', (_, earlier, printed, kept) => {
	const isRepeat = repeatsOf(earlier);
	expect(printed.filter(line => !isRepeat(line))).toEqual(kept);
});
