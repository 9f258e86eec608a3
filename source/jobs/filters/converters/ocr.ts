// The ocr filter, through the system's tesseract.
import {codeOf, Failure} from '../../../base/failure.js';
import {withTimeLimit} from '../../../base/timers.js';
import {defaultMaxSize} from '../../../io/poll-failure.js';
import {expectSuccess, runProgram} from '../../../io/process.js';
import {textOption, type Filter} from '../filter.js';

// PNG, JPEG, GIF, BMP, TIFF, WebP, PNM and JPEG 2000.
const imageStart =
	/^(\x89PNG\r\n\cZ\n|\xFF\xD8\xFF|GIF8[79]a|BM|II\*\0|MM\0\*|RIFF.{4}WEBP|P[1-6]\s|\0\0\0\fjP {2}\r\n\x87\n)/s;

function installLine(language?: string): string {
	if (process.platform === 'darwin') return `brew install tesseract${language ? '-lang' : ''}`;
	if (process.platform === 'win32') return 'winget install UB-Mannheim.TesseractOCR';
	return `sudo apt-get install tesseract-ocr${language ? `-${language.toLowerCase().replaceAll(/[_/]/g, '-')}` : ''}`;
}

export async function recognizeText(image: Buffer, filter: Filter, signal: AbortSignal): Promise<Buffer> {
	// Tesseract takes anything else for a list of files and addresses to read, which watched text must never be.
	if (image.length < 12 || !imageStart.test(image.toString('latin1', 0, 12)))
		throw new Failure('not an image. It reads PNG, JPEG, GIF, BMP, TIFF, WebP, PNM and JPEG 2000.');

	const seconds = Number(filter.options.timeout ?? 10);
	const timedOut = () => new Failure(`it timed out after ${seconds} s. To allow more, raise the filter's timeout.`);
	const program = {file: 'tesseract', args: ['stdin', 'stdout', '-l', textOption(filter, 'language') || 'eng']};
	// Its threads spin while they wait, which slows it many times over when several jobs run.
	const env = {OMP_THREAD_LIMIT: process.env.OMP_THREAD_LIMIT ?? '1'};
	const finished = await withTimeLimit({signal, milliseconds: seconds * 1000 || Infinity, timedOut}, limited =>
		runProgram(program, {signal: limited, input: image, env, maxSize: defaultMaxSize}),
	).catch((error: unknown) => {
		const isMissing = error instanceof Failure && codeOf(error.cause) === 'ENOENT';
		throw isMissing
			? new Failure('tesseract is not installed', {hints: [`To install it, run: ${installLine()}`]})
			: error;
	});

	// With one of several languages missing it still succeeds, and reads that language badly.
	const missing = /^Failed loading language '(.+)'/m.exec(finished.stderr)?.[1];
	if (missing)
		throw new Failure(`tesseract lacks the language ${missing}`, {
			hints: [`To install it, run: ${installLine(missing)}`],
		});
	expectSuccess(finished);
	return filter.dialect === 'urlwatch' ? finished.stdout : Buffer.from(finished.stdout.toString().trim());
}
