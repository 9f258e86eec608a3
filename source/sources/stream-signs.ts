// Whether a command that is still running is a stream, or only slow. A slow one that was taken for a stream would have
// its values compared with each other, so without an option that says so, it takes long and many values.
import {StreamSplitter} from '../document/stream-splitter.js';
import {startsLikeJson} from '../formats/detect.js';

/** For other programs, `-f` names a file or a format, and `-w` sets a width. */
const followOptions = [
	/\s--(watch|watch-only|follow|subscribe)(=(true|name))?(\s|$)/,
	/\b(get|events)\b[^|;&]*\s-A?wA?(\s|$)/,
	/\b(tail|journalctl|logs?)\b[^|;&]*\s-[a-z]{0,3}f[a-z]{0,3}\d*(\s|$)/i,
	/\b(docker|podman|nerdctl) (system |compose )?events\b/,
];

const minTime = {withOption: 1000, without: 10_000};
const minValues = 6;
const maxBytes = 64 << 20;

export const hasFollowOption = (words: readonly string[]) => followOptions.some(option => option.test(words.join(' ')));

export class StreamSigns {
	readonly #chunks: Buffer[] = [];
	#size = 0;
	#splitter: StreamSplitter | undefined;
	#chunksSplit = 0;
	#values = 0;

	/** `takesText`: output that is no JSON may be a stream too, if an option says so. */
	constructor(
		readonly hasOption: boolean,
		readonly takesText: boolean,
	) {}

	/** All that the command has printed. */
	get output(): Buffer {
		return Buffer.concat(this.#chunks);
	}

	add(chunk: Buffer): void {
		this.#size += chunk.length;
		if (this.#size <= maxBytes) this.#chunks.push(Buffer.from(chunk));
		else this.#chunks.length = 0;
	}

	/** `elapsed` is for how many milliseconds it has run. */
	seemsStream(elapsed: number): boolean {
		if (this.#chunks.length === 0 || elapsed < (this.hasOption ? minTime.withOption : minTime.without)) return false;
		if (!startsLikeJson(this.#chunks[0])) return this.hasOption && this.takesText;
		const needed = this.hasOption ? 1 : minValues;
		this.#splitter ??= new StreamSplitter(maxBytes);
		while (this.#values < needed && this.#chunksSplit < this.#chunks.length) {
			this.#splitter.push(this.#chunks[this.#chunksSplit++]);
			while (this.#values < needed && this.#splitter.next('paused')) this.#values++;
		}

		return this.#values >= needed;
	}
}
