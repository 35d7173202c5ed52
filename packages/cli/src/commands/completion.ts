import { type Flag, flagsOf } from '../flags/syntax.js';
import type { Invocation } from '../invocation/invocation.js';
import { usageError } from '../io/failure.js';
import { lines } from '../io/text.js';
import type { Catalog, Command } from './command.js';
import { cipherCommands, digestCommands } from './other-names.js';

export const completion: Command = {
  summary: 'Print the completion script for bash, zsh or fish',
  operands: '[SHELL]',
  flags: {},
  run,
};

const PROVIDERS = ['default', 'legacy', 'fips', 'base'];

const takesPath = ({ value }: Flag): boolean => value === 'FILE' || value === 'DIR';
const valuesOf = (flag: Flag): readonly string[] => (flag.name === 'provider' ? PROVIDERS : (flag.choices ?? []));
const algorithmFlags = ({ anyFlag }: Command): readonly string[] =>
  anyFlag === 'digest' ? digestCommands : anyFlag ? cipherCommands : [];

/** A command, with its name and the algorithm names that stand for it. */
type Entry = [names: string[], command: Command];

async function entriesOf(catalog: Catalog): Promise<Entry[]> {
  return (await catalog.all()).map(([name, command]) => [
    [name, ...(name === 'dgst' || name === 'enc' ? algorithmFlags(command) : [])],
    command,
  ]);
}

function bashCase([names, command]: Entry): string[] {
  const flags = flagsOf(command);
  const words = [...flags.map(({ name }) => name), ...algorithmFlags(command)].map((name) => `-${name}`);
  const action = (flag: Flag): string => (takesPath(flag) ? 'return' : `words='${valuesOf(flag).join(' ')}' files=`);
  return [
    `    ${names.join('|')}) case $previous in`,
    ...flags.filter(({ value }) => value).map((flag) => `      -${flag.name}) ${action(flag)} ;;`),
    `      *) [[ $current == -* ]] && words='${words.join(' ')}' ;;`,
    '    esac ;;',
  ];
}

/** Returns the bash script. Where it offers no words, `-o default` makes bash complete paths. */
function bash(all: readonly Entry[]): string[] {
  return [
    '_provender() {',
    `  local current=\${COMP_WORDS[COMP_CWORD]} previous=\${COMP_WORDS[COMP_CWORD-1]} words= files=1`,
    `  if ((COMP_CWORD == 1)) || [[ $previous == help ]]; then words='${all.flatMap(([names]) => names).join(' ')}' files=`,
    `  else case \${COMP_WORDS[1]} in`,
    ...all.flatMap(bashCase),
    '  esac; fi',
    '  [[ $files ]] || compopt +o default 2>/dev/null',
    '  COMPREPLY=($(compgen -W "$words" -- "$current"))',
    '}',
    'complete -o default -F _provender provender',
  ];
}

function fish(all: readonly Entry[]): string[] {
  const quoted = (text: string): string => `'${text.replace(/['\\]/g, '\\$&')}'`;
  return all.flatMap(([names, command]) => {
    const start = `complete -c provender -n '__fish_seen_subcommand_from ${names.join(' ')}'`;
    const argument = (flag: Flag): string =>
      !flag.value ? '' : takesPath(flag) ? ' -r' : ` -x -a '${valuesOf(flag).join(' ')}'`;
    return [
      `complete -c provender -n __fish_use_subcommand -f -a '${names.join(' ')}' -d ${quoted(command.summary)}`,
      ...flagsOf(command).map((flag) => `${start} -o ${flag.name}${argument(flag)} -d ${quoted(flag.help)}`),
      ...(command.anyFlag ? [`${start} -o ${algorithmFlags(command).join(' -o ')}`] : []),
    ];
  });
}

const SHELLS = new Map([
  ['bash', bash],
  ['zsh', (all: readonly Entry[]) => ['autoload -U +X bashcompinit && bashcompinit', ...bash(all)]],
  ['fish', fish],
]);

async function run({ args, stdout }: Invocation, catalog: Catalog): Promise<void> {
  const script = SHELLS.get(args.operands[0] ?? 'bash');
  if (!script) throw usageError(`there is completion for ${[...SHELLS.keys()].join(', ')}.`);
  await stdout.write(lines(script(await entriesOf(catalog))));
}
