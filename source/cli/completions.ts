// The completion scripts that `init` prints. Each finds the command among the words typed so far, skipping options and
// their values. It then offers a flag's values, the flags, the commands, or the command's operands.
import {commands, shells, spellingsOf, type Shell} from '../options/commands.js';
import {flagList, type ListedFlag} from '../options/flags.js';

const spellings = ({short, long}: ListedFlag) => (short ? [`-${short}`, long] : [long]);
const flagsWithValue = flagList.filter(flag => flag.operand && flag.bare === undefined);
const withChoices = flagsWithValue.flatMap(flag =>
	typeof flag.completes === 'object' ? [{flag, words: flag.completes}] : [],
);

const allFlags = flagList.flatMap(flag => spellings(flag));
const valuedFlags = flagsWithValue.flatMap(flag => spellings(flag));
const fileFlags = flagsWithValue.filter(flag => flag.completes === 'file').flatMap(flag => spellings(flag));
const commandNames = commands.map(({name}) => name);
const cmdSpellings = spellingsOf(commands[0]);
const filelessCommands = ['url', 'u', 'demo', 'init', 'help'];

/** What follows each of these words, where it is a fixed list. */
const choices: Array<[string, readonly string[]]> = [
	...withChoices.map(({flag, words}): [string, readonly string[]] => [flag.long, words]),
	['init', shells],
	['help', commandNames],
];

const posixQuote = (text: string) => `'${text.replaceAll("'", String.raw`'\''`)}'`;
const quotedList = (words: readonly string[], separator: string) => words.map(word => `'${word}'`).join(separator);

const bash = () => `_jsonwatch() {
	local current=\${COMP_WORDS[COMP_CWORD]} subject= command= index word
	for ((index = 1; index < COMP_CWORD; index++)); do
		word=\${COMP_WORDS[index]}
		if [[ $command =~ ^(${cmdSpellings.join('|')})$ ]]; then compopt -o default 2>/dev/null; return; fi
		if [[ $word == = ]]; then continue; elif [[ $subject ]]; then subject=; continue; fi
		case $word in
			${valuedFlags.join('|')}) subject=$word ;;
			-*) ;;
			*) command=\${command:-$word} ;;
		esac
	done
	[[ $current == = ]] && current=
	[[ -z $subject && $current == -* ]] && subject=-
	case \${subject:-$command} in
		-) COMPREPLY=($(compgen -W '${allFlags.join(' ')}' -- "$current")) ;;
		'')
			COMPREPLY=($(compgen -W '${commandNames.join(' ')}' -- "$current"))
			((\${#COMPREPLY[@]})) || { compopt -o filenames 2>/dev/null; mapfile -t COMPREPLY < <(compgen -cf -- "$current"); } ;;
${choices.map(([word, words]) => `\t\t${word}) COMPREPLY=($(compgen -W '${words.join(' ')}' -- "$current")) ;;`).join('\n')}
		${cmdSpellings.join('|')}) COMPREPLY=($(compgen -c -- "$current")) ;;
		${[...fileFlags, '[!-]*'].join('|')}) compopt -o default 2>/dev/null ;;
	esac
}
complete -F _jsonwatch jsonwatch`;

const zsh = () => `#compdef jsonwatch
_jsonwatch() {
	local subject= command= index
	local -a flags=(
${flagList.flatMap(flag => spellings(flag).map(name => `\t\t${posixQuote(`${name}:${flag.help}`)}`)).join('\n')}
	) subcommands=(
${commands.map(({name, summary}) => `\t\t${posixQuote(`${name}:${summary}`)}`).join('\n')}
	)
	for ((index = 2; index < CURRENT; index++)); do
		if [[ -n $subject ]]; then subject=; continue; fi
		case $words[index] in
			${valuedFlags.join('|')}) subject=$words[index] ;;
			-*) ;;
			*) command=\${command:-$words[index]} ;;
		esac
		if [[ $command == (${cmdSpellings.join('|')}) ]]; then
			shift $index words
			((CURRENT -= index))
			_normal
			return
		fi
	done
	[[ -z $subject && $PREFIX == -* ]] && subject=-
	case \${subject:-$command} in
		-) _describe option flags ;;
		'') _describe command subcommands || _alternative 'programs:program:_command_names -e' 'files:file:_files' ;;
${choices.map(([word, words]) => `\t\t${word}) compadd ${words.join(' ')} ;;`).join('\n')}
		${[...fileFlags, '[^-]*'].join('|')}) _files ;;
	esac
}
if [[ $funcstack[1] == _jsonwatch ]]; then _jsonwatch "$@"; else compdef _jsonwatch jsonwatch; fi`;

