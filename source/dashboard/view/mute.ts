import {Scope} from '../../diff/scope.js';
import type {Path} from '../../fields/paths.js';
import {patternOf} from '../store/activity.js';
import type {View, ViewContext} from './view.js';

/** Hides changes at this path on screen, in every element of its lists. If a pattern already hides them, removes it. */
export function toggleMute(view: View, {displayed}: ViewContext, path: Path | undefined): View {
	if (!path?.length) return {...view, message: 'Put the cursor on the value to mute'};
	const covers = (pattern: string) =>
		path.reduce((scope, key) => scope.follow(key), Scope.of({ignore: [pattern], only: []})).isIgnored;
	const covering = view.mutedPatterns.find(covers);
	if (covering)
		return {
			...view,
			mutedPatterns: view.mutedPatterns.filter(other => other !== covering),
			message: `Unmuted ${covering}`,
		};
	const isText = displayed?.isText ?? false;
	const pattern = patternOf(path, isText);
	return {
		...view,
		mutedPatterns: [...view.mutedPatterns, pattern],
		message: `Muted ${pattern}${isText ? ', whichever line has that number' : ' and all below it'}`,
	};
}
