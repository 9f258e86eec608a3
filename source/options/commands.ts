export const shells = ['bash', 'elvish', 'fish', 'powershell', 'zsh'] as const;
export type Shell = (typeof shells)[number];

export type Command = {
	name: string;
	aliases: readonly string[];
	/** As help shows them. `<…>` is required, `[…]` is not. */
	operands: string;
	summary: string;
	example: string;
};

export const commands = [
	{
		name: 'cmd',
		aliases: ['command', 'c'],
		operands: '<command> [arg]...',
		summary: 'Run a command on each poll, with no shell',
		example: '-n 5 cmd kubectl get pods -o json',
	},
	{
		name: 'url',
		aliases: ['u'],
		operands: '<url>',
		summary: 'Fetch a URL on each poll',
		example: "url http://localhost:8080/status -H 'Accept: application/json'",
	},
	{
		name: 'file',
		aliases: [],
		operands: '<path>',
		summary: 'Read a file whenever it changes; - follows stdin',
		example: 'file package-lock.json',
	},
	{
		name: 'diff',
		aliases: [],
		operands: '<old> <new>',
		summary: 'Compare two files once; - is stdin',
		example: 'diff old.json new.json --labels',
	},
	{
		name: 'replay',
		aliases: [],
		operands: '<recording>',
		summary: 'Open or print what --record wrote',
		example: 'replay deploy.jsonwatch',
	},
	{
		name: 'repair',
		aliases: [],
		operands: '<recording> <output>',
		summary: 'Save what is left of a damaged recording to a new file',
		example: 'repair deploy.jsonwatch saved.jsonwatch',
	},
	{
		name: 'run',
		aliases: [],
		operands: '[jobs.yaml]',
		summary: 'Run every job in a jobs file',
		example: 'run --once',
	},
	{
		name: 'demo',
		aliases: [],
		operands: '',
		summary: "Watch this machine's load, and a made-up upload queue",
		example: 'demo',
	},
	{
		name: 'init',
		aliases: [],
		operands: '<shell>',
		summary: 'Print completions for bash, elvish, fish, powershell or zsh',
		example: 'init fish | source',
	},
	{
		name: 'help',
		aliases: [],
		operands: '[command]',
		summary: 'Show help for all, or for one command',
		example: 'help url',
	},
] as const satisfies readonly Command[];

export type CommandName = (typeof commands)[number]['name'];

export function spellingsOf(command: Command): string[] {
	return [command.name, ...command.aliases];
}

export function findCommand(word: string): (typeof commands)[number] | undefined {
	return commands.find(command => spellingsOf(command).includes(word));
}
