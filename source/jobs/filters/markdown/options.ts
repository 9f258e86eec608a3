// The options of Python's html2text that we follow, with its defaults.
export const markdownDefaults = {
	body_width: 78,
	bypass_tables: false,
	close_quote: '"',
	default_image_alt: '',
	emphasis_mark: '_',
	escape_snob: false,
	ignore_emphasis: false,
	ignore_images: false,
	ignore_links: false,
	ignore_mailto_links: false,
	ignore_tables: false,
	images_to_alt: false,
	include_sup_sub: false,
	inline_links: true,
	open_quote: '"',
	pad_tables: false,
	protect_links: false,
	single_line_break: false,
	skip_internal_links: true,
	strong_mark: '**',
	ul_item_mark: '*',
	unicode_snob: false,
	use_automatic_links: true,
	wrap_links: true,
	wrap_list_items: false,
	wrap_tables: false,
};

export type MarkdownOptions = typeof markdownDefaults;

export const webchangesDefaults: Partial<MarkdownOptions> = {
	body_width: 0,
	ignore_images: true,
	single_line_break: true,
	unicode_snob: true,
	wrap_links: false,
};
