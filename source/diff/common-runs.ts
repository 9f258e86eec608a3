import diffSequencesModule from 'diff-sequences';

// A CommonJS default export, which bundlers and Node unwrap differently.
const diffSequences = diffSequencesModule.default ?? diffSequencesModule;

// The budget, in comparisons of two elements.
const comparisonsPerElement = 256;
const maxComparisons = 6e6;

// diff-sequences cannot be stopped, except by throwing from its callback.
const overBudget = new Error('the exact alignment takes too long');

export type CommonRun = [length: number, from: number, to: number];

/**
 * The longest common subsequence of two sequences, as runs. Myers' algorithm is quadratic in the number of edits, so it
 * gets a near-linear budget, and gives undefined if that runs out.
 */
export function findCommonRuns(
	oldLength: number,
	newLength: number,
	areEqual: (from: number, to: number) => boolean,
): CommonRun[] | undefined {
	const runs: CommonRun[] = [];
	let budget = Math.min(maxComparisons, (oldLength + newLength) * comparisonsPerElement) + oldLength + newLength;
	const isCommon = (from: number, to: number) => {
		if (--budget < 0) throw overBudget;
		return areEqual(from, to);
	};

	try {
		diffSequences(oldLength, newLength, isCommon, (length, from, to) => runs.push([length, from, to]));
		return runs;
	} catch (error) {
		if (error !== overBudget) throw error;
		return undefined;
	}
}
