/** Collects Markdown. Spaces and line breaks are only owed until something follows, so that they never pile up. */
export class MarkdownWriter {
	readonly parts: string[] = [];
	breaks = 0;
	/** Whether the line breaks that are owed get the two spaces that make Markdown keep them. */
	isHardBreak = false;
	owesSpace = false;
	/** At the start of the page, a quotation or a list item, nothing is owed. */
	isAtStart = true;
	/** Above zero inside what is not shown. */
	hidden = 0;
	quoteDepth = 0;
	/** The indentation of preformatted text, while in it. */
	codeIndent = '';

	get margin(): string {
		return (this.quoteDepth > 0 ? `${'>'.repeat(this.quoteDepth)} ` : '') + this.codeIndent;
	}

	endLine(isHard = false): void {
		this.breaks ||= 1;
		this.isHardBreak ||= isHard;
	}

	write(text: string, margin = this.margin): void {
		if (this.hidden > 0 || !text) return;
		if (this.isAtStart) {
			this.isAtStart = false;
		} else if (this.breaks > 0) {
			this.parts.push(`${this.isHardBreak ? '  ' : ''}\n${margin}`.repeat(this.breaks));
			this.isHardBreak = false;
		} else if (this.owesSpace && !this.parts.at(-1)?.endsWith('\n')) {
			this.parts.push(' ');
		}

		this.breaks = 0;
		this.owesSpace = false;
		this.parts.push(this.codeIndent ? text.replaceAll('\n', `\n${margin}`) : text);
	}

	/** Writes running text, in which any white space is one space. */
	writeWords(text: string): void {
		if (this.hidden > 0) return;
		const words = text.replaceAll(/\s{2,}|[^\S ]/g, ' ');
		this.owesSpace ||= words.startsWith(' ');
		this.write(words.startsWith(' ') ? words.slice(1) : words);
	}
}
