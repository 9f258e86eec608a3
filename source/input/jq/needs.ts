// Works out which parts of a document a jq filter reads, so that jq can be given those alone.
//
// The analysis runs backwards: each expression turns what is needed of its results into what is needed of its input.
// In `.items | map(.name)`, all of the result is needed, so `map(.name)` needs `name` in each element, and the whole
// filter needs that much of `items`. Only a part of jq's grammar is known here. Anything else needs the whole document.
//
// jq's errors quote values, so a value that an error could quote must be needed whole.

/** A key, or a position in a list. A negative position counts from the end. */
export type Step = string | number;

/** A scalar is always needed as it is. Of a container, `Parts` needs its type and the children that it lists. */
export type Need = 'whole' | Parts;
export type Parts = {
	/** What is needed of these children. It includes `each`. */
	named: ReadonlyMap<Step, Need>;
	/** What is needed of every other child. */
	each?: Need;
};

/** An expression, as a function from what is needed of its results to what is needed of its input. */
type Expression = (result: Need) => Need;

/** The filter is invalid, too complex, or outside the grammar that is known here. */
class UnknownFilter extends Error {}

const maxFilterLength = 2000;
const maxUnions = 20_000;

const typeOnly: Parts = {named: new Map()};
const ofChild = (step: Step, need: Need): Need => ({named: new Map([[step, need]])});
const ofEach = (each: Need): Need => ({named: new Map(), each});

const identity: Expression = result => result;
const constant: Expression = () => typeOnly;
const readsAll: Expression = () => 'whole';

const words = (text: string) => new Set(text.trim().split(/\s+/));
const constants = words('true false null empty now env nan infinite');
const typeSelectors = words('values nulls booleans numbers strings arrays objects iterables scalars');

// These read nothing but their input and their arguments, unlike `input` or `input_line_number`.
const pureFunctions = words(`
	IN abs add ascii_downcase ascii_upcase capture ceil contains del endswith error explode fabs flatten floor from_entries
	fromdate fromdateiso8601 fromjson getpath gmtime group_by gsub has implode in index indices inside join limit localtime
	log ltrim ltrimstr map_values match max max_by min min_by mktime nth paths pick pow quantity range recurse reverse rindex round
	rtrim rtrimstr scan sort sort_by split splits sqrt startswith strflocaltime strftime strptime sub test to_entries todate
	todateiso8601 tojson tonumber tostring transpose trim unique unique_by utf8bytelength walk with_entries
`);

/** The source of a regular expression for a name, as in `.name`. */
export const namePattern = String.raw`[A-Za-z_]\w*`;
/** The same for a key in quotes or a position, if it means to JSON what it means to jq. */
export const stringPattern = String.raw`"(?:[^"\\\0-\x1F\uFFFD\p{Cs}]|\\["\\/bfnrt])*"`;
export const positionPattern = String.raw`(?:0|-?[1-9]\d{0,8})`;

// Compiled on first use, since most runs have no filter.
const compiled = new Map<string, RegExp>();

class Analysis {
	#position = 0;
	#unions = 0;

	constructor(readonly filter: string) {}

	run(): Need {
		const expression = this.#pipe();
		this.#expect('$');
		return expression('whole');
	}

