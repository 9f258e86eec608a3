// --show-headers: makes the document `{"status": 200, "headers": {…}, "body": …}`. The body's format is found anew for
// each reply, since an API that gives JSON may give an HTML page with its 502.
import {Failure} from '../base/failure.js';
import {interleave} from '../base/slices.js';
import {isBlank} from '../document/bytes.js';
import {toUtf8} from '../document/encoding.js';
import {parseJson} from '../document/parse.js';
import {detectFormat} from '../formats/detect.js';
import {formatOfMediaType} from '../formats/formats.js';
import type {Settings} from '../options/settings.js';
import type {Reading, ReplyHead, Source} from '../sources/source.js';
import {InputParser, type Earlier, type ParsedInput} from './input-parser.js';

type Context = {settings: Settings; source: Pick<Source, 'kind' | 'isDecoded'>; earlier: Earlier; signal: AbortSignal};

export async function parseReply(head: ReplyHead, reading: Reading, context: Context): Promise<ParsedInput> {
	const {json, memory = context.earlier.shape?.memory} = await bodyOf(reading, context);
	const start = `${JSON.stringify(head).slice(0, -1)},"body":`;
	const bytes = Buffer.concat([Buffer.from(start), json, Buffer.from('}')]);
	const parsed = await interleave(parseJson(bytes, 'lenient', context.earlier.document), context.signal);
	return {...parsed, isText: false, memory};
}

async function bodyOf(
	reading: Reading,
	{settings, source, earlier, signal}: Context,
): Promise<{json: Buffer} & Pick<ParsedInput, 'memory'>> {
	const {input = 'auto', encoding = reading.charset} = settings;
	const text = toUtf8(reading.bytes, source.isDecoded ? undefined : encoding, 'replace');
	if (isBlank(text)) return {json: Buffer.from('null')};
	// After a job's filters, the Content-Type no longer describes the bytes.
	const contentType = source.isDecoded ? '' : (reading.contentType ?? '');
	const format =
		input === 'auto' ? await interleave(detectFormat(text, {contentType, expectsData: true}), signal) : input;
	if (format && format !== 'text') {
		try {
			const parser = new InputParser(settings, format, {kind: source.kind, isDecoded: source.isDecoded});
			const {document, memory} = await parser.parse(reading, {shape: earlier.shape}, signal);
			const {bytes, root} = document;
			const json = isBlank(bytes) ? Buffer.from('null') : bytes.subarray(document.start(root), document.end(root));
			return {json, memory};
		} catch (error) {
			// A good reply that is not in its declared format is a failed poll, as it is without --show-headers.
			const isDeclared = input !== 'auto' || formatOfMediaType(contentType) !== undefined;
			if (!(error instanceof Failure) || signal.aborted || (isDeclared && !reading.isFailing)) throw error;
		}
	}

	return {json: Buffer.from(JSON.stringify(text.toString()))};
}
