import diffSequencesModule from 'diff-sequences';

// A CommonJS default export, which bundlers and Node unwrap differently.
const diffSequences = diffSequencesModule.default ?? diffSequencesModule;

const outOfSteps = new Error('the exact alignment takes too long');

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
	let steps = Math.min(6e6, (oldLength + newLength) * 256) + oldLength + newLength;
	const isCommon = (from: number, to: number) => {
		if (--steps < 0) throw outOfSteps;
		return areEqual(from, to);
	};

	try {
		diffSequences(oldLength, newLength, isCommon, (length, from, to) => runs.push([length, from, to]));
		return runs;
	} catch (error) {
		if (error !== outOfSteps) throw error;
		return undefined;
	}
}
