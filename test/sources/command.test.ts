import {expect, test} from 'vitest';
import {commandSource} from '../../source/sources/command.js';
import {neverAborted, settingsOf} from '../helpers/watch.js';

test('--accept-exit reads the output of the statuses that it names, and no others', async () => {
	const settings = settingsOf({shell: true, acceptExit: 3});
	const read = code => commandSource([`echo 1; exit ${code}`], settings).read({signal: neverAborted, changedFiles: []});
	expect(await read(3)).toMatchObject({bytes: Buffer.from('1\n'), isFailing: true});
	await expect(read(4)).rejects.toMatchObject({details: {exitCode: 4}});
});
