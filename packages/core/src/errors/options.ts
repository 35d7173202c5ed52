import { wrongArgument } from './arguments.js';
import { ProvenderError } from './error.js';
import { nearest, quote } from './wording.js';

/** Returns a sentence about each option that is set and is not one of the known ones. */
function unknownOptions(options: object, known: readonly string[]): string[] {
  if (typeof options !== 'object' || options === null) throw wrongArgument('the options', 'an object', options);
  const problems: string[] = [];
  for (const name in options) {
    if (known.includes(name) || options[name as keyof object] === undefined) continue;
    const meant = nearest(name, known);
    const advice = meant ? `Did you mean ${quote(meant)}?` : `The options are ${known.join(', ')}.`;
    problems.push(`there is no option ${quote(name)}. ${advice}`);
  }
  return problems;
}

/**
 * Returns the options, or throws `ERR_PARAM_UNKNOWN` for one that the call does not have. Use it where going on would
 * give a weaker result than was asked for: a misspelt `passphrase` would write a key in the clear.
 */
export function requireOptions<Options extends object>(
  options: Options,
  known: readonly (keyof Options & string)[],
): Options {
  const [problem] = unknownOptions(options, known);
  if (problem) throw new ProvenderError('ERR_PARAM_UNKNOWN', problem);
  return options;
}

/**
 * Returns the options, after a warning (`WARN_OPTION_IGNORED`) for each that the call does not have. Use it where the
 * result is sound without them. `call` names the function for the message.
 */
export function warnOfUnknownOptions<Options extends object>(
  libctx: { warn(code: `WARN_${string}`, message: string): void },
  call: string,
  options: Options,
  known: readonly (keyof Options & string)[],
): Options {
  for (const problem of unknownOptions(options, known)) libctx.warn('WARN_OPTION_IGNORED', `${call}: ${problem}`);
  return options;
}
