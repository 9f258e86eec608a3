/** Collects Markdown. Spaces and line breaks stay pending until text follows, so that several in a row count as one. */
export class MarkdownWriter {
	readonly parts: string[] = [];
	pendingBreaks = 0;
	/** Whether the pending line breaks get the two spaces that make Markdown keep them. */
	isHardBreak = false;
	hasPendingSpace = false;
	/** At the start of the page, a quotation or a list item, pending spaces and breaks are dropped. */
	isAtStart = true;
	/** How many `head`, `style` and `script` elements are open. Their content is not written. */
	hiddenDepth = 0;
	quoteDepth = 0;
	/** The indentation of preformatted text, while in it. */
	codeIndent = '';

	get margin(): string {
		return (this.quoteDepth > 0 ? `${'>'.repeat(this.quoteDepth)} ` : '') + this.codeIndent;
	}

	endLine(isHard = false): void {
		this.pendingBreaks ||= 1;
		this.isHardBreak ||= isHard;
	}

	write(text: string, margin = this.margin): void {
		if (this.hiddenDepth > 0 || !text) return;
		if (this.isAtStart) {
			this.isAtStart = false;
		} else if (this.pendingBreaks > 0) {
			this.parts.push(`${this.isHardBreak ? '  ' : ''}\n${margin}`.repeat(this.pendingBreaks));
			this.isHardBreak = false;
		} else if (this.hasPendingSpace && !this.parts.at(-1)?.endsWith('\n')) {
			this.parts.push(' ');
		}

		this.pendingBreaks = 0;
		this.hasPendingSpace = false;
		this.parts.push(this.codeIndent ? text.replaceAll('\n', `\n${margin}`) : text);
	}

	/** Writes running text, in which any white space is one space. */
	writeWords(text: string): void {
		if (this.hiddenDepth > 0) return;
		const words = text.replaceAll(/\s{2,}|[^\S ]/g, ' ');
		this.hasPendingSpace ||= words.startsWith(' ');
		this.write(words.startsWith(' ') ? words.slice(1) : words);
	}
}
