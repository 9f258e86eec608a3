// Reports undelivered messages as the process exits, and turns a status of 0 into 2. This is done in an exit handler
// because the program can end in many ways: a condition, a signal, the deadline, a key or a closed stdout.
import {formatMessage} from '../io/write.js';

/** Returns a line for each recipient that has undelivered messages. */
type Check = () => string[];

const openChecks = new Set<Check>();
const deferredLines: string[] = [];
let hasUndelivered = false;

function print(lines: string[]): void {
	if (lines.length > 0) process.stderr.write(lines.map(line => formatMessage(line)).join(''));
}

process.on('exit', status => {
	const lines = [...deferredLines, ...[...openChecks].flatMap(check => check())];
	print(lines);
	if (status === 0 && (hasUndelivered || lines.length > 0)) process.exitCode = 2;
});

/** Runs the check once: when the returned function is called, or else as the process exits. */
export function reportAtEnd(check: Check): () => void {
	openChecks.add(check);
	return () => {
		if (!openChecks.delete(check)) return;
		const lines = check();
		hasUndelivered ||= lines.length > 0;
		// The dashboard may still be on screen, and lines printed now would vanish with it.
		if (process.stdout.isTTY) deferredLines.push(...lines);
		else print(lines);
	};
}
