// The prompts in the footer: `/` searches, `:` applies a jq filter, `&` shows only matching rows, and `@` goes to a time.
import type {Key} from '../terminal/keys.js';
import {completeKey} from './complete.js';
import {editLine} from './line-editor.js';
import {clamp} from './motion.js';
import type {Prompt, PromptKind, View, ViewContext} from './view.js';

const maxHistory = 100;

const valueOf = (view: View, kind: PromptKind) =>
	kind === 'matchRows' ? view.tables.match : kind === 'time' ? '' : view[kind];

function withValue(view: View, kind: PromptKind, text: string): View {
	if (kind === 'time' || text === valueOf(view, kind)) return view;
	return kind === 'matchRows' ? {...view, tables: {...view.tables, match: text}} : {...view, [kind]: text};
}

export function openPrompt(view: View, kind: PromptKind): View {
	const text = kind === 'filter' ? view.filter : '';
	return {...view, prompt: {kind, text, caret: text.length, before: valueOf(view, kind), recalled: 0, draft: text}};
}

/** What is typed takes effect with each key. Enter keeps it, and escape puts back what was there. */
export function typeInPrompt(view: View, context: ViewContext, prompt: Prompt, key: Key): View {
	const {kind, text} = prompt;
	if (key.name === 'escape') return withValue({...view, prompt: undefined}, kind, prompt.before);
	if (key.name === 'enter') {
		const history = [...view.promptHistory[kind].filter(old => old !== text), text].filter(Boolean).slice(-maxHistory);
		return withValue({...view, prompt: undefined, promptHistory: {...view.promptHistory, [kind]: history}}, kind, text);
	}

	const edited = edit({...prompt, completions: undefined}, key, view.promptHistory[kind], context);
	return withValue({...view, prompt: edited}, kind, edited.text);
}

function edit(prompt: Prompt, key: Key, history: readonly string[], {displayed}: ViewContext): Prompt {
	const step = {up: 1, 'ctrl+p': 1, down: -1, 'ctrl+n': -1}[key.name];
	if (step) {
		const recalled = clamp(prompt.recalled + step, 0, history.length);
		const text = recalled === 0 ? prompt.draft : history.at(-recalled)!;
		return {...prompt, text, caret: text.length, recalled};
	}

	if (key.name === 'tab')
		return prompt.kind === 'filter' && displayed ? {...prompt, ...completeKey(prompt, displayed.unfiltered)} : prompt;
	// A filter keeps its line breaks, since a jq comment runs to the end of its line. Other prompts are one line.
	const pasted = key.text?.replaceAll(/\r\n?/g, '\n').replace(/\n+$/, '').replaceAll('\t', ' ');
	const line = editLine(prompt, {...key, text: prompt.kind === 'filter' ? pasted : pasted?.replaceAll('\n', ' ')});
	return {...prompt, ...line, draft: prompt.recalled === 0 ? line.text : prompt.draft};
}