	/** Consumes white space and the token, if it comes next. Returns the token's first group, or else all of it. */
	#take(pattern: string): string | undefined {
		let token = compiled.get(pattern);
		if (!token) compiled.set(pattern, (token = new RegExp(`[ \\t\\r\\n]*(?:${pattern})`, 'uy')));
		token.lastIndex = this.#position;
		const match = token.exec(this.filter);
		if (match) this.#position = token.lastIndex;
		return match ? (match[1] ?? match[0]) : undefined;
	}

	#skip(pattern: string): boolean {
		return this.#take(pattern) !== undefined;
	}

	#expect(pattern: string): string {
		const token = this.#take(pattern);
		if (token === undefined) throw new UnknownFilter();
		return token;
	}

	#union(a: Need, b: Need): Need {
		// A short filter can name very many paths: each `| (.a, .b)` doubles them.
		if (++this.#unions > maxUnions) throw new UnknownFilter();
		if (a === 'whole' || b === 'whole') return 'whole';
		const join = (one?: Need, other?: Need) => (one && other ? this.#union(one, other) : (one ?? other));
		const named = new Map<Step, Need>();
		for (const step of new Set([...a.named.keys(), ...b.named.keys()]))
			named.set(step, join(a.named.get(step) ?? a.each, b.named.get(step) ?? b.each)!);
		return {named, each: join(a.each, b.each)};
	}

	#unionOf(needs: Need[]): Need {
		return needs.reduce((a, b) => this.#union(a, b), typeOnly);
	}

	/** What may be needed of any one child of a container. */
	#ofAnyChild(need: Need): Need {
		return need === 'whole' ? need : this.#unionOf([need.each ?? typeOnly, ...need.named.values()]);
	}

	/** Parses operands joined by `operator`. `need` is what it reads of each: by default, what is needed of the result. */
	#operands(operator: string, operand: () => Expression, need?: Need): Expression {
		const operands = [operand()];
		while (this.#skip(operator)) operands.push(operand());
		return operands.length === 1 ? operands[0] : result => this.#unionOf(operands.map(one => one(need ?? result)));
	}

	/** In an object's value, a comma ends the expression. */
	#pipe(separator = ',|//'): Expression {
		const left = this.#operands(separator, () => this.#logic());
		if (!this.#skip(String.raw`\|`)) return left;
		const right = this.#pipe(separator);
		return result => left(right(result));
	}

	// Operators that need the same of their operands share a level, since their precedence then makes no difference.
	#logic(): Expression {
		const calculation = () => this.#operands('[=!<>]=|[-+*%<>]|/(?!/)', () => this.#term(), 'whole');
		return this.#operands(String.raw`(?:and|or)\b`, calculation, typeOnly);
	}

	#term(): Expression {
		if (this.#skip('-')) {
			const operand = this.#term();
			return () => operand('whole');
		}

		let term = this.#primary();
		for (let longer; (longer = this.#suffix(term));) term = longer;
		return term;
	}

	#suffix(target: Expression): Expression | undefined {
		if (this.#skip(String.raw`\?`)) return target;
		const step = this.#take(String.raw`\.(${namePattern})`) ?? this.#literalStep();
		if (step !== undefined) return result => target(ofChild(step, result));
		if (!this.#skip(String.raw`\.?\[`)) return undefined;
		if (this.#skip(String.raw`\]`)) return result => target(ofEach(result));

		// A slice, or a key that is calculated.
		const bounds = this.#skip('(?=:)') ? [] : [this.#pipe()];
		if (this.#skip(String.raw`:(?!\])`)) bounds.push(this.#pipe());
		this.#expect(String.raw`:?\]`);
		return () => this.#unionOf([target, ...bounds].map(one => one('whole')));
	}

	#literalStep(): Step | undefined {
		const literal =
			this.#take(String.raw`\.(${stringPattern})`) ??
			this.#take(String.raw`\.?\[ *(${stringPattern}|${positionPattern}) *\]`);
		return literal === undefined ? undefined : (JSON.parse(literal) as Step);
	}

	#primary(): Expression {
		if (this.#skip(String.raw`(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?|\$ENV\b`)) return constant;
		if (this.#skip(String.raw`\.\.|@\w+`)) return readsAll;
		// The dot of `.name` is left for the suffix.
		if (this.#skip(String.raw`(?=\.["A-Za-z_])|\.`)) return identity;
		if (this.#skip('"')) return this.#string();
		if (this.#skip(String.raw`\(`)) return this.#pipeUpTo(String.raw`\)`);
		if (this.#skip(String.raw`\{`)) return this.#object();
		if (this.#skip(String.raw`\[ *\]`)) return constant;
		if (this.#skip(String.raw`\[`)) {
			const elements = this.#pipeUpTo(String.raw`\]`);
			return result => elements(this.#ofAnyChild(result));
		}

		const name = this.#expect(`(${namePattern})`);
		return name === 'if' ? this.#conditional() : this.#call(name);
	}

	#pipeUpTo(end: string): Expression {
		const expression = this.#pipe();
		this.#expect(end);
		return expression;
	}

	/** The rest of a string, after its opening quote. */
	#string(): Expression {
		const inserted: Expression[] = [];
		while (this.#expect(String.raw`(?:[^"\\]|\\[^(])*("|\\\()`) !== '"') inserted.push(this.#pipeUpTo(String.raw`\)`));
		return () => this.#unionOf(inserted.map(one => one('whole')));
	}

	#object(): Expression {
		const members: Expression[] = [];
		while (!this.#skip(String.raw`\}`)) {
			members.push(this.#member());
			this.#expect(String.raw`,|(?=\})`);
		}

		return result => this.#unionOf(members.map(member => member(this.#ofAnyChild(result))));
	}

	#member(): Expression {
		const literal = this.#take(`(${namePattern}|${stringPattern})`);
		if (literal !== undefined) {
			const key = literal.startsWith('"') ? (JSON.parse(literal) as string) : literal;
			return this.#skip(':') ? this.#pipe('//') : result => ofChild(key, result);
		}

		this.#expect('(?=["(])');
		const key = this.#primary();
		this.#expect(':');
		const value = this.#pipe('//');
		return result => this.#union(key('whole'), value(result));
	}

	#conditional(): Expression {
		const condition = this.#pipeUpTo(String.raw`then\b`);
		const ifTrue = this.#pipe();
		const word = this.#expect(String.raw`(elif|else|end)\b`);
		let ifFalse = identity;
		if (word === 'elif') ifFalse = this.#conditional();
		if (word === 'else') ifFalse = this.#pipeUpTo(String.raw`end\b`);
		return result => this.#unionOf([condition(typeOnly), ifTrue(result), ifFalse(result)]);
	}

	#call(name: string): Expression {
		const key = name === 'has' ? this.#take(String.raw`\((${stringPattern})\)`) : undefined;
		if (key !== undefined) return () => ofChild(JSON.parse(key) as string, typeOnly);

		const parameters: Expression[] = [];
		if (this.#skip(String.raw`\(`)) {
			do parameters.push(this.#pipe());
			while (this.#expect(String.raw`([;)])`) === ';');
		}

		const [first, second] = parameters;
		switch (`${name}/${parameters.length}`) {
			case 'not/0':
			case 'type/0':
				return () => typeOnly;
			case 'length/0':
			case 'keys/0':
			case 'keys_unsorted/0':
			case 'any/0':
			case 'all/0':
				return () => ofEach(typeOnly);
			case 'any/1':
			case 'all/1':
				return () => ofEach(first(typeOnly));
			case 'any/2':
			case 'all/2':
				return () => first(second(typeOnly));
			case 'first/0':
				return result => ofChild(0, result);
			case 'last/0':
				return result => ofChild(-1, result);
			case 'first/1':
			case 'last/1':
				return first;
			case 'select/1':
				return result => this.#union(result, first(typeOnly));
			case 'map/1':
				return result => ofEach(first(this.#ofAnyChild(result)));
			default:
				if (constants.has(name)) return constant;
				if (typeSelectors.has(name)) return identity;
				if (pureFunctions.has(name)) return readsAll;
				throw new UnknownFilter();
		}
	}
}

/** What the filter needs of a document, to give the same results and the same errors as on all of it. */
export function needOf(filter: string): Need {
	if (filter.length > maxFilterLength) return 'whole';
	try {
		return new Analysis(filter).run();
	} catch (error) {
		// A RangeError is a stack overflow, from brackets that nest very deep.
		if (error instanceof UnknownFilter || error instanceof RangeError) return 'whole';
		throw error;
	}
}
