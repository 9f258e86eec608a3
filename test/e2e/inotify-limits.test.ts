import {expect, test} from 'vitest';
import {scratch} from '../helpers/files.js';
import {linesOf, start} from '../helpers/program.js';

test.each([
	['ENOSPC', 'fs.inotify.max_user_watches'],
	['EMFILE', 'fs.inotify.max_user_instances'],
])('%s from the watches of many folders is one message that names %s', async (code, limit) => {
	// The real limits are shared by the whole machine, so the error is injected.
	const inject = `require('node:fs').watch = path => {
		throw Object.assign(new Error('${code}: watch ' + path), {code: '${code}', syscall: 'watch', path});
	};
	require('node:module').syncBuiltinESMExports();`;
	const folder = scratch({'inject.cjs': inject, 's/a/1': '', 's/b/1': '', 's/c/1': '', data: '7'});
	const env = {NODE_OPTIONS: '--require ./inject.cjs'};
	const program = start(['-D', '--on-file', 's', 'file', 'data'], {...folder, env});
	await program.prints('7');
	const {stderr} = await program.stop();
	expect(linesOf(stderr)).toEqual([expect.stringMatching(`${limit}.*--poll-files`)]);
});
