// The jq definitions that are put in front of `--until` and `--fail-if`. jq has an answer to nearly everything: "5%" is
// above 90, a missing field is below 5, and `all` of nothing is true. These turn the answers that would end a wait
// wrongly into errors, and note the others on stderr.

export type ConditionMode = {
	/** The document is the lines of a text. */
	isText: boolean;
	/** A record that lacks a value is passed over, so that it cannot hide the failure of a later one. */
	skipsMissing: boolean;
};

/** The answers that stand, since scripts rely on them, but that the user should hear of. */
export const oddities = ['string ordered', 'missing value ordered', 'all of nothing'] as const;
export type Oddity = (typeof oddities)[number];

/** The errors that only say that a value is missing. A table has an empty cell or a dash there. */
export const missingValueError =
	/null \(null\)|(over|read|whether|index) null\b|(read|order the string) "(\s*|-+|<none>|<unknown>|n\/a|N\/A)"/;

const note = (oddity: Oddity) => String.raw`("${oddity}\n" | stderr | empty)`;

/** jq calls a function such as `_less` for each operator. `rule` sees the operands as `$a` and `$b`. */
const operator = (name: string, rule: string) =>
	`def _${name}($a; $b): ${rule}; def ${name}(a; b): b as $b | _${name}(a; $b);`;

const refuseLines = `
	if [$a, $b | type] | sort | .[0] == "array" and (.[1] == "string" or .[1] == "number")
	then error("a list cannot be compared with \\([$a, $b | scalars][0] | tojson)") end |`;

const ordering = (name: string, sign: string, guard: string) =>
	operator(
		name,
		`${guard} ([$a, $b | type] | sort == ["number", "string"]) as $isMixed |
		if $a ${sign} $b then
			if $isMixed then error("${sign} cannot order the string \\([$a, $b | strings][0][:60] | tojson) and a number. Read it with quantity, as in (.size | quantity) ${sign} 100")
			elif any($a, $b; . == null or (type == "number" and isnan)) then ${note('missing value ordered')}, true
			else true end
		elif $isMixed then ${note('string ordered')}, false
		else false end`,
	);

const orderings = {_less: '<', _lesseq: '<=', _greater: '>', _greatereq: '>='};

const equalities = () =>
	operator('_notequal', `${refuseLines} $a != $b`) + operator('_equal', `${refuseLines} $a == $b`);

const ifPresent = `
	def __isMissing: type == "string" and test(${JSON.stringify(missingValueError.source)});
	def __ifPresent(f): try f catch if __isMissing then empty else error end;`;

// An error in one element matters only if no other is true. Then an error that has another cause than a missing value
// comes first.
const any = `
	def __any(g; c): any(g; c);
	def any(g; c): . as $input | try __any(g; c) catch
		(. as $error | $input | __any(g; c?) or __any(g; __ifPresent(c)) or ($error | error));
	def any(c): any(.[]; c);`;

const all = `
	def __all(g; c): all(g; c);
	def all(g; c): if isempty(g) then ${note('all of nothing')}, true else __all(g; c) end;
	def all(c): all(.[]; c);
	def all: all(.);`;

// If every element lacks the value, `map` still fails, or `map(…) | min < 5` would be true of no values.
const skipMissing = `
	def select(f): if __ifPresent(f) then . else empty end;
	def map(f): [.[] | __ifPresent(f)] as $found | if $found | length > 0 then $found else [.[] | f] end;`;

/** The errors of these do not say that their input was null. */
const vagueFunctions = {
	'': 'ascii_downcase ascii_upcase trim ltrim rtrim explode fromdate fromdateiso8601 todate todateiso8601',
	'(x)': 'startswith endswith ltrimstr rtrimstr split strptime strftime',
};

const namingNull = (filter: string) =>
	Object.entries(vagueFunctions).flatMap(([parameter, names]) =>
		names
			.split(' ')
			.filter(name => filter.includes(name))
			.map(
				name => `def __${name}${parameter}: ${name}${parameter};
					def ${name}${parameter}: if . == null then try __${name}${parameter} catch error("null (null): " + .)
						else __${name}${parameter} end;`,
			),
	);

/** Only the definitions that the filter may use, since compiling them takes longer than most filters run. */
export function conditionPrelude(filter: string, {isText, skipsMissing}: ConditionMode): string {
	const hasAny = /\bany\(/.test(filter);
	const skips = skipsMissing && /\b(select|map)\(/.test(filter);
	// A filter that walks the whole document, or asks for its type, knows that it will meet the list.
	const guard = isText && !/\.\.|\b(recurse|walk|paths|type)\b/.test(filter) ? refuseLines : '';
	const parts = [
		(hasAny || skips) && ifPresent,
		/[<>]/.test(filter) && Object.entries(orderings).map(([name, sign]) => ordering(name, sign, guard)),
		hasAny && any,
		/\ball\b/.test(filter) && all,
		skips && skipMissing,
		namingNull(filter),
		guard && /[=!]=/.test(filter) && equalities(),
	];
	return parts.flat().filter(Boolean).join('');
}