function fishFlag(flag: ListedFlag): string {
	const {short, long, completes, help} = flag;
	const value = completes === 'file' ? ' -r -F' : completes ? ` -x -a '${completes.join(' ')}'` : ' -x';
	const names = `${short ? `-s ${short} ` : ''}-l ${long.slice(2)}${flagsWithValue.includes(flag) ? value : ''}`;
	return `complete -c jsonwatch -n 'not __jsonwatch_in ${cmdSpellings.join(' ')}' ${names} -d ${posixQuote(help)}`;
}

const fish = () => `function __jsonwatch_words
	set -l words (commandline -opc)[2..]
	while string match -q -- '-*' $words[1]
		contains -- $words[1] ${valuedFlags.join(' ')}; and set -e words[1]
		set -e words[1]
	end
	printf '%s\\n' $words
end
function __jsonwatch_in
	contains -- (__jsonwatch_words)[1] $argv
end
complete -c jsonwatch -f
${commands.map(({name, summary}) => `complete -c jsonwatch -n "__jsonwatch_in ''" -a ${name} -d ${posixQuote(summary)}`).join('\n')}
complete -c jsonwatch -n '__jsonwatch_in init' -a '${shells.join(' ')}'
complete -c jsonwatch -n '__jsonwatch_in help' -a '${commandNames.join(' ')}'
complete -c jsonwatch -n 'not __jsonwatch_in ${filelessCommands.join(' ')}' -F
complete -c jsonwatch -n '__jsonwatch_in ${cmdSpellings.join(' ')}' -a '(complete -C (string join -- " " (string escape -- (__jsonwatch_words)[2..]) (commandline -ct)))'
${flagList.map(flag => fishFlag(flag)).join('\n')}`;

const elvish = () => `use str
set edit:completion:arg-completer[jsonwatch] = {|@words|
	var subject command = '' ''
	var choices = [${choices.map(([word, words]) => `&'${word}'=[${words.join(' ')}]`).join(' ')} &''=[${commandNames.join(' ')}]]
	for word $words[1..-1] {
		if (not-eq $subject '') {
			set subject = ''
		} elif (has-value [${quotedList(valuedFlags, ' ')}] $word) {
			set subject = $word
		} elif (and (eq $command '') (not (str:has-prefix $word -))) {
			set command = $word
		}
	}
	if (has-value [${cmdSpellings.join(' ')}] $command) {
		edit:complete-filename $words[-1]
	} elif (and (eq $subject '') (str:has-prefix $words[-1] -)) {
		put ${quotedList(allFlags, ' ')}
	} else {
		if (eq $subject '') { set subject = $command }
		if (has-key $choices $subject) {
			all $choices[$subject]
			if (eq $subject '') { edit:complete-filename $words[-1] }
		} elif (or (not (str:has-prefix $subject -)) (has-value [${quotedList(fileFlags, ' ')}] $subject)) {
			edit:complete-filename $words[-1]
		}
	}
}`;

const powershell = () => `Register-ArgumentCompleter -Native -CommandName jsonwatch -ScriptBlock {
	param($current, $ast, $cursor)
	$subject = ''
	$command = ''
	foreach ($element in $ast.CommandElements | Select-Object -Skip 1) {
		if ($element.Extent.EndOffset -ge $cursor) { break }
		$word = $element.Extent.Text
		if ($subject) { $subject = '' }
		elseif (@(${quotedList(valuedFlags, ', ')}) -ccontains $word) { $subject = $word }
		elseif (-not $command -and -not $word.StartsWith('-')) { $command = $word }
	}
	if (@(${quotedList(cmdSpellings, ', ')}) -ccontains $command) { return }
	if (-not $subject) { $subject = if ($current.StartsWith('-')) { '-' } else { $command } }
	$words = switch -CaseSensitive ($subject) {
		'-' { ${quotedList(allFlags, ', ')} }
		'' { ${quotedList(commandNames, ', ')} }
${choices.map(([word, words]) => `\t\t'${word}' { ${quotedList(words, ', ')} }`).join('\n')}
	}
	$words | Where-Object { $_ -and $_.StartsWith($current) } | ForEach-Object {
		[System.Management.Automation.CompletionResult]::new($_, $_, 'ParameterValue', $_)
	}
}`;

export function completionsFor(shell: Shell): string {
	return {bash, elvish, fish, powershell, zsh}[shell]();
}
