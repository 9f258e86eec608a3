import {reasonOf} from '../../../base/failure.js';
import {finish} from '../../../base/slices.js';
import {parseJson} from '../../../document/parse.js';
import {print} from '../../../document/print.js';
import type {Filter} from '../filter.js';
import {compareText} from '../text/python-strings.js';

export function formatJson(text: string, {dialect, options}: Filter): string {
	const {indentation = 4, sort_keys: sortsKeys = dialect === 'urlwatch'} = options;
	try {
		const {document} = finish(parseJson(Buffer.from(text), 'lenient'));
		const pretty = print(document, 0, {indent: true, compareKeys: sortsKeys ? compareText : undefined});
		return pretty.replaceAll(/^ +/gm, spaces => ' '.repeat((spaces.length / 2) * Number(indentation)));
	} catch (error) {
		if (dialect === 'urlwatch') throw error;
		// As in webchanges, a reply that is not JSON is shown, and does not fail the job.
		return `format-json: ${reasonOf(error)}\n\n${text}`;
	}
}
